#include "pricing/cuts/max_flow.h"

#include <algorithm>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {

MaxFlow::MaxFlow(const DestinationGraph& graph, double tolerance)
    : graph_(&graph),
      tolerance_(tolerance),
      level_(graph.vertex_count(), -1),
      next_exit_(graph.vertex_count(), 0) {}

void MaxFlow::reset(const ArcValues& capacity) {
  capacity_ = capacity;
  flow_.assign(capacity.size(), 0);
  excess_.assign(graph_->vertex_count(), 0);
  excess_[kDestination] = -kInfinity;
  active_.clear();
}

void MaxFlow::start_from(const MaxFlow& other) {
  capacity_ = other.capacity_;
  flow_ = other.flow_;
  excess_ = other.excess_;
  active_ = other.active_;
}

void MaxFlow::supply(Vertex v, double amount) {
  if ((excess_[v] += amount) > tolerance_) active_.push_back(v);
}

void MaxFlow::fail(Edge edge) {
  for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))}) {
    supply(graph_->tail(arc), std::exchange(flow_[arc], 0));
    capacity_[arc] = -1;
  }
}

void MaxFlow::widen() {
  for (const Vertex v : queue_) {
    for (const auto& [arc, head] : graph_->exits(v)) {
      if (!is_labelled(head) && capacity_[arc] >= 0) capacity_[arc] = kInfinity;
    }
  }
}

// Breadth first from all the excess, until it has met deficits enough to take it. False if it meets none.
bool MaxFlow::label() {
  first_level_ = ++last_level_;
  queue_.clear();
  double unplaced = 0;
  for (const Vertex v : active_) {
    if (excess_[v] <= tolerance_ || is_labelled(v)) continue;
    level_[v] = first_level_;
    next_exit_[v] = 0;
    queue_.push_back(v);
    unplaced += excess_[v];
  }
  active_ = queue_;
  sinks_.clear();
  std::size_t next = 0;
  for (; next < queue_.size() && (unplaced > 0 || level_[queue_[next]] < last_level_); ++next) {
    const Vertex v = queue_[next];
    if (v == kDestination) continue;
    for (const auto& [arc, head] : graph_->exits(v)) {
      if (is_labelled(head) || !is_open(arc)) continue;
      last_level_ = level_[head] = level_[v] + 1;
      next_exit_[head] = 0;
      queue_.push_back(head);
      if (excess_[head] >= -tolerance_) continue;
      sinks_.push_back(head);
      // Only a few arcs enter the destination, so meeting it does not end the search.
      if (head != kDestination) unplaced += excess_[head];
    }
  }
  visits_ += static_cast<std::int64_t>(next);
  return !sinks_.empty();
}

// Draws up to `amount` into v from the levels below, and returns how much came. Every labelled vertex has a
// way back to some excess, so searching backwards meets few dead ends.
double MaxFlow::pull(Vertex v, double amount) {
  ++visits_;
  if (level_[v] == first_level_) {
    const double taken = std::min(amount, excess_[v]);
    excess_[v] -= taken;
    return taken;
  }
  double come = 0;
  const auto exits = graph_->exits(v);
  for (int& i = next_exit_[v]; i < std::ssize(exits); ++i) {
    const auto [back, tail] = exits[i];
    const Arc arc = reverse(back);
    if (!is_labelled(tail) || (level_[tail] >= level_[v] && v != kDestination) || tail == kDestination ||
        !is_open(arc))
      continue;
    const double sent = pull(tail, std::min(amount - come, room(arc)));
    flow_[arc] += sent;
    flow_[back] -= sent;
    come += sent;
    if (amount - come <= tolerance_) break;
  }
  return come;
}

bool MaxFlow::drain(Budget& budget) {
  while (label()) {
    for (const Vertex v : sinks_) excess_[v] += pull(v, -excess_[v]);
  }
  budget.spend(work::kFlowVisit * std::exchange(visits_, 0) + work::kFlowDrain);
  return active_.empty();
}

VertexSet MaxFlow::stranded() const {
  VertexSet inside(graph_->vertex_count(), 0);
  for (const Vertex v : queue_) inside[v] = 1;
  return inside;
}

VertexSet MaxFlow::cut_off(Budget& budget) {
  VertexSet inside(graph_->vertex_count(), 1);
  other_queue_.clear();
  for (const Vertex v : graph_->vertices()) {
    if (excess_[v] >= -tolerance_) continue;
    inside[v] = 0;
    other_queue_.push_back(v);
  }
  for (std::size_t next = 0; next < other_queue_.size(); ++next) {
    for (const auto& [arc, v] : graph_->exits(other_queue_[next])) {
      if (inside[v] == 0 || !is_open(reverse(arc))) continue;
      inside[v] = 0;
      other_queue_.push_back(v);
    }
  }
  budget.spend(work::kFlowVisit * std::ssize(other_queue_) + graph_->vertex_count());
  return inside;
}

}  // namespace hitless::pricing
