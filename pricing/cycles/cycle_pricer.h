// The pricer of p-cycles, for one bridgeless part of the network. A row is an arc that carries working
// traffic, numbered as the arc, and a cycle covers the rows of the arcs that it protects.
#pragma once

#include <memory>
#include <utility>

#include "pricing/cycles/cycle.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

constexpr Row row_of(Arc arc) { return Row{index(arc)}; }

class CycleColumn final : public Column {
 public:
  CycleColumn(const DestinationGraph& graph, const ColumnLimits& limits, Cycle arcs);

  [[nodiscard]] ArcList link_loads() const override { return {cycle.begin(), cycle.end()}; }
  [[nodiscard]] std::size_t bytes() const override {
    return 2 * sizeof(CycleColumn) + sizeof(Arc) * cycle.size() + 2 * sizeof(Row) * rows.size();
  }

  const Cycle cycle;
};

// The graph must outlive it.
[[nodiscard]] std::unique_ptr<Pricer> make_cycle_pricer(const DestinationGraph& graph);

}  // namespace hitless::pricing
