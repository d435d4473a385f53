#include "pricing/directed/group_editor.h"

#include <algorithm>
#include <utility>

#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

bool cuts_route(const EdgeFailure& failure, const ArcPath& route) {
  return std::ranges::any_of(route, [&](Arc arc) { return failure.takes(edge_of(arc)); });
}

double route_delay(const DestinationGraph& graph, const ArcPath& route) {
  double delay = 0;
  for (const Arc arc : route) delay += graph.delay(arc);
  return delay;
}

}  // namespace

Sources DraftGroup::sources() const {
  Sources all;
  for (const Signal& signal : signals) all.push_back(signal.source);
  std::sort(all.begin(), all.end());
  return all;
}

GroupEditor::GroupEditor(const DirectedProblem& problem)
    : graph_(problem.graph),
      failures_(problem.failures),
      longest_(problem.longest),
      router_(graph_),
      prices_(2 * graph_.edge_count()),
      to_destination_(graph_.vertex_count(), Router::kPassable),
      is_risky_(graph_.edge_count(), 0) {
  to_destination_[kDestination] = 0;
}

void GroupEditor::set_prices(const ArcValues* prices) {
  for (const Arc arc : graph_.arcs()) prices_[arc] = prices != nullptr ? (*prices)[arc] : graph_.length(arc);
}

double GroupEditor::cost(const DraftGroup& draft) const {
  double sum = 0;
  for (const Arc arc : draft.toward) sum += arc == kNoArc ? 0 : prices_[arc];
  for (const DraftGroup::Signal& signal : draft.signals) {
    for (const Arc arc : signal.primary) sum += prices_[arc];
  }
  return sum;
}

std::optional<DraftGroup> GroupEditor::draft_of(const XorGroup& group) const {
  if (!group.systematic) return std::nullopt;
  DraftGroup draft = empty();
  for (const Vertex source : group.sources) draft.signals.push_back({source, {}});
  int links = 0;
  for (const Hop& hop : group.hops) {
    if (hop.subgroup != kParity) {
      draft.signals[hop.signal].primary.push_back(hop.arc);
      continue;
    }
    const Arc before = std::exchange(draft.toward[graph_.tail(hop.arc)], hop.arc);
    links += before == kNoArc && graph_.head(hop.arc) == kDestination ? 1 : 0;
    if (links > 1 || (before != kNoArc && before != hop.arc)) return std::nullopt;
  }
  for (DraftGroup::Signal& signal : draft.signals) signal.primary = without_circles(graph_, signal.primary);
  return draft;
}

XorGroup GroupEditor::group_of(DraftGroup draft) const {
  std::ranges::stable_sort(draft.signals, {}, &DraftGroup::Signal::source);
  XorGroup group{draft.sources(), 0, {}, /*systematic=*/true};
  for (int i = 0; i < std::ssize(draft.signals); ++i) {
    for (const Arc arc : draft.signals[i].primary) group.hops.push_back({arc, i, i + 1});
    for (const Arc arc : parity_way(draft, draft.signals[i].source)) group.hops.push_back({arc, i, kParity});
  }
  group.cost = cost_of(graph_, group.hops);
  return group;
}

std::optional<DraftGroup> GroupEditor::cheapest_pair(Vertex source) {
  DraftGroup draft = empty();
  draft.signals.push_back({source, {}});
  if (!route_flow(draft, source)) return std::nullopt;
  return draft;
}

// A limit that is the delay of some route must admit that route, in whatever order its spans are summed.
double GroupEditor::longest(Vertex source) const {
  return longest_.empty() ? kInfinity : longest_[source] * (1 + kSameCost);
}

ArcPath GroupEditor::parity_way(const DraftGroup& draft, Vertex from) const {
  ArcPath way;
  for (Arc arc = draft.toward[from]; arc != kNoArc; arc = draft.toward[graph_.head(arc)]) way.push_back(arc);
  return way;
}

// Whether a signal that the failure leaves connected, other than this one, loses its primary.
bool GroupEditor::loses_primary(const DraftGroup& draft, const EdgeFailure& failure, int but) const {
  return std::ranges::any_of(draft.signals, [&](const DraftGroup::Signal& other) {
    return &other != &draft.signals[but] && cuts_route(failure, other.primary) &&
           !failure.exposes(other.source);
  });
}

bool GroupEditor::is_sound(const DraftGroup& draft, int signal) const {
  if (longest_.empty() && failures_.larger().empty()) return true;
  const DraftGroup::Signal& own = draft.signals[signal];
  const ArcPath way = parity_way(draft, own.source);
  if (std::max(route_delay(graph_, own.primary), route_delay(graph_, way)) > longest(own.source))
    return false;
  return std::ranges::none_of(failures_.larger(), [&](const EdgeFailure& failure) {
    return cuts_route(failure, own.primary) && !failure.exposes(own.source) &&
           (cuts_route(failure, way) || loses_primary(draft, failure, signal));
  });
}

bool GroupEditor::is_sound(const DraftGroup& draft) const {
  for (int signal = 0; signal < std::ssize(draft.signals); ++signal) {
    if (!is_sound(draft, signal)) return false;
  }
  return true;
}

void GroupEditor::open_unused(const DraftGroup& draft) {
  router_.open_all(prices_);
  for (const Arc arc : draft.toward) {
    if (arc != kNoArc) router_.close(edge_of(arc));
  }
  for (const DraftGroup::Signal& signal : draft.signals) {
    for (const Arc arc : signal.primary) router_.close(edge_of(arc));
  }
}

