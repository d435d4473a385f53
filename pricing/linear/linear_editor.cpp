#include "pricing/linear/linear_editor.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "model/work.h"
#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

constexpr Lanes kAllLanes = ~Lanes();
constexpr double kRepairSharing = 2;

}  // namespace

LinearEditor::LinearEditor(const DestinationGraph& graph)
    : graph_(graph),
      empty_{FailureFlows(graph), {}, {}},
      group_(empty_),
      ahead_(graph),
      behind_(graph),
      dijkstra_(graph),
      onward_(graph),
      is_in_run_(graph.edge_count(), 0),
      is_touched_(graph.vertex_count(), 0),
      tried_at_(2 * graph.edge_count(), -1) {}

void LinearEditor::restore(const RoutedGroup& group) {
  for (const Vertex v : group_.touched) is_touched_[v] = 0;
  group_ = group;
  for (const Vertex v : group_.touched) is_touched_[v] = 1;
  work_ += work::kCopyLanesEdge * graph_.edge_count();
}

ConePoint LinearEditor::point() const {
  ConePoint point{PerVertex<double>(graph_.vertex_count(), 0), ArcValues(2 * graph_.edge_count(), 0)};
  for (const Row row : group_.rows) ++point.traffic[source_of(row)];
  group_.flows.for_each_unit([&](Arc arc) { ++point.capacity[arc]; });
  return point;
}

bool LinearEditor::load(const Column& column) {
  restore(empty_);
  for (const Arc arc : column.link_loads()) {
    work_ += work::kLaneUnit;
    if (!group_.flows.add_unit(arc)) return false;
  }
  return std::ranges::all_of(column.rows,
                             [&](Row row) { return route_signal(source_of(row), kRepairSharing); });
}

bool LinearEditor::repair(const ConePoint& point) {
  restore(empty_);
  repair_.clear();
  for (const Arc arc : graph_.arcs())
    repair_.insert(repair_.end(), static_cast<int>(point.capacity[arc]), arc);
  if (!buy_repair()) return false;
  for (const Vertex v : graph_.other_vertices()) {
    for (auto units = static_cast<int>(point.traffic[v]); units > 0; --units) {
      if (!route_signal(v, kRepairSharing)) return false;
    }
  }
  return true;
}

void LinearEditor::touch(Vertex v) {
  if (std::exchange(is_touched_[v], 1) == 0) group_.touched.push_back(v);
}

void LinearEditor::touch(Arc arc) {
  touch(graph_.tail(arc));
  touch(graph_.head(arc));
}

void LinearEditor::touch_all() {
  group_.flows.for_each_unit([&](Arc arc) { touch(arc); });
}

// After both searches. A lane needs an arc of the path only between the last vertex that it reaches by itself
// and the first that it can go on from. The arc is free if it is open to every lane that needs it.
bool LinearEditor::find_repair(const Lanes& blocked, double sharing, double limit) {
  const FailureFlows& flows = group_.flows;
  // Empty where the arc is free.
  const auto price = [&](Arc arc, Vertex head) -> std::optional<double> {
    const Edge edge = edge_of(arc);
    if (!flows.is_used(edge)) return graph_.length(arc);
    const Lanes in_need = blocked & ~(ahead_.reached(head) | behind_.reached(graph_.tail(arc)));
    if (is_in_run_[edge] == 0 && (in_need & ~flows.open(arc)).none()) return std::nullopt;
    if (!flows.fails_in(edge, in_need)) return graph_.length(arc);
    return sharing < kInfinity ? sharing * graph_.length(arc) : kInfinity;
  };
  const auto weight = [&](Arc arc, Vertex head) {
    return dijkstra_.distance(head) == 0 ? 0 : price(arc, head).value_or(0);
  };
  const auto has_all = [&](const Lanes& lanes) { return (blocked & ~lanes).none(); };
  starts_.clear();
  std::ranges::copy_if(ahead_.met(), std::back_inserter(starts_),
                       [&](Vertex v) { return has_all(ahead_.reached(v)); });
  dijkstra_.start_at_all(starts_, weight, limit);
  const std::optional<Vertex> end = dijkstra_.run(
      weight, [&](Vertex v) { return has_all(behind_.reached(v)); }, limit);
  repair_.clear();
  if (!end) return false;
  dijkstra_.trace_back(*end, [&](Arc arc) {
    if (price(arc, graph_.head(arc))) repair_.push_back(arc);
  });
  return true;
}

bool LinearEditor::buy_repair() {
  work_ += work::kLaneUnit * std::ssize(repair_);
  return std::ranges::all_of(repair_, [&](Arc arc) {
    touch(arc);
    return group_.flows.add_unit(arc);
  });
}

// The first path may cross edges whose failures it leaves short. Later ones may not, and if there is then no
// path for all the lanes, there is one for any single lane, since the graph has no bridge.
bool LinearEditor::route_signal(Vertex source, double sharing) {
  while (true) {
    const Lanes blocked = ahead_.forward(group_.flows, source, kDestination, kAllLanes);
    if (blocked.none()) break;
    behind_.backward(group_.flows, kDestination, blocked);
    const bool found = find_repair(blocked, std::exchange(sharing, kInfinity), kInfinity) ||
                       find_repair(blocked.lowest(), kInfinity, kInfinity);
    if (!found || !buy_repair()) return false;
  }
  ahead_.augment(group_.flows, kDestination);
  Rows& rows = group_.rows;
  rows.insert(std::upper_bound(rows.begin(), rows.end(), row_of(source)), row_of(source));
  return true;
}

