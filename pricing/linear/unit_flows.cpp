#include "pricing/linear/unit_flows.h"

#include <algorithm>
#include <functional>

#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr double kKnownTurn = 1e-3;  // Among equals, the shorter way.
constexpr double kNewTurn = 1;
constexpr double kMixingTurn = 30;

}  // namespace

UnitFlows::UnitFlows(const DestinationGraph& graph, const LinearGroup& group, int ordered)
    : graph_(graph),
      signals_(static_cast<int>(group.sources.size())),
      ordered_(ordered),
      leaving_(graph.vertex_count()) {
  for (const Vertex source : group.sources) carriers_.push_back({kNoArc, source});
  for (int rank = 0; rank < std::ssize(group.loads); ++rank) {
    const auto [arc, units] = group.loads[rank];
    for (int i = 0; i < units; ++i) {
      leaving_[graph.tail(arc)].push_back(carrier_count());
      carriers_.push_back({arc, graph.head(arc), rank});
    }
  }
  inputs_.resize(carriers_.size());
  is_down_.resize(carriers_.size());
}

bool UnitFlows::is_cut(int unit, const EdgeFailure& failure) const {
  return failure.takes(edge_of(carriers_[unit].arc));
}

std::vector<EdgeFailure> UnitFlows::failures_that_touch(const Failures& failures) const {
  PerEdge<std::uint8_t> is_used(graph_.edge_count(), 0);
  for (int unit = signals_; unit < carrier_count(); ++unit) is_used[edge_of(arc(unit))] = 1;
  return failures.restricted_to(graph_, is_used);
}

// The intact flow goes by length, so that uncoded signals take the quick ways.
double UnitFlows::turn_cost(int from, int to) const {
  if (intact_.empty()) return graph_.length(carriers_[to].arc);
  if (std::ranges::find(inputs_[to], from) != inputs_[to].end()) return kKnownTurn;
  return intact_[to] == kUnused ? kNewTurn : kMixingTurn;
}

void UnitFlows::reach(int carrier, const Label& label) {
  if (label.cost >= labels_[carrier].cost) return;
  labels_[carrier] = label;
  heap_.emplace_back(label.cost, carrier);
  std::ranges::push_heap(heap_, std::greater<>());
}

// A carrier in the search needs a way on. It can take a free unit, which then needs one. It can take a used
// unit, whose old input then does. Or it can be given up, and leave the need to its own input.
void UnitFlows::expand(int from, const Flow& flow) {
  const double cost = labels_[from].cost;
  const Carrier& own = carriers_[from];
  for (const int to : leaving_[own.end]) {
    const Carrier& next = carriers_[to];
    if (is_down_[to] != 0 || (next.rank < ordered_ && own.rank > next.rank) || next.arc == reverse(own.arc))
      continue;
    reach(flow[to] == kUnused ? to : flow[to], {cost + turn_cost(from, to), from, to});
  }
  if (flow[from] != kUnused) reach(flow[from], {cost, from, kUnused});
}

// Dijkstra's method, for one augmenting path.
bool UnitFlows::augment(int signal, Flow& flow, Budget& budget) {
  labels_.assign(carriers_.size(), {});
  heap_.clear();
  for (reach(signal, {0}); !heap_.empty();) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const auto [cost, at] = heap_.back();
    heap_.pop_back();
    if (cost > labels_[at].cost) continue;
    budget.spend(work::kUnitFlowVisit);
    if (carriers_[at].end != kDestination) {
      expand(at, flow);
      continue;
    }
    for (int carrier = at; carrier != signal; carrier = labels_[carrier].parent) {
      const Label& label = labels_[carrier];
      if (label.turned_to == kUnused) {
        flow[label.parent] = kUnused;
      } else {
        flow[label.turned_to] = label.parent;
      }
    }
    return true;
  }
  return false;
}

bool UnitFlows::route_intact(Budget& budget) {
  Flow flow(carriers_.size(), kUnused);
  for (int signal = 0; signal < signals_; ++signal) {
    if (!augment(signal, flow, budget)) return false;
  }
  // Paths are traced back from the destination, which leaves out any loop that the flow has closed.
  intact_.assign(carriers_.size(), kUnused);
  intact_signal_.assign(carriers_.size(), kUnused);
  for (int last = signals_; last < carrier_count(); ++last) {
    if (carriers_[last].end != kDestination || flow[last] == kUnused) continue;
    int signal = last;
    while (signal >= signals_) signal = flow[signal];
    for (int unit = last; unit >= signals_; unit = flow[unit]) {
      inputs_[unit].push_back(intact_[unit] = flow[unit]);
      intact_signal_[unit] = signal;
    }
  }
  return true;
}

bool UnitFlows::route(const EdgeFailure& failure, Flow& flow, Budget& budget) {
  std::vector<bool> is_broken(signals_);
  for (int unit = signals_; unit < carrier_count(); ++unit) {
    is_down_[unit] = is_cut(unit, failure) ? 1 : 0;
    if (is_down_[unit] != 0 && intact_[unit] != kUnused) is_broken[intact_signal_[unit]] = true;
  }
  flow = intact_;
  for (int unit = signals_; unit < carrier_count(); ++unit) {
    if (flow[unit] != kUnused && is_broken[intact_signal_[unit]]) flow[unit] = kUnused;
  }
  budget.spend(work::kUnitFlowCarrier * carrier_count());
  for (int signal = 0; signal < signals_; ++signal) {
    if (is_broken[signal] && !failure.exposes(carriers_[signal].end) && !augment(signal, flow, budget))
      return false;
  }
  for (int unit = signals_; unit < carrier_count(); ++unit) {
    if (flow[unit] != kUnused && std::ranges::find(inputs_[unit], flow[unit]) == inputs_[unit].end())
      inputs_[unit].push_back(flow[unit]);
  }
  return true;
}

bool UnitFlows::survives(const Failures& failures, Budget& budget) {
  Flow flow;
  return route_intact(budget) &&
         std::ranges::all_of(failures_that_touch(failures),
                             [&](const EdgeFailure& failure) { return route(failure, flow, budget); });
}

}  // namespace hitless::pricing
