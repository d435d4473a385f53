// Routes one more connection: in a group of its own, or on a running tree.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "live/design_catalogue.h"
#include "live/limiter.h"
#include "live/tree_designs.h"
#include "model/tree_verifier.h"

namespace hitless::live {

class TreeRouter {
 public:
  // All must outlive it. There is a limiter only under limits, and what a move adds is then its charge.
  TreeRouter(const Plan& base_plan, const pricing::Incidence& incidence, const Limiter* limiter);

  // A group of one, or 1+1 one way if no two safe routes are found.
  [[nodiscard]] TreeEdit open(const Demand& leg);
  // The same under limits, if it finds one within them.
  [[nodiscard]] std::optional<TreeEdit> open_within(const Demand& leg);
  // Throws CapacityError or DelayError.
  [[noreturn]] void refuse(const Demand& leg);
  // What each of these copies adds, where `before` may be null.
  [[nodiscard]] double added_by(const Design* before, const Design& after, Units copies) const;
  // No graft adds less. Infinite if the design can take none.
  [[nodiscard]] double graft_bound(const Design& design, const Demand& leg);
  // One that survives the plan's failures and adds less than `cutoff`, if it finds any.
  [[nodiscard]] std::optional<TreeEdit> graft(const Design& design, const Demand& leg, double cutoff);

 private:
  struct End {
    End(const Plan& base_plan, const pricing::Incidence& incidence, NodeId node)
        : graph(base_plan.network, incidence, node) {}

    pricing::DestinationGraph graph;
    std::optional<DesignCatalogue> pairs;  // For its 1+1 routes.
  };
  End& end_at(NodeId node);
  [[nodiscard]] std::optional<TreeEdit> opening_along(const Demand& leg, const Routes& routes);
  [[nodiscard]] Limiter::Build builder(const Demand& leg);

  const Plan& base_plan_;
  const pricing::Incidence& incidence_;
  const Limiter* limiter_;
  TreeCheck check_;
  std::vector<Failure> failures_;
  std::vector<std::unique_ptr<End>> ends_;  // By node, once traffic has come to it.
};

}  // namespace hitless::live
