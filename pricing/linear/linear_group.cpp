#include "pricing/linear/linear_group.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "model/work.h"
#include "pricing/linear/code.h"
#include "pricing/linear/unit_flows.h"

namespace hitless::pricing {
namespace {

Rows signal_rows(const std::vector<Vertex>& sources) {
  Rows rows;
  for (const Vertex source : sources) rows.push_back(row_of(source));
  std::sort(rows.begin(), rows.end());
  return rows;
}

double total_length(const DestinationGraph& graph, const ArcList& arcs) {
  double cost = 0;
  for (const Arc arc : arcs) cost += graph.length(arc);
  return cost;
}

ArcList arcs_of(const LinearGroup& group) {
  ArcList arcs;
  for (const auto& [arc, units] : group.loads) arcs.insert(arcs.end(), units, arc);
  return arcs;
}

class LinearColumn final : public GroupColumn {
 public:
  LinearColumn(const DestinationGraph& graph, const Failures& failures, LinearGroup group)
      : GroupColumn(signal_rows(group.sources), total_length(graph, arcs_of(group))),
        failures_(failures),
        group_(std::move(group)) {}

  [[nodiscard]] ArcList link_loads() const override { return arcs_of(group_); }
  [[nodiscard]] std::size_t bytes() const override {
    return 2 * sizeof(LinearColumn) + sizeof(LinearGroup::Load) * group_.loads.size();
  }
  [[nodiscard]] Group to_group(const DestinationGraph& graph, Units count) const override {
    Group group = build_code(graph, failures_, group_);
    group.count = count;
    return group;
  }

 private:
  const Failures& failures_;
  LinearGroup group_;
};

class GivenColumn final : public GroupColumn {
 public:
  GivenColumn(const DestinationGraph& graph, Group group, const std::vector<Vertex>& sources,
              const ArcList& arcs)
      : GroupColumn(signal_rows(sources), total_length(graph, arcs)), group_(std::move(group)), arcs_(arcs) {}

  [[nodiscard]] ArcList link_loads() const override { return arcs_; }
  [[nodiscard]] std::size_t bytes() const override {
    return sizeof(GivenColumn) + 2 * sizeof(Stream) * group_.streams.size();
  }
  [[nodiscard]] Group to_group(const DestinationGraph& /*graph*/, Units count) const override {
    return {count, group_.sources, group_.streams};
  }

 private:
  Group group_;
  ArcList arcs_;
};

}  // namespace

// An arc may go next once all arcs into its tail have, but for its own reverse. Where none can, the arcs form
// a cycle, and one is taken whose flows all survive without the inputs still to come.
std::optional<LinearGroup> ordered_group(const DestinationGraph& graph, const Failures& failures,
                                         const ConePoint& point, Budget& budget) {
  LinearGroup group;
  for (const Vertex v : graph.other_vertices())
    group.sources.insert(group.sources.end(), std::lround(point.traffic[v]), v);
  IdVector<Arc, std::uint8_t> is_waiting(point.capacity.size(), 0);
  for (const Arc arc : graph.arcs()) {
    const auto units = static_cast<int>(std::lround(point.capacity[arc]));
    if (units == 0) continue;
    group.loads.push_back({arc, units});
    is_waiting[arc] = 1;
  }
  std::reverse(group.loads.begin(), group.loads.end());  // Farthest first, which is nearly the order.
  const auto is_ready = [&](const LinearGroup::Load& load) {
    return std::ranges::none_of(graph.exits(graph.tail(load.arc)), [&](const DestinationGraph::Exit& exit) {
      return exit.arc != load.arc && is_waiting[reverse(exit.arc)] != 0;
    });
  };
  std::vector<LinearGroup::Load>& loads = group.loads;
  budget.spend(work::kOrderArc * std::ssize(loads));
  for (auto next = loads.begin(); next != loads.end(); is_waiting[next++->arc] = 0) {
    if (const auto ready = std::find_if(next, loads.end(), is_ready); ready != loads.end()) {
      std::rotate(next, ready, ready + 1);
      continue;
    }
    for (auto candidate = next;; ++candidate) {
      if (candidate == loads.end()) return std::nullopt;
      std::iter_swap(next, candidate);
      if (UnitFlows(graph, group, static_cast<int>(next - loads.begin()) + 1).survives(failures, budget))
        break;
    }
  }
  return group;
}

ColumnPtr make_column(const DestinationGraph& graph, const Failures& failures, LinearGroup group) {
  return std::make_shared<const LinearColumn>(graph, failures, std::move(group));
}

ColumnPtr make_column(const DestinationGraph& graph, const Group& group) {
  std::vector<Vertex> sources;
  sources.reserve(group.sources.size());
  for (const NodeId source : group.sources) sources.push_back(graph.vertex(source));
  ArcList arcs;
  for (const Stream& stream : group.streams) {
    Vertex at = graph.vertex(stream.from);
    for (const SpanId span : stream.spans) {
      if (index(at) <= index(kDestination)) return nullptr;
      const auto exits = graph.exits(at);
      const auto exit = std::ranges::find(
          exits, span, [&](const DestinationGraph::Exit& e) { return graph.link(e.arc).span; });
      if (exit == exits.end()) return nullptr;
      arcs.push_back(exit->arc);
      at = exit->head;
    }
  }
  return std::make_shared<const GivenColumn>(graph, group, sources, arcs);
}

}  // namespace hitless::pricing
