#include "live/tree_router.h"

#include <algorithm>
#include <utility>

#include "model/loads.h"
#include "pricing/graph/dijkstra.h"

namespace hitless::live {
namespace {

// One try at a graft. The route and the two branches are shortest paths over what is left, one after another.
class GraftAttempt {
 public:
  // It keeps each path clear of those of `avoided` that hit what the path must not fail with.
  GraftAttempt(const Network& network, const pricing::DestinationGraph& graph, const TreeGroup& group,
               const Demand& leg, std::span<const Failure> avoided, const pricing::PerEdge<double>& lengths,
               double length)
      : network_(network),
        graph_(graph),
        lengths_(lengths),
        leg_(leg),
        avoided_(avoided),
        search_(graph),
        group_(group),
        is_used_(network.spans.size(), false),
        on_tree_(graph.vertex_count(), false),
        length_left_(length) {
    for (const SpanId span : spans_of(group)) is_used_[span] = true;
    for (const SpanId span : group.tree) note_reach(span);
  }

  std::optional<TreeGroup> run(bool route_first) {
    if (!(route_first ? add_route() && add_branches() : add_branches() && add_route())) return std::nullopt;
    group_.connections.push_back({leg_.source, std::move(route_)});
    return std::move(group_);
  }

 private:
  void note_reach(SpanId span) {
    for (const NodeId end : {network_.spans[span].a, network_.spans[span].b})
      on_tree_[graph_.vertex(end)] = true;
  }

  // A failure of one of its own ends loses the connection whatever its route.
  [[nodiscard]] IdVector<SpanId, bool> closed_beside(std::vector<SpanId> spans) const {
    IdVector<SpanId, bool> closed = is_used_;
    std::ranges::sort(spans);
    for (const Failure& failure : avoided_) {
      if (!fails_with(failure, spans, leg_)) continue;
      for (const SpanId span : failure.spans) closed[span] = true;
    }
    return closed;
  }

  template <class IsGoal>
  bool take_path(NodeId from, const IdVector<SpanId, bool>& closed, const IsGoal& is_goal,
                 std::vector<SpanId>& spans) {
    const auto weight = [&](pricing::Arc arc, pricing::Vertex /*head*/) {
      return closed[graph_.link(arc).span] ? pricing::kInfinity : lengths_[edge_of(arc)];
    };
    search_.start_at(graph_.vertex(from));
    const std::optional<pricing::Vertex> goal = search_.run(weight, is_goal, length_left_);
    if (!goal) return false;
    length_left_ -= search_.distance(*goal);
    for (const pricing::Arc arc : search_.path_to(*goal))
      is_used_[spans.emplace_back(graph_.link(arc).span)] = true;
    return true;
  }

  bool add_route() {
    return take_path(
        leg_.source, closed_beside(spans_of(group_)),
        [](pricing::Vertex v) { return v == pricing::kDestination; }, route_);
  }

  bool add_branch(NodeId end) {
    if (!take_path(
            end, closed_beside(route_), [&](pricing::Vertex v) -> bool { return on_tree_[v]; }, group_.tree))
      return false;
    for (const SpanId span : group_.tree) note_reach(span);
    return true;
  }
  bool add_branches() { return add_branch(leg_.source) && add_branch(leg_.destination); }

