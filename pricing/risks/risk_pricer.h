// The XOR codes under failures beyond single spans. Groups for single spans are a relaxation: a multiset
// whose cheapest one does not improve has no group that does. So the pricer for single spans names the
// multisets, and each whose group fails is routed again, as a systematic group that survives.
//
// That is exact under sdc. Under nsdc and cdc it is a heuristic, and the bound is the cut bound.
#pragma once

#include <cstddef>
#include <memory>

#include "pricing/graph/failures.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// All of these must outlive the pricer.
struct RiskProblem {
  const DestinationGraph& graph;
  const Failures& failures;
  const XorScope& scope;
  const PerRow<ColumnPtr>& singles;  // The master's groups of one signal, which are never priced.
  bool are_singles_proved = false;   // If they may not be the cheapest, nothing can be proved.
};

[[nodiscard]] std::unique_ptr<Pricer> make_risk_pricer(const RiskProblem& problem,
                                                       std::unique_ptr<Pricer> for_spans, std::size_t memory);

}  // namespace hitless::pricing
