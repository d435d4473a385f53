// How full the spans are, under capacities.
#pragma once

#include <optional>
#include <vector>

#include "hitless/planning.h"
#include "io/json_writer.h"

namespace hitless::report {

struct SpanLoad {
  SpanId span{};
  double load = 0;  // Of its busier direction.
  std::optional<Units> capacity;
  double use = 0;
  std::optional<double> worth;
};

[[nodiscard]] std::vector<SpanLoad> span_loads(const Result& result);
// The field `spans`, if the plan was held to capacities.
void write_span_loads(io::JsonWriter& out, const Result& result);

}  // namespace hitless::report
