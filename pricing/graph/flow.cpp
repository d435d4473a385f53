#include "pricing/graph/flow.h"

#include <algorithm>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {

Flow::Flow(const DestinationGraph& graph)
    : graph_(&graph),
      residual_(2 * graph.edge_count()),
      potential_(graph.vertex_count()),
      next_(graph.vertex_count(), kNoArc),
      stale_(graph.vertex_count()) {}

void Flow::reset(const PerEdge<double>& weights, Budget& budget) {
  for (const Edge edge : graph_->edges())
    residual_[inward_arc(edge)] = residual_[reverse(inward_arc(edge))] = weights[edge];
  for (const Vertex v : graph_->other_vertices()) {
    const Arc arc = next_[v] = graph_->shortest_path_arc(v);
    potential_[v] = graph_->distance(v);
    stale_[v] = residual_[arc] != graph_->length(arc) ? 1 : 0;
  }
  carried_.assign(graph_->edge_count(), kNoArc);
  cost_ = 0;
  labelled_ = false;
  relabel(budget);
}

// A label is stale if any on its shortest path is. Most paths lead to lower numbers, so a few passes do.
void Flow::spread_staleness() {
  for (int changed = 1; changed != 0;) {
    changed = 0;
    for (const Vertex v : graph_->other_vertices()) {
      const std::uint8_t ahead = next_[v] == kNoArc ? 1 : stale_[graph_->head(next_[v])];
      changed |= ahead & ~stale_[v];
      stale_[v] |= ahead;
    }
  }
}

void Flow::relabel(Budget& budget) {
  if (std::exchange(labelled_, true)) return;
  spread_staleness();
  updater_.raise(*graph_, residual_, stale_, potential_, next_, budget);
  std::fill(stale_.begin(), stale_.end(), 0);
}

// A shortest path that later paths have left alone is still a shortest one.
bool Flow::is_still_open(Vertex source) const {
  for (Vertex v = source; v != kDestination; v = graph_->head(next_[v])) {
    if (next_[v] == kNoArc || stale_[v] != 0) return false;
  }
  return true;
}

bool Flow::add_path(Vertex source, Budget& budget) {
  if (!labelled_ && !is_still_open(source)) relabel(budget);
  if (next_[source] == kNoArc) return false;
  for (Vertex v = source; v != kDestination; v = graph_->head(next_[v])) {
    const Arc arc = next_[v];
    Arc& carried = carried_[edge_of(arc)];
    const double price = residual_[arc];
    cost_ += price;
    carried = carried == kNoArc ? arc : kNoArc;
    residual_[reverse(arc)] = -price;
    residual_[arc] = carried == kNoArc ? -price : kInfinity;
    stale_[v] = 1;
  }
  labelled_ = false;
  budget.spend(work::kAugmentPath);
  return true;
}

bool Flow::add_paths(std::span<const Vertex> sources, Budget& budget) {
  return std::all_of(sources.begin(), sources.end(), [&](Vertex source) { return add_path(source, budget); });
}

double Flow::capacity_dual(Edge edge) const {
  const Arc arc = carried_[edge];
  if (arc == kNoArc) return 0;
  return std::max(0.0,
                  potential_[graph_->tail(arc)] - potential_[graph_->head(arc)] + residual_[reverse(arc)]);
}

}  // namespace hitless::pricing
