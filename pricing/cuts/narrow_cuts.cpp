#include "pricing/cuts/narrow_cuts.h"

#include <algorithm>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kCutsPerEnd = 2;  // More from one edge are much alike.

}  // namespace

std::vector<Cut> NarrowCuts::find(const CutLp& lp, Budget& budget) {
  lp_ = &lp;
  found_.clear();
  ArcValues capacity = lp.capacity();
  for (const Edge edge : graph_.edges()) capacity[reverse(inward_arc(edge))] = capacity[inward_arc(edge)];
  Flows start{{graph_, 0.5}, {graph_, tolerance_}};
  start.paths.reset(ArcValues(capacity.size(), 1));
  start.traffic.reset(capacity);
  for (const Vertex v : graph_.other_vertices()) start.traffic.supply(v, lp.traffic()[v]);
  start.traffic.drain(budget);
  for (const Arc arc : capacity.ids()) {
    if (graph_.tail(arc) == kDestination) continue;
    failed_ = edge_of(arc);
    quota_ = found_.size() + kCutsPerEnd;
    sides_.assign(graph_.vertex_count(), Side::kOpen);
    sides_[kDestination] = Side::kOutside;
    Flows flows = start;
    flows.traffic.fail(failed_);
    decide(flows, graph_.tail(arc), Side::kInside);
    decide(flows, graph_.head(arc), Side::kOutside);
    explore(std::move(flows), budget);
  }
  return budget.exhausted() ? std::vector<Cut>() : std::move(found_);
}

// A vertex outside absorbs any amount, and one inside offers any number of paths.
void NarrowCuts::decide(Flows& flows, Vertex v, Side side) {
  sides_[v] = side;
  flows.paths.supply(v, side == Side::kInside ? kInfinity : -kInfinity);
  if (side == Side::kOutside) flows.traffic.supply(v, -kInfinity);
}

Vertex NarrowCuts::next_open() const {
  for (const Vertex v : graph_.other_vertices()) {
    if (sides_[v] != Side::kInside) continue;
    for (const DestinationGraph::Exit& exit : graph_.exits(v)) {
      if (sides_[exit.head] == Side::kOpen) return exit.head;
    }
  }
  return kDestination;
}

void NarrowCuts::explore(Flows flows, Budget& budget) {
  if (found_.size() >= quota_ || budget.exhausted() || flows.traffic.drain(budget)) return;
  flows.paths.drain(budget);
  int spans = 0;
  for (const Edge edge : graph_.edges()) {
    const Arc in = inward_arc(edge);
    spans += flows.paths.is_stranded(graph_.tail(in)) != flows.paths.is_stranded(graph_.head(in)) ? 1 : 0;
  }
  budget.spend(work::kNarrowCutEdge * graph_.edge_count());
  if (spans > max_spans_) return;
  const Vertex open = next_open();
  if (open == kDestination) {
    Cut cut{{}, failed_};
    for (const Side side : sides_) cut.inside.add(side == Side::kInside ? 1 : 0);
    if (lp_->shortfall(cut, lp_->capacity()) > tolerance_) found_.push_back(std::move(cut));
    return;
  }
  // The side that the traffic's own cut gives is the likelier to be violated.
  const bool stranded = flows.traffic.is_stranded(open);
  for (const bool inside : {stranded, !stranded}) {
    Flows branch = flows;
    decide(branch, open, inside ? Side::kInside : Side::kOutside);
    explore(std::move(branch), budget);
  }
  sides_[open] = Side::kOpen;
}

}  // namespace hitless::pricing
