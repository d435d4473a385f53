// Exact pricing for wide networks and low degrees: go through the multisets of sources, and show of each
// that it costs at least what it earns.
// The work follows the number of multisets, whatever the network's shape.
//
// Multisets are met farthest source first. Those that differ only in their last source are a family, and
// share the evaluations of one relaxation.
// A cost does not depend on the duals, so every bound is kept for later rounds.
#pragma once

#include <cstddef>
#include <memory>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// For a whole proof.
struct SearchEstimate {
  Work work = kUnlimited;  // Unlimited if groups have too many different sources for the search.
  std::size_t memory = 0;
  double multisets = kInfinity;
};
[[nodiscard]] SearchEstimate estimate_search(const DestinationGraph& graph, const XorScope& scope);

// Beyond `memory` bytes it works bounds out again instead of keeping them.
[[nodiscard]] std::unique_ptr<ExactXorPricer> make_search(const DestinationGraph& graph,
                                                          const XorScope& scope, std::size_t memory);

}  // namespace hitless::pricing