  const Network& network_;
  const pricing::DestinationGraph& graph_;
  const pricing::PerEdge<double>& lengths_;
  Demand leg_;
  std::span<const Failure> avoided_;
  pricing::Dijkstra search_;
  TreeGroup group_;
  std::vector<SpanId> route_;
  IdVector<SpanId, bool> is_used_;
  pricing::PerVertex<bool> on_tree_;
  double length_left_;
};

}  // namespace

TreeRouter::TreeRouter(const Plan& base_plan, const pricing::Incidence& incidence, const Limiter* limiter)
    : base_plan_(base_plan),
      incidence_(incidence),
      limiter_(limiter),
      check_(base_plan.network, base_plan.protect),
      failures_(list_failures(base_plan.network, base_plan.protect)),
      ends_(base_plan.network.nodes.size()) {}

TreeRouter::End& TreeRouter::end_at(NodeId node) {
  std::unique_ptr<End>& end = ends_[index(node)];
  if (!end) end = std::make_unique<End>(base_plan_, incidence_, node);
  return *end;
}

TreeEdit TreeRouter::open(const Demand& leg) {
  const Network& network = base_plan_.network;
  End& end = end_at(leg.destination);
  DesignCatalogue& pairs = end.pairs ? *end.pairs : end.pairs.emplace(base_plan_, end.graph);
  KnownDesign& pair = pairs.pair(end.graph.vertex(leg.source));
  const std::vector<Stream>& streams = pair.design->group.streams;
  if (streams.size() == 2 && streams[1].merges.empty()) {
    const auto length = [&](const Stream& stream) {
      double sum = 0;
      for (const SpanId span : stream.spans) sum += network.spans[span].length;
      return sum;
    };
    const int shorter = length(streams[1]) < length(streams[0]) ? 1 : 0;
    for (const int route : {shorter, 1 - shorter}) {
      const TreeGroup group{1, {{leg.source, streams[route].spans}}, streams[1 - route].spans};
      if (!check_.find_fault(group)) return grafting_of(network, nullptr, group);
    }
  }
  pairs.verify(pair);
  return opening_of(one_way_design(network, leg.destination, pair.design->group), 0);
}

std::optional<TreeEdit> TreeRouter::opening_along(const Demand& leg, const Routes& routes) {
  const Network& network = base_plan_.network;
  for (std::size_t route = 0; routes.size() == 2 && route < 2; ++route) {
    const TreeGroup group{1, {{leg.source, routes[route]}}, routes[1 - route]};
    if (!check_.find_fault(group)) return grafting_of(network, nullptr, group);
  }
  Group group = group_along(leg.source, routes);
  if (routes.size() == 2 || find_fault(base_plan_, leg.destination, group)) return std::nullopt;
  return opening_of(one_way_design(network, leg.destination, std::move(group)), 0);
}

Limiter::Build TreeRouter::builder(const Demand& leg) {
  return [this, leg](const Routes& routes) -> std::optional<Design> {
    std::optional<TreeEdit> edit = opening_along(leg, routes);
    if (!edit) return std::nullopt;
    return std::move(edit->after);
  };
}

std::optional<TreeEdit> TreeRouter::open_within(const Demand& leg) {
  TreeEdit usual = open(leg);
  const bool serves = limiter_->ledger.room(usual.after.links, 1) > 0 && limiter_->delays.allows(usual.after);
  std::optional<Design> found = limiter_->open(leg, /*two_way=*/true, builder(leg));
  if (serves && (!found || added_by(nullptr, usual.after, leg.units) <= added_by(nullptr, *found, leg.units)))
    return usual;
  if (!found) return std::nullopt;
  const int signal = serves_leg(*found, 0, leg) ? 0 : 1;
  return opening_of(std::move(*found), signal);
}

void TreeRouter::refuse(const Demand& leg) {
  limiter_->refuse(leg, /*two_way=*/true, builder(leg), open(leg).after);
}

double TreeRouter::added_by(const Design* before, const Design& after, Units copies) const {
  if (limiter_ == nullptr) return after.cost - (before != nullptr ? before->cost : 0);
  const std::vector<Link> added = before != nullptr ? links_beyond(after.links, before->links) : after.links;
  return limiter_->ledger.charge(added, std::max(Units{1}, limiter_->ledger.room(added, copies)));
}

double TreeRouter::graft_bound(const Design& design, const Demand& leg) {
  const pricing::DestinationGraph& to = end_at(leg.destination).graph;
  if (!design.tree || index(to.vertex(design.destination)) < 0 ||
      signal_count(design) / 2 >= base_plan_.max_group.value_or(kMaxSpans))
    return pricing::kInfinity;
  if (limiter_ != nullptr && limiter_->ledger.rounds_up()) return 0;
  const auto distance_to_tree = [&, &spans = design.tree->tree](const pricing::DestinationGraph& graph) {
    double least = pricing::kInfinity;
    for (const SpanId id : spans) {
      const Span& span = base_plan_.network.spans[id];
      least = std::min({least, graph.distance(graph.vertex(span.a)), graph.distance(graph.vertex(span.b))});
    }
    return least;
  };
  return 2 * (to.distance(to.vertex(leg.source)) +
              std::max(distance_to_tree(to), distance_to_tree(end_at(leg.source).graph)));
}

std::optional<TreeEdit> TreeRouter::graft(const Design& design, const Demand& leg, double cutoff) {
  std::optional<TreeEdit> best;
  if (!design.tree) return best;
  const TreeGroup& group = *design.tree;
  const Network& network = base_plan_.network;
  const pricing::DestinationGraph& graph = end_at(leg.destination).graph;
  pricing::PerEdge<double> charges;  // Each way.
  if (limiter_ != nullptr) {
    for (const pricing::Edge edge : graph.edges())
      charges.add(limiter_->charge(graph.link(inward_arc(edge)), leg.units, /*two_way=*/true) / 2);
  }
  const pricing::PerEdge<double>& lengths = limiter_ != nullptr ? charges : graph.lengths();
  for (const bool route_first : {true, false}) {
    // Avoiding every shared failure is more than safety needs, so it is the second resort.
    for (const std::span<const Failure> avoided :
         {std::span<const Failure>(), std::span<const Failure>(failures_)}) {
      const std::optional<TreeGroup> grown =
          GraftAttempt(network, graph, group, leg, avoided, lengths, cutoff / 2).run(route_first);
      if (!grown) break;
      if (check_.find_fault(*grown)) continue;
      TreeEdit edit = grafting_of(network, &design, *grown);
      if (limiter_ != nullptr && !limiter_->delays.allows(edit.after)) break;
      cutoff = added_by(&design, edit.after, leg.units);
      best = std::move(edit);
      break;
    }
  }
  return best;
}

}  // namespace hitless::live
