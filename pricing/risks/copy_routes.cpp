#include "pricing/risks/copy_routes.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "pricing/graph/dijkstra.h"
#include "pricing/linear/code.h"
#include "pricing/lp_limits.h"
#include "pricing/pricer.h"
#include "pricing/risks/survival.h"

namespace hitless::pricing {
namespace {

constexpr double kCopyShortfall = 1e-6;

using ArcRoute = std::vector<Arc>;

bool is_hit(const ArcRoute& route, const EdgeFailure& failure) {
  return std::ranges::any_of(route, [&](Arc arc) { return failure.takes(edge_of(arc)); });
}

// Drops each arc, longest first, without which the source still reaches the destination under every failure.
// A search sees only the arcs in use, and the failure that stopped the last one is tried first.
void trim_copies(const DestinationGraph& graph, const Failures& failures, Vertex source, ArcValues& capacity,
                 Budget& budget) {
  std::vector<Arc> used;
  PerEdge<std::uint8_t> is_used(graph.edge_count(), 0);
  for (const Arc arc : graph.arcs()) {
    if (capacity[arc] > 0) is_used[edge_of(used.emplace_back(arc))] = 1;
  }
  std::vector<EdgeFailure> met = failures.restricted_to(graph, is_used);
  std::erase_if(met, [&](const EdgeFailure& failure) { return failure.exposes(source); });
  PerVertex<int> reached_in(graph.vertex_count(), 0);
  std::vector<Vertex> stack;
  int search = 0;
  const auto cuts_off = [&](const EdgeFailure& failure) {
    reached_in[source] = ++search;
    for (stack = {source}; !stack.empty() && reached_in[kDestination] != search;) {
      const Vertex v = stack.back();
      stack.pop_back();
      budget.spend(work::kFlowVisit);
      for (const auto& [arc, head] : graph.exits(v)) {
        if (capacity[arc] == 0 || reached_in[head] == search || failure.takes(edge_of(arc))) continue;
        reached_in[head] = search;
        stack.push_back(head);
      }
    }
    return reached_in[kDestination] != search;
  };
  std::ranges::stable_sort(used, std::greater<>(), [&](Arc arc) { return graph.length(arc); });
  for (const Arc arc : used) {
    capacity[arc] = 0;
    const auto fatal = std::ranges::find_if(met, cuts_off);
    if (fatal == met.end()) continue;
    capacity[arc] = 1;
    std::rotate(met.begin(), fatal, fatal + 1);
  }
}

// With the failure's edges gone, the capacity must let so many units flow from the source.
struct Requirement {
  EdgeFailure failure;
  double units = 1;
  std::vector<Edge> bridges;  // What then joins the source alone, and so counts for all the units.
};

class CopySearch {
 public:
  CopySearch(const DestinationGraph& graph, const Failures& failures, Vertex source, Budget& budget)
      : graph_(graph),
        failures_(failures),
        source_(source),
        budget_(budget),
        point_{PerVertex<double>(graph.vertex_count(), 0), ArcValues(2 * graph.edge_count(), 0)},
        flow_(graph, kCopyShortfall),
        simplex_({}) {
    point_.traffic[source] = 1;
  }

  CopyRoutes run(const Column& pair) {
    add_routes_greedily(pair);
    double bound = pair.cost;
    if (!is_pruned(bound) && !budget_.exhausted()) {
      set_up();
      if (solve()) bound = std::max(bound, graph_.round_up(simplex_.objective() * (1 - kTolerance)));
      if (visit()) bound = cutoff_;
    }
    return {best_, bound >= best_->cost * (1 - kTolerance) ? best_->cost : bound};
  }

