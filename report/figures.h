// The figures of a plan, which the terminal and JSON both give.
#pragma once

#include <cstddef>
#include <optional>

#include "hitless/outputs.h"
#include "io/json_writer.h"

namespace hitless::report {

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

// What a re-plan did.
struct ChangeFigures {
  double old_cost = 0;
  int destinations = 0;
  Units opened = 0, altered = 0, closed = 0;  // Copies of groups.
};

[[nodiscard]] double ratio(double part, double whole);
[[nodiscard]] Figures total_of(const Result& result);
[[nodiscard]] Figures part_of(const Result& result, std::size_t i);
// The destinations that have a row. Those of a shared plan hold only a part of their traffic, and
// where limits couple them, their costs do not add up to what is paid.
[[nodiscard]] std::size_t listed_destinations(const Plan& plan);
// Over all copies.
[[nodiscard]] double mean_connections(const Plan& plan);
[[nodiscard]] double backup_cost(const Plan& plan);
// Those of a shared plan that have 1+1 of their own.
[[nodiscard]] Units dedicated_units(const Plan& plan);
// None if it planned afresh.
[[nodiscard]] std::optional<ChangeFigures> change_figures(const Revision& revision);
[[nodiscard]] NetworkBound::Part total_of(const NetworkBound& bound);

// The field `rounded_up`.
void write_uneven(io::JsonWriter& out, const UnevenTraffic& uneven);

}  // namespace hitless::report
