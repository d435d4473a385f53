// What `plan` and `replan` print.
#pragma once

#include <optional>
#include <string>

#include "cli/protection.h"
#include "cli/uneven_traffic.h"
#include "hitless/planning.h"
#include "io/json_writer.h"

namespace hitless::cli {

struct Figures {
  double cost = 0;
  double bound = 0;
  Baselines baselines;
  bool lp_proven = false;
  bool has_saving = true;  // False for a cut bound that says nothing yet.

  [[nodiscard]] double scap() const;
  [[nodiscard]] double saving() const;
  [[nodiscard]] double gap() const;
  void write(io::JsonWriter& out) const;
};

// As JSON gives it, such as "time_limit".
[[nodiscard]] std::string_view name_of(Ending ending);

// What a re-plan did.
struct ChangeFigures {
  double old_cost = 0;
  int destinations = 0;
  Units opened = 0, altered = 0, closed = 0;  // Copies of groups.
};

[[nodiscard]] std::string summary_text(const Result& result, const Weaknesses& weaknesses, double seconds,
                                       const std::optional<ChangeFigures>& change);
[[nodiscard]] std::string summary_json(const Result& result, const Weaknesses& weaknesses, double seconds,
                                       const std::optional<ChangeFigures>& change,
                                       const std::optional<UnevenTraffic>& uneven);
[[nodiscard]] std::string progress_line(const Progress& progress);

}  // namespace hitless::cli
