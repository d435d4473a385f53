#include "pricing/graph/local_flow.h"

#include <algorithm>

#include "model/work.h"
#include "pricing/graph/paths.h"

namespace hitless::pricing {

LocalFlow::LocalFlow(const DestinationGraph& graph)
    : graph_(graph),
      residual_(arc_lengths(graph)),
      carried_(graph.edge_count(), kNoArc),
      heap_(graph.vertex_count()) {
  for (const Vertex v : graph.vertices()) potential_.add(graph.distance(v));
}

void LocalFlow::set(Edge edge, Arc carried) {
  const Arc arc = carried == kNoArc ? inward_arc(edge) : carried;
  const double length = graph_.length(arc);
  carried_[edge] = carried;
  residual_[arc] = carried == kNoArc ? length : kInfinity;
  residual_[reverse(arc)] = carried == kNoArc ? length : -length;
}

void LocalFlow::reset() {
  for (const Edge edge : changed_) set(edge, kNoArc);
  for (const Vertex v : raised_) potential_[v] = graph_.distance(v);
  changed_.clear();
  raised_.clear();
}

void LocalFlow::close(Edge edge) {
  changed_.push_back(edge);
  carried_[edge] = kNoArc;
  residual_[inward_arc(edge)] = residual_[reverse(inward_arc(edge))] = kInfinity;
}

void LocalFlow::reopen(Edge edge, Arc carried) { set(edge, carried); }

// Reduced costs are never negative but for rounding, which must not reopen a vertex.
double LocalFlow::find_path(Vertex source, Budget& budget) {
  heap_.clear();
  settled_.clear();
  heap_.offer(source, 0, kNoArc);
  while (!heap_.empty()) {
    const Vertex v = heap_.pop();
    if (v == kDestination) break;
    settled_.push_back(v);
    const double here = heap_.key(v);
    const double potential = potential_[v];
    for (const auto& [arc, head] : graph_.exits(v))
      heap_.offer(head, here + std::max(0.0, residual_[arc] + potential_[head] - potential), arc);
  }
  budget.spend(work::kHeapVertex * reach());
  return potential_[source] + heap_.key(kDestination);
}

// Raising each settled vertex by what it lacks of the path's reduced cost keeps every reduced cost at least
// 0, and makes those of the path 0.
void LocalFlow::add_path() {
  const double whole = heap_.key(kDestination);
  for (const Vertex v : settled_) potential_[v] += whole - heap_.key(v);
  raised_.insert(raised_.end(), settled_.begin(), settled_.end());
  for (Arc arc = heap_.arc(kDestination); arc != kNoArc; arc = heap_.arc(graph_.tail(arc))) {
    set(edge_of(arc), carried_[edge_of(arc)] == kNoArc ? arc : kNoArc);
    changed_.push_back(edge_of(arc));
  }
}

}  // namespace hitless::pricing
