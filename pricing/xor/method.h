// The choice of an exact method for one destination, from estimates of their work. The search's follows the
// number of multisets, and the diagram's the states under the best edge order found. The diagram is taken if
// it fits the memory, and its estimate is not far above the search's, which is the less certain.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "pricing/xor/diagram/edge_order.h"
#include "pricing/xor/search/search.h"

namespace hitless::pricing {

using Method = PricingMethod;

class MethodChoice {
 public:
  // `wanted` is overruled only if it does not apply, or would need more than `max_memory` bytes.
  // The graph and the scope must outlive this.
  MethodChoice(const DestinationGraph& graph, const XorScope& scope, Method wanted, std::size_t max_memory,
               Budget& budget);

  [[nodiscard]] const XorScope& scope() const { return scope_; }
  [[nodiscard]] Method method() const { return order_.edges.empty() ? Method::kSearch : Method::kDiagram; }
  // Empty unless the diagram is the choice.
  [[nodiscard]] const std::vector<Edge>& order() const { return order_.edges; }
  // Estimates for a whole proof. The work is kUnlimited if neither method applies.
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] std::size_t memory() const;

  // A diagram that outgrows `memory` gives way to the search.
  // Null if that does not apply, or the budget runs out.
  [[nodiscard]] std::unique_ptr<ExactXorPricer> make_pricer(std::size_t memory, Budget& budget) const;

 private:
  const DestinationGraph& graph_;
  const XorScope& scope_;
  SearchEstimate search_;
  Work work_;
  EdgeOrder order_;  // Empty unless the diagram is the choice.
};

}  // namespace hitless::pricing
