// Branch-and-bound on the simplex: cuts at the root, then dives from the open node with the least bound,
// with pseudocost branching and bounds tightened by reduced cost. A problem with no integers is its root.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "lp/problem.h"

namespace hitless::lp {

struct MipOptions {
  double cutoff = kInfinity;  // Only solutions below it are wanted.
  double absolute_gap = 0;    // A solution this close to the bound counts as optimal.
  double objective_step = 0;  // If known: objective values of integer points differ by multiples of it.
  int cut_patience = 3;       // Rounds of cuts that may pass with little gain. Ties need many.
  std::size_t node_memory = std::size_t{256}
                            << 20;  // With this much in open nodes, the search goes depth first.
  Limits limits;
};

struct MipResult {
  // With a cutoff, kInfeasible says that nothing beats it by more than the gap.
  Status status = Status::kLimit;
  std::optional<std::vector<double>> values;  // The best solution found, rechecked against the problem.
  double objective = kInfinity;
  double bound = -kInfinity;  // No integer point is below it, whatever the status.
  std::int64_t nodes = 0;
  std::int64_t work = 0;
};

[[nodiscard]] MipResult branch_and_bound(const Problem& problem, const MipOptions& options = {});

}  // namespace hitless::lp