 private:
  // Each new route avoids a failure that takes all the others, and pays only for new arcs. Sent apart, the
  // routes are always a group. Sharing their arcs is cheaper, if the arcs have a feeding order.
  void add_routes_greedily(const Column& pair) {
    for (const Arc arc : pair.link_loads()) point_.capacity[arc] = 1;
    std::vector<ArcRoute> routes;
    Dijkstra dijkstra(graph_);
    Group apart{1, {graph_.node(source_)}};
    for (std::optional<EdgeFailure> fatal = EdgeFailure(); fatal;
         fatal = failure_of_all(graph_, failures_, source_, routes)) {
      dijkstra.connects(source_, kDestination, [&](Arc arc, Vertex /*head*/) {
        return fatal->takes(edge_of(arc)) ? kInfinity : (1 - point_.capacity[arc]) * graph_.length(arc);
      });
      Stream& stream = apart.streams.emplace_back(Stream{graph_.node(source_), {0}});
      for (const Arc arc : routes.emplace_back(dijkstra.path_to(kDestination))) {
        point_.capacity[arc] = 1;
        stream.spans.push_back(graph_.link(arc).span);
      }
    }
    budget_.spend(dijkstra.take_work());
    best_ = make_column(graph_, apart);
    cutoff_ = best_->cost;
    trim_copies(graph_, failures_, source_, point_.capacity, budget_);
    take_point();
  }

  // A point with no feeding order still limits what a group could cost.
  void take_point() {
    double cost = 0;
    for (const Arc arc : graph_.arcs()) cost += std::rint(point_.capacity[arc]) * graph_.length(arc);
    cutoff_ = std::min(cutoff_, cost);
    if (cost >= best_->cost) return;
    if (const std::optional<LinearGroup> group = ordered_group(graph_, failures_, point_, budget_))
      best_ = make_column(graph_, build_code(graph_, failures_, *group));
    cutoff_ = std::min(cutoff_, best_->cost);
  }

  // The LP has a column for each arc, in order.
  void set_up() {
    lp::Problem problem;
    for (const Arc arc : graph_.arcs()) {
      const bool is_useful = graph_.tail(arc) != kDestination && graph_.head(arc) != source_;
      problem.add_column({graph_.length(arc), {0, is_useful ? 1.0 : 0.0}});
    }
    simplex_ = lp::Simplex(problem, kLpTolerances);
    requirements_.push_back({{}, 2});
    for (const EdgeFailure& failure : failures_.maximal()) {
      if (failure.edges.size() > 1) {
        if (!failure.exposes(source_)) requirements_.push_back({failure});
      } else if (failures_.has_pairs()) {
        Requirement& after = requirements_.emplace_back(Requirement{failure, 2});
        for (const Edge other : graph_.edges()) {
          if (!failure.takes(other) && failures_.pair(graph_, failure.edges.front(), other).exposes(source_))
            after.bridges.push_back(other);
        }
      }
    }
  }

  void add_row(const VertexSet& inside, double units) {
    std::vector<lp::Term> terms;
    for (const Arc arc : graph_.arcs()) {
      if (inside[graph_.tail(arc)] != 0 && inside[graph_.head(arc)] == 0 && !flow_.has_failed(edge_of(arc)))
        terms.push_back({lp::ColumnId{index(arc)}, 1});
    }
    simplex_.add_row({units}, terms);
  }

  // False if the point violates it.
  bool separate(const Requirement& requirement) {
    ArcValues capacity = point_.capacity;
    for (const Edge edge : requirement.bridges)
      capacity[inward_arc(edge)] = capacity[reverse(inward_arc(edge))] = requirement.units;
    flow_.reset(capacity);
    for (const Edge edge : requirement.failure.edges) flow_.fail(edge);
    flow_.supply(source_, requirement.units);
    budget_.spend(graph_.edge_count());
    bool holds = true;
    for (; !flow_.drain(budget_); flow_.widen()) {
      add_row(flow_.stranded(), requirement.units);
      holds = false;
      if (!requirement.failure.edges.empty()) break;
    }
    return holds;
  }

  [[nodiscard]] bool is_pruned(double bound) const {
    return graph_.round_up(bound) >= cutoff_ * (1 - kTolerance / 2);
  }

