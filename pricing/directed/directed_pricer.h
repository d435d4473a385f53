// The pricer of the systematic code, and with one signal of 1+1, where a link's price depends on its
// direction or a route's delay is limited.
#pragma once

#include <cstddef>
#include <memory>

#include "pricing/graph/failures.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// All must outlive the pricer, but for the scope, which it copies.
struct DirectedProblem {
  const DestinationGraph& graph;
  const Failures& failures;
  XorScope scope;
  const PerVertex<double>& longest;  // The delay that each source may have. Empty if there is no limit.
  const PerRow<ColumnPtr>& pairs;    // 1+1 from each source, within its limit.
};

// Every column survives the failures and meets the limits. It heeds Query::link_prices, which may be 0.
[[nodiscard]] std::unique_ptr<Pricer> make_directed_pricer(const DirectedProblem& problem,
                                                           std::size_t memory);

}  // namespace hitless::pricing