// Only the first branch may go to the destination. A tree that ends short of it is taken to go on the
// quickest way.
void GroupEditor::aim_at_parity(const DraftGroup& draft) {
  to_parity_ = to_destination_;
  for (const Vertex v : graph_.other_vertices()) {
    if (draft.toward[v] == kNoArc) continue;
    double delay = 0;
    Vertex at = v;
    for (; draft.toward[at] != kNoArc; at = graph_.head(draft.toward[at]))
      delay += is_risky_[edge_of(draft.toward[at])] != 0 ? kInfinity : graph_.delay(draft.toward[at]);
    to_parity_[v] = delay + router_.least_delay(at);
    to_parity_[kDestination] = kInfinity;
  }
}

void GroupEditor::prune(DraftGroup& draft) const {
  PerVertex<Arc> kept(graph_.vertex_count(), kNoArc);
  for (const DraftGroup::Signal& signal : draft.signals) {
    for (Vertex v = signal.source; v != kDestination && kept[v] == kNoArc; v = graph_.head(kept[v]))
      kept[v] = draft.toward[v];
  }
  draft.toward = std::move(kept);
}

bool GroupEditor::route_primary(DraftGroup& draft, int signal) {
  const Vertex source = draft.signals[signal].source;
  open_unused(draft);
  const ArcPath way = parity_way(draft, source);
  for (const EdgeFailure& failure : failures_.larger()) {
    if (failure.exposes(source) || !(cuts_route(failure, way) || loses_primary(draft, failure, signal)))
      continue;
    for (const Edge edge : failure.edges) router_.close(edge);
  }
  std::optional<ArcPath> route = router_.path(source, to_destination_, longest(source));
  if (route) draft.signals[signal].primary = std::move(*route);
  return route.has_value();
}

bool GroupEditor::route_branch(DraftGroup& draft, int signal) {
  const DraftGroup::Signal& own = draft.signals[signal];
  open_unused(draft);
  for (const EdgeFailure& failure : failures_.larger()) {
    if (failure.exposes(own.source) || !cuts_route(failure, own.primary)) continue;
    for (const Edge edge : failure.edges) {
      router_.close(edge);
      is_risky_[edge] = 1;
    }
  }
  aim_at_parity(draft);
  std::ranges::fill(is_risky_, 0);
  const std::optional<ArcPath> route = router_.path(own.source, to_parity_, longest(own.source));
  if (!route) return false;
  for (const Arc arc : *route) draft.toward[graph_.tail(arc)] = arc;
  return true;
}

bool GroupEditor::add(DraftGroup& draft, Vertex source, bool parity_first) {
  const auto signal = static_cast<int>(draft.signals.size());
  draft.signals.push_back({source, {}});
  return parity_first ? route_branch(draft, signal) && route_primary(draft, signal)
                      : route_primary(draft, signal) && route_branch(draft, signal);
}

void GroupEditor::remove(DraftGroup& draft, int signal) const {
  draft.signals.erase(draft.signals.begin() + signal);
  prune(draft);
}

bool GroupEditor::reroute_parity(DraftGroup& draft) {
  std::ranges::fill(draft.toward, kNoArc);
  for (int signal = 0; signal < std::ssize(draft.signals); ++signal) {
    if (!route_branch(draft, signal)) return false;
  }
  return true;
}

// The tree must end at the hub. Where the trunk crosses it, it joins the trunk there.
bool GroupEditor::route_flow(DraftGroup& draft, Vertex hub) {
  Sources starts;
  for (DraftGroup::Signal& signal : draft.signals) {
    signal.primary.clear();
    starts.push_back(signal.source);
  }
  starts.push_back(hub);
  open_unused(draft);
  std::vector<ArcPath> routes = router_.disjoint_paths({starts.data(), starts.size()});
  if (routes.empty()) return false;
  for (std::size_t i = 0; i < draft.signals.size(); ++i) draft.signals[i].primary = std::move(routes[i]);
  for (const Arc arc : routes.back()) draft.toward[graph_.tail(arc)] = arc;
  prune(draft);
  return true;
}

bool GroupEditor::reroute_flow(DraftGroup& draft) {
  ArcPath trunk = parity_way(draft, draft.signals.front().source);
  for (const DraftGroup::Signal& signal : draft.signals) {
    const ArcPath way = parity_way(draft, signal.source);
    trunk.erase(trunk.begin(), std::find_first_of(trunk.begin(), trunk.end(), way.begin(), way.end()));
  }
  for (const Arc arc : trunk) draft.toward[graph_.tail(arc)] = kNoArc;
  return route_flow(draft, graph_.tail(trunk.front()));
}

bool GroupEditor::reroute_through(DraftGroup& draft, Vertex hub) {
  std::ranges::fill(draft.toward, kNoArc);
  router_.open_all(prices_);
  for (const DraftGroup::Signal& signal : draft.signals) {
    aim_at_parity(draft);
    to_parity_[kDestination] = kInfinity;
    to_parity_[hub] = router_.least_delay(hub);
    const std::optional<ArcPath> route = router_.path(signal.source, to_parity_, longest(signal.source));
    if (!route) return false;
    for (const Arc arc : *route) draft.toward[graph_.tail(arc)] = arc;
  }
  return route_flow(draft, hub);
}

const PerVertex<double>& GroupEditor::least_additions(const DraftGroup& draft) {
  open_unused(draft);
  additions_ = router_.costs_to(to_destination_);
  aim_at_parity(draft);
  const PerVertex<double>& branches = router_.costs_to(to_parity_);
  for (const Vertex v : graph_.vertices()) additions_[v] += branches[v];
  return additions_;
}

}  // namespace hitless::pricing