  // False unless it ends at an optimum: one that violates nothing, or that is pruned.
  bool solve() {
    while (true) {
      const Work before = simplex_.work();
      status_ = simplex_.solve(limits_of(budget_));
      budget_.spend(simplex_.work() - before);
      if (status_ != lp::Status::kOptimal) return false;
      if (is_pruned(simplex_.objective())) return true;
      for (const Arc arc : graph_.arcs())
        point_.capacity[arc] = std::max(0.0, simplex_.value(lp::ColumnId{index(arc)}));
      if (!separate(requirements_.front())) continue;
      const auto is_used = [&](Edge edge) {
        return point_.capacity[inward_arc(edge)] + point_.capacity[reverse(inward_arc(edge))] > 0;
      };
      const auto is_violated = [&](const Requirement& requirement) {
        return std::ranges::any_of(requirement.failure.edges, is_used) && !separate(requirement);
      };
      if (std::ranges::count_if(requirements_, is_violated) == 0) return true;
    }
  }

  // Depth first. False if it was cut short.
  bool visit() {
    if (budget_.exhausted()) return false;
    if (!solve()) return status_ == lp::Status::kInfeasible;
    if (is_pruned(simplex_.objective())) return true;
    Arc chosen = kNoArc;
    double most = -1;
    for (const Arc arc : graph_.arcs()) {
      const double fraction = std::min(point_.capacity[arc], 1 - point_.capacity[arc]);
      if (fraction > kNearlyWhole && fraction * graph_.length(arc) > most)
        std::tie(chosen, most) = std::pair(arc, fraction * graph_.length(arc));
    }
    if (chosen == kNoArc) {
      take_point();
      return true;
    }
    const lp::ColumnId column{index(chosen)};
    bool is_complete = true;
    for (const double value : {1.0, 0.0}) {
      simplex_.set_bounds(column, {value, value});
      is_complete = visit() && is_complete;
    }
    simplex_.set_bounds(column, {0, 1});
    return is_complete;
  }

  const DestinationGraph& graph_;
  const Failures& failures_;
  Vertex source_;
  Budget& budget_;
  ConePoint point_;
  ColumnPtr best_;
  double cutoff_ = kInfinity;              // The cost of the cheapest whole point so far.
  std::vector<Requirement> requirements_;  // That of the intact graph is first.
  MaxFlow flow_;
  lp::Simplex simplex_;
  lp::Status status_ = lp::Status::kLimit;
};

}  // namespace

std::optional<EdgeFailure> failure_of_all(const DestinationGraph& graph, const Failures& failures,
                                          Vertex source, const std::vector<ArcRoute>& routes) {
  const auto is_fatal = [&](const EdgeFailure& failure) {
    return !failure.exposes(source) &&
           std::ranges::all_of(routes, [&](const ArcRoute& route) { return is_hit(route, failure); });
  };
  PerEdge<std::uint8_t> is_on_last(graph.edge_count(), 0);
  for (const Arc arc : routes.back()) is_on_last[edge_of(arc)] = 1;
  for (const EdgeFailure& failure : failures.maximal()) {
    const bool takes_last =
        std::ranges::any_of(failure.edges, [&](Edge edge) { return is_on_last[edge] != 0; });
    if (takes_last && is_fatal(failure)) return failure;
  }
  if (!failures.has_pairs()) return std::nullopt;
  for (const Arc first : routes.front()) {
    const EdgeFailure alone{{edge_of(first)}};
    for (const Arc second :
         *std::ranges::find_if(routes, [&](const ArcRoute& route) { return !is_hit(route, alone); })) {
      EdgeFailure pair = failures.pair(graph, edge_of(first), edge_of(second));
      if (is_fatal(pair)) return pair;
    }
  }
  return std::nullopt;
}

CopyRoutes cheapest_copy_routes(const DestinationGraph& graph, const Failures& failures,
                                const ColumnPtr& pair, Budget& budget) {
  if (survives(graph, failures, *pair, budget)) return {pair, pair->cost};
  return CopySearch(graph, failures, source_of(pair->rows.front()), budget).run(*pair);
}

}  // namespace hitless::pricing
