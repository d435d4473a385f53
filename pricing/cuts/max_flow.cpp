#include "pricing/cuts/max_flow.h"

#include <algorithm>

namespace hitless::pricing {

void MaxFlow::reset(const ArcValues& capacity) {
  capacity_ = capacity;
  flow_.assign(capacity.size(), 0);
  excess_.assign(graph_->vertex_count(), 0);
  via_.assign(graph_->vertex_count(), kNoArc);
}

void MaxFlow::fail(Edge edge) {
  for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))}) {
    excess_[graph_->tail(arc)] += flow_[arc];
    flow_[arc] = capacity_[arc] = 0;
  }
}

void MaxFlow::widen(const VertexSet& inside, Edge except) {
  for (const Arc arc : capacity_.ids()) {
    if (inside[graph_->tail(arc)] > inside[graph_->head(arc)] && edge_of(arc) != except)
      capacity_[arc] = kInfinity;
  }
}

// One search from all the excess at once serves every sink that it meets.
bool MaxFlow::drain(Budget& budget) {
  for (bool moved = true; moved;) {
    moved = false;
    reached_.assign(graph_->vertex_count(), 0);
    queue_.clear();
    for (const Vertex v : graph_->other_vertices()) {
      if (excess_[v] <= tolerance_) continue;
      reached_[v] = 1;
      via_[v] = kNoArc;
      queue_.push_back(v);
    }
    if (queue_.empty()) return true;
    std::size_t next = 0;
    for (; next < queue_.size() && !moved; ++next) {
      for (const auto& [arc, v] : graph_->exits(queue_[next])) {
        if (reached_[v] != 0 || room(arc) <= tolerance_) continue;
        via_[v] = arc;
        if (is_sink(v)) {
          moved = augment(v) || moved;
        } else {
          reached_[v] = 1;
          queue_.push_back(v);
        }
      }
    }
    budget.spend(20 * static_cast<Work>(next) + 2 * graph_->vertex_count());
  }
  return false;
}

bool MaxFlow::augment(Vertex sink) {
  double amount = sink == kDestination ? kInfinity : -excess_[sink];
  Vertex source = sink;
  for (; via_[source] != kNoArc; source = graph_->tail(via_[source]))
    amount = std::min(amount, room(via_[source]));
  amount = std::min(amount, excess_[source]);
  if (amount <= tolerance_) return false;
  for (Vertex v = sink; v != source; v = graph_->tail(via_[v])) {
    flow_[via_[v]] += amount;
    flow_[reverse(via_[v])] -= amount;
  }
  excess_[source] -= amount;
  excess_[sink] += amount;
  return true;
}

VertexSet MaxFlow::cut_off(Budget& budget) {
  VertexSet inside(graph_->vertex_count(), 1);
  queue_.clear();
  for (const Vertex v : graph_->vertices()) {
    if (!is_sink(v)) continue;
    inside[v] = 0;
    queue_.push_back(v);
  }
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    for (const auto& [arc, v] : graph_->exits(queue_[next])) {
      if (inside[v] == 0 || room(reverse(arc)) <= tolerance_) continue;
      inside[v] = 0;
      queue_.push_back(v);
    }
  }
  budget.spend(20 * std::ssize(queue_) + 2 * graph_->vertex_count());
  return inside;
}

}  // namespace hitless::pricing
