// Bounds for the nonsystematic and coherent schemes, with no need to try code trees.
//
// The q signals that start in a set of vertices touch at least q + 1 subgroups, and each pays to leave the
// set. So the number of subgroups on each arc solves the LP of cut_lp.h with one spare unit. Its optimum is
// nearly always whole, and branching on an arc does the rest.
//
// With at most one subgroup on a span, a whole solution is a nonsystematic group, so that settles the
// multiset. Otherwise it need not be a coherent one. Then coherent_routing.h decides for the groups that use
// all of that solution's capacities. Any other has less on some arc, and each such arc is a branch.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "pricing/cuts/separation.h"
#include "pricing/graph/paths.h"
#include "pricing/lp_limits.h"
#include "pricing/xor/nonsystematic.h"
#include "pricing/xor/search/coherent_routing.h"
#include "pricing/xor/search/multiset_solver.h"

namespace hitless::pricing {
namespace {

// A solve goes this share past the cutoff, so that its bound still serves when the duals have moved.
constexpr double kCutoffMargin = 0.02;
// Where a hard multiset may be left unsettled: the most whole solutions to route, and the work on each code
// tree.
constexpr int kQuickRoutings = 10;
constexpr Work kQuickWorkForCode = 200 * kMicrosecond;

class CutMultisetSolver final : public MultisetSolver {
 public:
  CutMultisetSolver(const DestinationGraph& graph, const XorScope& scope)
      : MultisetSolver(graph),
        graph_(graph),
        coherent_(shares_spans(scope.scheme)),
        fresh_(graph, {.spare = 1, .max_on_arc = coherent_ ? scope.max_signals + 1.0 : 1.0}),
        lp_(fresh_),
        separator_(graph, kNearlyWhole),
        router_(graph) {}

  void reset() override { used_ = true; }

  void start(const Sources& prefix, bool extensible, Budget& budget) override {
    if (std::exchange(used_, false)) lp_ = fresh_;
    prefix_ = prefix;
    bounds_.assign(graph_.vertex_count(), 0);
    if (extensible) {
      set_sources(prefix);
      if (tighten(kInfinity, false, budget) == kInfinity)
        return bounds_.assign(graph_.vertex_count(), kInfinity);
    }
    if (!branched_ || extensible) record(budget);
    further_ = prices_.following;
  }