// One path to where every lane can go on, and another to the group, as if the two could overlap.
const PerVertex<double>& LinearEditor::estimate_additions(double sharing) {
  const FailureFlows& flows = group_.flows;
  behind_.backward(flows, kDestination, kAllLanes);
  starts_.clear();
  std::ranges::copy_if(behind_.met(), std::back_inserter(starts_),
                       [&](Vertex v) { return (~behind_.reached(v)).none(); });
  const auto weight = [&](Arc back, Vertex tail) {
    const Edge edge = edge_of(back);
    if (!flows.is_used(edge)) return graph_.length(back);
    const Lanes in_need = ~(behind_.reached(tail) | flows.open(reverse(back)));
    return in_need.none() ? 0 : (flows.fails_in(edge, in_need) ? sharing : 1) * graph_.length(back);
  };
  onward_.start_at_all(starts_, weight);
  onward_.run_to_all(weight);
  const auto length = [&](Arc arc, Vertex /*head*/) { return graph_.length(arc); };
  dijkstra_.start_at_all(behind_.met(), length);
  dijkstra_.run_to_all(length);
  estimates_ = onward_.distances();
  for (const Vertex v : graph_.vertices()) estimates_[v] += dijkstra_.distance(v);
  return estimates_;
}

bool LinearEditor::add_signal(Vertex source) {
  repair_.clear();
  onward_.trace_back(source, [&](Arc back) {
    if (onward_.distance(graph_.head(back)) > onward_.distance(graph_.tail(back)))
      repair_.push_back(reverse(back));
  });
  return buy_repair() && route_signal(source, kInfinity);
}

void LinearEditor::remove_signal(Vertex source) {
  ahead_.forward(group_.flows, kDestination, source, kAllLanes);
  ahead_.augment(group_.flows, source);
  touch(source);
  group_.rows.erase(std::find(group_.rows.begin(), group_.rows.end(), row_of(source)));
}

// A run is a path whose inner vertices only pass on what they get. kNoArc at its end.
Arc LinearEditor::next_in_run(Arc arc) const {
  const Vertex v = graph_.head(arc);
  const FailureFlows& flows = group_.flows;
  Arc next = kNoArc;
  for (const DestinationGraph::Exit& exit : graph_.exits(v)) {
    if (exit.arc == reverse(arc) || !flows.is_used(edge_of(exit.arc))) continue;
    if (next != kNoArc) return kNoArc;
    next = exit.arc;
  }
  const bool passes = next != kNoArc && v != kDestination && flows.capacity(next) == flows.capacity(arc) &&
                      flows.capacity(reverse(next)) == flows.capacity(reverse(arc)) &&
                      !std::binary_search(group_.rows.begin(), group_.rows.end(), row_of(v));
  return passes ? next : kNoArc;
}

// Returns its length. A run may be a circle.
double LinearEditor::list_run(Arc through) {
  Arc first = through;
  for (Arc back = next_in_run(reverse(through)); back != kNoArc && back != reverse(through);
       back = next_in_run(back))
    first = reverse(back);
  run_.clear();
  double length = 0;
  for (Arc arc = first; arc != kNoArc && (run_.empty() || arc != first); arc = next_in_run(arc)) {
    run_.push_back(arc);
    length += graph_.length(arc);
    tried_at_[arc] = version_;
  }
  work_ += work::kLaneUnit * std::ssize(run_);
  return length;
}

// Takes a unit off the run through this arc, if the repair is cheaper. The searches need not see the unit go:
// the run is closed already to the lanes that it leaves short.
bool LinearEditor::reroute(Arc through, bool may_move) {
  const double length = list_run(through);
  const Vertex from = graph_.tail(run_.front());
  const Vertex to = graph_.head(run_.back());
  const Lanes moved = group_.flows.saturated(run_.front());
  repair_.clear();
  if (const Lanes blocked = ahead_.forward(group_.flows, from, to, moved); blocked.any()) {
    if (!may_move) return true;
    behind_.backward(group_.flows, to, blocked);
    for (const Arc arc : run_) is_in_run_[edge_of(arc)] = 1;
    const bool gains = find_repair(blocked, kInfinity, length * (1 - kTolerance));
    for (const Arc arc : run_) is_in_run_[edge_of(arc)] = 0;
    if (!gains) return true;
  }
  ++version_;
  for (const Arc arc : run_) {
    group_.flows.remove_unit(arc);
    touch(arc);
  }
  if (!buy_repair() || ahead_.forward(group_.flows, from, to, moved).any()) return false;
  ahead_.augment(group_.flows, to);
  return true;
}

bool LinearEditor::work_through(bool may_move) {
  ++version_;
  for (std::size_t next = 0; next < group_.touched.size(); ++next) {
    const Vertex v = group_.touched[next];
    is_touched_[v] = 0;
    for (const DestinationGraph::Exit& exit : graph_.exits(v)) {
      for (const Arc arc : {exit.arc, reverse(exit.arc)}) {
        if (group_.flows.capacity(arc) > 0 && tried_at_[arc] != version_ && !reroute(arc, may_move))
          return false;
      }
    }
  }
  group_.touched.clear();
  return true;
}

Work LinearEditor::take_work() {
  return std::exchange(work_, 0) + ahead_.take_work() + behind_.take_work() + dijkstra_.take_work() +
         onward_.take_work();
}

}  // namespace hitless::pricing
