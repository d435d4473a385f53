#include "pricing/linear/failure_flows.h"

#include <bit>
#include <cassert>
#include <numeric>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {

FailureFlows::FailureFlows(const DestinationGraph& graph)
    : graph_(&graph),
      first_unit_(graph.edge_count(), -1),
      lane_(graph.edge_count(), -1),
      free_lanes_(Lanes::kCount),
      capacity_(2 * graph.edge_count(), 0),
      open_(2 * graph.edge_count()) {
  std::iota(free_lanes_.rbegin(), free_lanes_.rend(), 0);
}

void FailureFlows::refresh(Edge edge) {
  const Arc inward = inward_arc(edge);
  Lanes in;
  Lanes out;
  for (int i = first_unit_[edge]; i >= 0; i = units_[i].next) {
    const Lanes as_inward = units_[i].arc == inward ? ~units_[i].used : units_[i].used;
    in |= as_inward;
    out |= ~as_inward;
  }
  if (is_used(edge)) {
    in &= ~Lanes::only(lane_[edge]);
    out &= ~Lanes::only(lane_[edge]);
  }
  open_[inward] = in;
  open_[reverse(inward)] = out;
}

// One lane always stays with the intact flow.
bool FailureFlows::add_unit(Arc arc) {
  const Edge edge = edge_of(arc);
  if (!is_used(edge)) {
    if (free_lanes_.size() == 1) return false;
    lane_[edge] = free_lanes_.back();
    free_lanes_.pop_back();
  }
  if (first_spare_ < 0) {
    first_spare_ = static_cast<int>(units_.size());
    units_.emplace_back();
  }
  const int unit = std::exchange(first_spare_, units_[first_spare_].next);
  units_[unit] = {{}, arc, std::exchange(first_unit_[edge], unit)};
  ++capacity_[arc];
  cost_ += graph_->length(arc);
  refresh(edge);
  return true;
}

void FailureFlows::remove_unit(Arc arc) {
  const Edge edge = edge_of(arc);
  int* link = &first_unit_[edge];
  while (units_[*link].arc != arc) link = &units_[*link].next;
  const int unit = *link;
  const Lanes moved = units_[unit].used & open_[arc];
  *link = std::exchange(units_[unit].next, std::exchange(first_spare_, unit));
  units_[unit].arc = kNoArc;
  --capacity_[arc];
  cost_ -= graph_->length(arc);
  if (first_unit_[edge] < 0) free_lanes_.push_back(std::exchange(lane_[edge], -1));
  push(arc, moved);
}

// A unit of the arc's own is filled, or one of its reverse is emptied.
void FailureFlows::push(Arc arc, Lanes lanes) {
  for (int i = first_unit_[edge_of(arc)]; i >= 0; i = units_[i].next) {
    Unit& unit = units_[i];
    const Lanes taken = lanes & (unit.arc == arc ? ~unit.used : unit.used);
    unit.used ^= taken;
    lanes ^= taken;
  }
  assert(lanes.none());
  refresh(edge_of(arc));
}

LaneSearch::LaneSearch(const DestinationGraph& graph)
    : graph_(&graph),
      reached_(graph.vertex_count()),
      is_queued_(graph.vertex_count(), 0),
      met_at_(graph.vertex_count(), -1),
      queue_(std::bit_ceil(graph.vertex_count() + 2U)) {}

// A vertex is queued again whenever more lanes come to it. The inner loop has no branch to mispredict: it
// always writes, and keeps what it wrote only if some lane is new.
template <bool kForward>
Lanes LaneSearch::spread(const FailureFlows& flows, Vertex from, Vertex to, Lanes lanes) {
  for (const Vertex v : met_) reached_[v] = {};
  met_.clear();
  reached_[from] = lanes;
  const std::size_t wrap = queue_.size() - 1;
  std::size_t next = 0;
  std::size_t end = 1;
  std::size_t steps = 0;
  for (queue_[0] = from; next != end; ++next) {
    const Vertex v = queue_[next & wrap];
    is_queued_[v] = 0;
    if (std::exchange(met_at_[v], search_) != search_) met_.push_back(v);
    if (kForward) lanes &= ~reached_[to];
    const Lanes here = reached_[v] & lanes;
    if (kForward && here.none()) continue;
    if (kForward && steps + graph_->degree(v) > steps_.size()) steps_.resize(2 * (steps + graph_->degree(v)));
    for (const auto [arc, head] : graph_->exits(v)) {
      const Lanes fresh = here & flows.open(kForward ? arc : reverse(arc)) & ~reached_[head];
      const int is_new = fresh.any() ? 1 : 0;
      reached_[head] |= fresh;
      if (kForward) steps_[steps] = {fresh, arc};
      steps += is_new;
      queue_[end & wrap] = head;
      end += is_new & ~is_queued_[head];
      is_queued_[head] |= is_new;
    }
  }
  ++search_;
  step_count_ = kForward ? steps : 0;
  visits_ += static_cast<std::int64_t>(end);
  return lanes & ~reached_[to];
}

Lanes LaneSearch::forward(const FailureFlows& flows, Vertex from, Vertex to, const Lanes& lanes) {
  return spread<true>(flows, from, to, lanes);
}

void LaneSearch::backward(const FailureFlows& flows, Vertex to, const Lanes& lanes) {
  spread<false>(flows, to, to, lanes);
}

// Walks the steps back from `to`. Meanwhile reached_ holds the lanes whose paths pass each vertex.
void LaneSearch::augment(FailureFlows& flows, Vertex to) {
  for (const Vertex v : met_) {
    if (v != to) reached_[v] = {};
  }
  for (auto step = steps_.rend() - step_count_; step != steps_.rend(); ++step) {
    const Lanes lanes = step->lanes & reached_[graph_->head(step->arc)];
    if (lanes.none()) continue;
    flows.push(step->arc, lanes);
    reached_[graph_->tail(step->arc)] |= lanes;
  }
  visits_ += step_count_;
}

Work LaneSearch::take_work() { return work::kLaneVisit * std::exchange(visits_, 0); }

}  // namespace hitless::pricing
