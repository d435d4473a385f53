// A linear group: a whole point of the cut cone, with its arcs in an order in which each is fed only by
// earlier ones. If the signals can flow in that order under each failure, then one fixed linear code delivers
// them under all (Koetter and Medard, 2003), so the code is left until the group is in a plan.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "model/budget.h"
#include "pricing/column.h"
#include "pricing/cuts/cone.h"

namespace hitless::pricing {

struct LinearGroup {
  struct Load {
    Arc arc{};
    int units = 0;
  };

  std::vector<Vertex> sources;  // By signal, in increasing order.
  std::vector<Load> loads;      // In feeding order.
};

// The point's numbers must be near whole ones. Empty if no feeding order is found.
[[nodiscard]] std::optional<LinearGroup> ordered_group(const DestinationGraph& graph,
                                                       const Failures& failures, const ConePoint& point,
                                                       Budget& budget);

// The graph and the failures must outlive the column.
[[nodiscard]] ColumnPtr make_column(const DestinationGraph& graph, const Failures& failures,
                                    LinearGroup group);
// A valid group of a plan, which keeps its own streams. Null if it leaves the graph.
[[nodiscard]] ColumnPtr make_column(const DestinationGraph& graph, const Group& group);

}  // namespace hitless::pricing
