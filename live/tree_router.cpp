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
               const Demand& leg, std::span<const Failure> avoided, double length)
      : network_(network),
        graph_(graph),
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
      if (std::ranges::binary_search(failure.nodes, leg_.source) ||
          std::ranges::binary_search(failure.nodes, leg_.destination) ||
          std::ranges::none_of(failure.spans,
                               [&](SpanId span) { return std::ranges::binary_search(spans, span); }))
        continue;
      for (const SpanId span : failure.spans) closed[span] = true;
    }
    return closed;
  }

  template <class IsGoal>
  bool take_path(NodeId from, const IdVector<SpanId, bool>& closed, const IsGoal& is_goal,
                 std::vector<SpanId>& spans) {
    const auto weight = [&](pricing::Arc arc, pricing::Vertex /*head*/) {
      return closed[graph_.link(arc).span] ? pricing::kInfinity : graph_.length(arc);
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

TreeRouter::TreeRouter(const Plan& base_plan, const pricing::Incidence& incidence)
    : base_plan_(base_plan),
      incidence_(incidence),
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

double TreeRouter::graft_bound(const Design& design, const Demand& leg) {
  const pricing::DestinationGraph& to = end_at(leg.destination).graph;
  if (!design.tree || index(to.vertex(design.destination)) < 0 ||
      signal_count(design) / 2 >= base_plan_.max_group.value_or(kMaxSpans))
    return pricing::kInfinity;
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
  for (const bool route_first : {true, false}) {
    // Avoiding every shared failure is more than safety needs, so it is the second resort.
    for (const std::span<const Failure> avoided :
         {std::span<const Failure>(), std::span<const Failure>(failures_)}) {
      const std::optional<TreeGroup> grown =
          GraftAttempt(network, end_at(leg.destination).graph, group, leg, avoided, cutoff / 2)
              .run(route_first);
      if (!grown) break;
      if (check_.find_fault(*grown)) continue;
      TreeEdit edit = grafting_of(network, &design, *grown);
      cutoff = edit.after.cost - design.cost;
      best = std::move(edit);
      break;
    }
  }
  return best;
}

}  // namespace hitless::live
