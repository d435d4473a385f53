// 1+1 beyond single spans: the cheapest arcs on which one signal, copied wherever they part, arrives under
// every failure that leaves it connected. Two routes may not be enough, and the problem is NP-hard.
//
// Routes are added greedily until none fails, and then branch-and-cut looks for better. Whole capacities
// allow stronger rows than the cut cone's: every cut needs two arcs, and with pairs, two besides any one.
#pragma once

#include <optional>
#include <vector>

#include "model/budget.h"
#include "pricing/column.h"
#include "pricing/graph/failures.h"

namespace hitless::pricing {

struct CopyRoutes {
  ColumnPtr column;
  double bound = 0;  // No group of one signal costs less.
};

// A failure that takes all these routes and leaves their source connected. There must be a route.
[[nodiscard]] std::optional<EdgeFailure> failure_of_all(const DestinationGraph& graph,
                                                        const Failures& failures, Vertex source,
                                                        const std::vector<std::vector<Arc>>& routes);

// `pair` is the source's cheapest two paths that share no edge. There is a column even with no budget.
[[nodiscard]] CopyRoutes cheapest_copy_routes(const DestinationGraph& graph, const Failures& failures,
                                              const ColumnPtr& pair, Budget& budget);

}  // namespace hitless::pricing
