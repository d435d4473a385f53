// The integer problem of covering.h over a chosen few groups.
#pragma once

#include <optional>
#include <span>

#include "engine/master.h"
#include "lp/branch_and_bound.h"

namespace hitless::engine {

struct Restricted {
  std::optional<Placement> placement;  // Cheaper than the cutoff. It may carry more than the traffic.
  double bound = 0;                    // For placements of the chosen groups only.
  bool complete = false;
  Work work = 0;
};

// The master's basic groups and 1+1 are always among the chosen.
[[nodiscard]] Restricted solve_restricted(const Master& master, const Traffic& traffic, const Pool& pool,
                                          std::span<const Ranked> chosen, lp::MipOptions options);

}  // namespace hitless::engine
