// Two-way circuits carry as much each way, so a pair of nodes is rounded up to its larger direction.
#pragma once

#include <cstdint>
#include <optional>

#include "hitless/options.h"
#include "io/json_writer.h"

namespace hitless::cli {

struct UnevenTraffic {
  std::int64_t pairs = 0;  // Between the ends of legs, since a bridge carries only what is sent.
  Units units = 0;         // That rounding up adds.
  double one_way_cost = 0;
  double two_way_cost = 0;  // Of 1+1, with those units.

  // Only if the traffic is uneven.
  void warn() const;
  // The field `rounded_up`.
  void write(io::JsonWriter& out) const;
};

// `pair_cost` is that of 1+1 for the traffic as it is, and `options` are that 1+1's. Of the time limit,
// `spent` seconds have gone.
[[nodiscard]] UnevenTraffic uneven_traffic(const Network& network, double pair_cost, Options options,
                                           std::optional<double> time_limit, double spent);

}  // namespace hitless::cli
