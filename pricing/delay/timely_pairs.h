// 1+1 within a delay limit.
//
// Two disjoint routes are NP-hard to find. The better one is built depth first, and each of its beginnings is
// bounded by the best second route that avoids it. Where a signal may take any number of routes, the least
// delay is easy: that of the quickest route after the worst failure.
#pragma once

#include "pricing/delay/timely_routes.h"
#include "pricing/risks/copy_routes.h"

namespace hitless::pricing {

struct LeastDelay {
  double found = 0;
  double bound = 0;  // Nothing is quicker.
};

// Any thread may ask.
class TimelyPairs {
 public:
  // The graph and the failures must outlive it. With `any_routes`, which failures beyond edges imply, a
  // signal may take more than two.
  TimelyPairs(const DestinationGraph& graph, const Failures& failures, bool any_routes);

  // For the slowest route. It may stop once that is within `enough`.
  [[nodiscard]] LeastDelay least_delay(Vertex source, double enough) const;
  // There is a column, even with no budget, if least_delay() meets the limit. `unlimited` is the cheapest
  // without one. Under single edges the bound is for two routes, if there are two.
  [[nodiscard]] CopyRoutes cheapest(Vertex source, double limit, const CopyRoutes& unlimited,
                                    Budget& budget) const;

 private:
  // Adds routes until no failure takes them all. Null if one leaves none in time.
  [[nodiscard]] ColumnPtr copies(Vertex source, double limit, Budget& budget) const;

  const DestinationGraph& graph_;
  const Failures& failures_;
  bool any_routes_;
  TimelyRoutes by_price_, by_delay_;
};

}  // namespace hitless::pricing
