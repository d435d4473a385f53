#include "pricing/flow.h"

#include <algorithm>
#include <cmath>

namespace hitless::pricing {

void Flow::reset(const PerEdge<double>& weights, Budget& budget) {
  if (residual_.empty()) residual_ = reduced_ = ArcCosts(2 * basin_->edge_count());
  for (const Edge edge : basin_->edges())
    residual_[inward_arc(edge)] = residual_[reverse(inward_arc(edge))] = weights[edge];
  carried_.assign(basin_->edge_count(), kNoArc);
  potential_.assign(basin_->vertex_count(), 0);
  cost_ = 0;
  labelled_ = false;
  relabel(budget);
}

// Refunds are negative, and rounding could make a circle of them look like a gain. Reduced costs are not.
void Flow::relabel(Budget& budget) {
  if (labelled_) return;
  for (const Edge edge : basin_->edges()) {
    const Arc in = inward_arc(edge);
    const double drop = potential_[basin_->tail(in)] - potential_[basin_->head(in)];
    reduced_[in] = std::abs(residual_[in] - drop);
    reduced_[reverse(in)] = std::abs(residual_[reverse(in)] + drop);
  }
  paths_.clear(*basin_);
  paths_.distance[kDestination] = 0;
  paths_.spread(*basin_, reduced_, budget);
  // Raising the vertices not reached by the greatest distance keeps every reduced cost non-negative.
  double farthest = 0;
  for (const double distance : paths_.distance)
    farthest = distance < kInfinity ? std::max(farthest, distance) : farthest;
  for (const Vertex v : basin_->vertices()) potential_[v] += std::min(paths_.distance[v], farthest);
  labelled_ = true;
  budget.spend(2 * basin_->edge_count() + 2 * basin_->vertex_count());
}

// A shortest path that later paths have left alone is still a shortest one.
bool Flow::is_still_open(Vertex source) const {
  for (Vertex v = source; v != kDestination; v = basin_->head(paths_.next[v])) {
    if (paths_.next[v] == kNoArc || reduced_[paths_.next[v]] == kInfinity) return false;
  }
  return true;
}

bool Flow::add_path(Vertex source, Budget& budget) {
  if (!labelled_ && !is_still_open(source)) relabel(budget);
  if (paths_.next[source] == kNoArc) return false;
  for (Vertex v = source; v != kDestination; v = basin_->head(paths_.next[v])) {
    const Arc arc = paths_.next[v];
    Arc& carried = carried_[edge_of(arc)];
    const double price = residual_[arc];
    cost_ += price;
    carried = carried == kNoArc ? arc : kNoArc;
    residual_[reverse(arc)] = -price;
    residual_[arc] = carried == kNoArc ? -price : kInfinity;
    reduced_[arc] = kInfinity;
  }
  labelled_ = false;
  budget.spend(60);
  return true;
}

bool Flow::add_paths(std::span<const Vertex> sources, Budget& budget) {
  return std::all_of(sources.begin(), sources.end(), [&](Vertex source) { return add_path(source, budget); });
}

double Flow::rent(Edge edge) const {
  const Arc arc = carried_[edge];
  if (arc == kNoArc) return 0;
  return std::max(0.0,
                  potential_[basin_->tail(arc)] - potential_[basin_->head(arc)] + residual_[reverse(arc)]);
}

}  // namespace hitless::pricing