  Routing settle(const RoutingRequest& request, Budget& budget) override {
    request_ = request;
    result_ = {std::nullopt, request.known_bound, true};
    sources_ = with(prefix_, request.last);
    set_sources(sources_);
    const double root = tighten(request.cutoff, true, budget);
    result_.bound = std::max(result_.bound, root);
    if (is_settled(result_.bound) || !result_.complete) return std::move(result_);
    if (coherent_) least_with_ = least_cost_with_each(budget);
    routings_ = 0;
    is_undecided_ = false;
    result_.bound = std::max(result_.bound, branch(root, budget));
    if (is_undecided_ && !is_settled(result_.bound) && !has_enough() &&
        request.thoroughness != Thoroughness::kQuick)
      result_.complete = false;
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_settled(double bound) const {
    return settles(bound, request_.cutoff, result_.group.has_value());
  }
  [[nodiscard]] bool has_enough() const {
    return result_.group && request_.thoroughness != Thoroughness::kCheapest;
  }

  [[nodiscard]] bool may_give_up() const { return request_.thoroughness < Thoroughness::kAny; }
  [[nodiscard]] bool must_stop(double bound) const {
    return is_settled(bound) || !result_.complete || has_enough() || (may_give_up() && is_undecided_);
  }

  void set_sources(const Sources& sources) {
    traffic_.assign(graph_.vertex_count(), 0);
    for (const Vertex source : sources) ++traffic_[source];
    lp_.set_traffic(traffic_);
  }

  // Turns the LP's duals into a bound for each member of the family.
  void record(Budget& budget) {
    branched_ = false;
    lp_.price({prefix_.data(), prefix_.size()}, prices_, budget);
    for (const Vertex v : graph_.other_vertices())
      bounds_[v] = std::max(bounds_[v], prices_.base + prices_.first[v]);
  }

  // Adds cuts until there are none, or the bound reaches `enough`, and returns the bound.
  double tighten(double enough, bool for_family, Budget& budget) {
    while (true) {
      const lp::Status status = lp_.solve(budget, enough * (1 + kCutoffMargin));
      if (for_family) record(budget);
      if (status == lp::Status::kInfeasible) return kInfinity;
      const double bound = graph_.round_up(lp_.bound());
      if (bound >= enough) return bound;
      std::vector<Cut> cuts = separator_.find(lp_, lp_.capacity(), budget);
      if (status != lp::Status::kOptimal || budget.exhausted()) result_.complete = false;
      if (cuts.empty() || status != lp::Status::kOptimal) return bound;
      for (Cut& cut : cuts) lp_.add(std::move(cut));
    }
  }

  // For each arc, the least that a group which uses it costs: the LP's bound, and the reduced costs from a
  // source, over it, to the destination.
  ArcValues least_cost_with_each(Budget& budget) const {
    ArcValues forward;
    ArcValues backward;
    for (const Arc arc : lp_.capacity().ids()) {
      forward.add(graph_.tail(arc) == kDestination ? kInfinity : std::max(0.0, lp_.reduced_cost(arc)));
    }
    for (const Arc arc : forward.ids()) backward.add(forward[reverse(arc)]);
    Paths before;
    Paths after;
    before.clear(graph_);
    after.clear(graph_);
    for (const Vertex source : sources_) before.distance[source] = 0;
    after.distance[kDestination] = 0;
    before.spread(graph_, backward, budget);
    after.spread(graph_, forward, budget);
    for (const Arc arc : forward.ids())
      forward[arc] += lp_.bound() + before.distance[graph_.tail(arc)] + after.distance[graph_.head(arc)];
    return forward;
  }

  // The LP must be solved under the current limits. Returns a bound for the groups within them.
  double branch(double bound, Budget& budget) {
    if (must_stop(bound)) return bound;
    const std::vector<std::pair<Arc, lp::Bounds>> children = choose_children();
    if (children.empty()) return settle_whole_solution(bound, budget);
    double least = kInfinity;
    for (const auto& [arc, limits] : children) {
      if (must_stop(bound)) return bound;
      const lp::Bounds before = lp_.limits(arc);
      least = std::min(least, branch_within(arc, limits, bound, budget));
      lp_.set_limits(arc, before);
    }
    return least;
  }

  double branch_within(Arc arc, lp::Bounds limits, double bound, Budget& budget) {
    lp_.set_limits(arc, limits);
    branched_ = true;
    return branch(std::max(bound, tighten(request_.cutoff, false, budget)), budget);
  }

  // Splits the dearest fractional arc, or else a span that is used both ways where that is not allowed.
  [[nodiscard]] std::vector<std::pair<Arc, lp::Bounds>> choose_children() const {
    const ArcValues& x = lp_.capacity();
    Arc chosen = kNoArc;
    for (const Arc arc : x.ids()) {
      if (std::abs(x[arc] - std::round(x[arc])) > kNearlyWhole &&
          (chosen == kNoArc || graph_.length(arc) > graph_.length(chosen)))
        chosen = arc;
    }
    if (chosen != kNoArc) {
      return {{chosen, {std::ceil(x[chosen]), lp_.limits(chosen).upper}},
              {chosen, {lp_.limits(chosen).lower, std::floor(x[chosen])}}};
    }
    for (const Arc arc : x.ids()) {
      if (coherent_ || x[arc] < 0.5 || x[reverse(arc)] < 0.5) continue;
      return {{arc, {lp_.limits(arc).lower, 0}}, {reverse(arc), {lp_.limits(reverse(arc)).lower, 0}}};
    }
    return {};
  }

  // Returns a bound, as branch() does.
  double settle_whole_solution(double bound, Budget& budget) {
    IdVector<Arc, int> capacity;
    for (const double units : lp_.capacity()) capacity.add(static_cast<int>(std::lround(units)));
    std::vector<Arc> arcs;
    bool disjoint = true;
    for (const Arc arc : capacity.ids()) {
      if (capacity[arc] > 0) arcs.push_back(arc);
      disjoint = disjoint && capacity[arc] + capacity[reverse(arc)] <= 1;
    }
    if (disjoint) {
      take(nonsystematic_group(graph_, sources_, arcs, budget));
      return bound;
    }
    for (const Arc arc : capacity.ids()) {
      if (capacity[arc] == 0 && least_with_[arc] >= request_.cutoff) capacity[arc] = CoherentRouter::kBarred;
    }
    auto [group, least] = router_.route(sources_, capacity, request_.cutoff,
                                        may_give_up() ? kQuickWorkForCode : kUnlimited, budget);
    if (group) take(std::move(*group));
    least = std::max(least, bound);
    if (!is_settled(least) || (may_give_up() && ++routings_ == kQuickRoutings)) is_undecided_ = true;
    return std::min(least, branch_below(capacity, bound, budget));
  }

  // Each branch takes a unit off one arc, and holds the arcs of the branches before to their capacities. An
  // arc of no length needs no branch, since the router's price is the same with less on it.
  double branch_below(const IdVector<Arc, int>& capacity, double bound, Budget& budget) {
    double least = kInfinity;
    std::vector<std::pair<Arc, lp::Bounds>> before;
    for (const Arc arc : capacity.ids()) {
      const lp::Bounds limits = lp_.limits(arc);
      if (capacity[arc] <= limits.lower || graph_.length(arc) == 0) continue;
      if (must_stop(bound)) {
        least = bound;
        break;
      }
      before.emplace_back(arc, limits);
      least = std::min(least, branch_within(arc, {limits.lower, capacity[arc] - 1.0}, bound, budget));
      lp_.set_limits(arc, {static_cast<double>(capacity[arc]), limits.upper});
    }
    for (const auto& [arc, limits] : before) lp_.set_limits(arc, limits);
    return least;
  }

  void take(XorGroup group) {
    if (group.cost >= request_.cutoff) return;
    request_.cutoff = group.cost;
    result_.group = std::move(group);
  }

  const DestinationGraph& graph_;
  bool coherent_;
  CutLp fresh_;
  CutLp lp_;
  bool used_ = false;      // Whether lp_ must be made fresh before it is next used.
  bool branched_ = false;  // Whether its last duals were for a branch, and bound nothing else.
  Separator separator_;
  CoherentRouter router_;
  CutLp::Prices prices_;
  PerVertex<double> traffic_;
  Sources prefix_, sources_;
  RoutingRequest request_;
  Routing result_;
  ArcValues least_with_;  // At the root.
  int routings_ = 0;
  bool is_undecided_ = false;  // Some groups below the cutoff are neither found nor ruled out.
};

}  // namespace

std::unique_ptr<MultisetSolver> make_cut_multiset_solver(const DestinationGraph& graph,
                                                         const XorScope& scope) {
  return std::make_unique<CutMultisetSolver>(graph, scope);
}

}  // namespace hitless::pricing
