// The cut bound of a whole network: the least capacity with which each destination's traffic can still flow,
// whichever span fails. No code that serves one destination at a time can need less.
#pragma once

#include <optional>
#include <vector>

#include "engine/options.h"

namespace hitless::engine {

struct NetworkBound {
  struct Part {
    NodeId node{};
    double working_cost = 0;
    double lower_bound = 0;
    double seconds = 0;
    bool exact = false;  // If not, the run was stopped, and the bound is true but lower.
  };

  std::vector<Part> destinations;
  double bridge_cost = 0;
  double working_cost = 0;
  double lower_bound = 0;  // Bridges included.
};

// With `max_cut`, the paper's weaker form: cuts of at most that many spans, with both directions counted.
// Of the options it heeds the threads, the time limit and the stop. The destinations share `work`.
// Throws InputError.
[[nodiscard]] NetworkBound bound_network(const Network& network, std::optional<int> max_cut,
                                         const Options& options = {}, Work work = kUnlimited);

}  // namespace hitless::engine
