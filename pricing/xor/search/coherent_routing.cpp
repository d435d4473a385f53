#include "pricing/xor/search/coherent_routing.h"

#include <algorithm>
#include <utility>

#include "pricing/xor/streams.h"

namespace hitless::pricing {
namespace {

// Subgradient steps. Past these, branching raises the bound faster.
struct Steps {
  int at_root = 0;
  int at_node = 0;
};
constexpr Steps kFullSteps{8, 4};
constexpr Steps kQuickSteps{3, 1};
constexpr int kQuickNodes = 100;
// A subgradient step aims past the cutoff. The overshoot is halved after kPatience steps in a row that gain
// nothing.
constexpr double kOvershoot = 1.5;
constexpr double kMargin = 0.02;
constexpr int kPatience = 4;

class CoherentBranchAndBound {
 public:
  CoherentBranchAndBound(const DestinationGraph& graph, const RoutingRegion& region,
                         const RoutingRequest& request, SubgroupSolvers& solvers, Budget& budget)
      : graph_(graph), region_(region), request_(request), solvers_(solvers), budget_(budget) {}

  Routing run(const std::vector<CodeTree>& codes) {
    result_.complete = true;
    result_.bound = kInfinity;
    // The trees with the lowest bounds go first, since a group that is found lowers the cutoff for the rest.
    std::vector<std::pair<double, CoherentRelaxation>> open;
    for (const CodeTree& code : codes) {
      CoherentRelaxation relaxation(region_, code, request_.cutoff);
      const double bound = must_stop() ? request_.known_bound : ascend(relaxation, 0, steps().at_root);
      if (is_closed(bound)) {
        result_.bound = std::min(result_.bound, bound);
      } else {
        open.emplace_back(bound, std::move(relaxation));
      }
    }
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(open.size());
    for (const auto& [bound, relaxation] : open) order.emplace_back(bound, order.size());
    std::sort(order.begin(), order.end());
    for (const auto& [bound, i] : order)
      result_.bound = std::min(result_.bound, branch(open[i].second, bound));
    result_.bound = std::max(result_.bound, request_.known_bound);
    if (unrealised_bound_ < request_.cutoff * (1 - kTolerance)) result_.complete = false;
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool quick() const { return request_.thoroughness == Thoroughness::kQuick; }

  // The least value that could round up to the cutoff.
  [[nodiscard]] double closing_value() const {
    return request_.cutoff * (1 - kTolerance) - graph_.objective_step();
  }

  [[nodiscard]] Steps steps() const { return quick() ? kQuickSteps : kFullSteps; }

  bool must_stop() {
    if (budget_.exhausted() || (quick() && nodes_ > kQuickNodes)) result_.complete = false;
    return !result_.complete || (result_.group && request_.thoroughness == Thoroughness::kAny);
  }

  bool is_closed(double bound) {
    return settles(std::max(bound, request_.known_bound), request_.cutoff, result_.group.has_value()) ||
           must_stop();
  }

  // Keeps the relaxed routes if they are a group.
  void offer(const CoherentRelaxation& relaxation) {
    XorGroup group{region_.sources, 0, relaxation.hops()};
    group.cost = cost_of(graph_, group.hops);
    if (group.cost >= request_.cutoff || !is_realisable(graph_, group)) return;
    request_.cutoff = group.cost;
    result_.group = std::move(group);
  }

  // Subgradient ascent. Returns the best bound and, unless that closes the node, leaves the best multipliers.
  double ascend(CoherentRelaxation& relaxation, double bound, int steps) {
    double best = -kInfinity;
    std::vector<double> best_multipliers;
    double overshoot = kOvershoot;
    for (int step = 0, idle = 0;; ++step) {
      const auto [relaxed, is_bound] = relaxation.evaluate(closing_value(), solvers_, budget_);
      if (is_bound) bound = std::max(bound, graph_.round_up(relaxed));
      if (relaxed > best) {
        best = relaxed;
        best_multipliers = relaxation.multipliers;
        idle = 0;
      } else if (++idle == kPatience) {
        overshoot /= 2;
        idle = 0;
      }
      if (relaxed < kInfinity && !relaxation.worst_conflict()) offer(relaxation);
      if (is_closed(bound)) return bound;
      if (step == steps || !relaxation.step(overshoot * (request_.cutoff * (1 + kMargin) - relaxed))) break;
    }
    relaxation.multipliers = std::move(best_multipliers);
    return bound;
  }

  // Returns a bound for the groups that the labels allow.
  double branch(CoherentRelaxation& relaxation, double bound) {
    if (is_closed(bound)) return bound;
    ++nodes_;
    const std::vector<double> multipliers = relaxation.multipliers;
    const auto [relaxed, is_bound] = relaxation.evaluate(closing_value(), solvers_, budget_);
    if (is_bound && is_closed(graph_.round_up(relaxed))) return graph_.round_up(relaxed);
    std::optional<CoherentRelaxation::Conflict> conflict = relaxation.worst_conflict();
    if (!conflict) {
      // With multipliers, routes may be free of conflict while the bound still falls short. With none, routes
      // that do not conflict are the cheapest.
      std::fill(relaxation.multipliers.begin(), relaxation.multipliers.end(), 0);
      bound = std::max(bound, relaxation.evaluate(-kInfinity, solvers_, budget_).cost);
      conflict = relaxation.worst_conflict();
      if (!conflict) {
        offer(relaxation);
        unrealised_bound_ = std::min(unrealised_bound_, bound);
        return bound;
      }
    }
    const SubgroupSet before = relaxation.labels[conflict->span];
    double least = kInfinity;
    for (const SubgroupSet side : {conflict->side, ~conflict->side}) {
      relaxation.labels[conflict->span] = before & side;
      relaxation.multipliers = multipliers;
      least = std::min(
          least, is_closed(bound) ? bound : branch(relaxation, ascend(relaxation, bound, steps().at_node)));
    }
    relaxation.labels[conflict->span] = before;
    return least;
  }

  const DestinationGraph& graph_;
  const RoutingRegion& region_;
  RoutingRequest request_;
  SubgroupSolvers& solvers_;
  Budget& budget_;
  Routing result_;
  int nodes_ = 0;
  // The least bound of a branch that ended with no conflict. If it stays below the cutoff, those routes were
  // no group, and nothing is proved.
  double unrealised_bound_ = kInfinity;
};

}  // namespace

Routing CoherentRouter::route(const Sources& sources, std::span<const Arc> arcs,
                              const RoutingRequest& request, Budget& budget) {
  const RoutingRegion region(graph_, sources, arcs);
  if (std::ssize(sources) > kMaxRoutedSignals || !region.subgraph.fits_search())
    return {std::nullopt, request.known_bound, false};
  std::vector<int> kinds;
  for (const Vertex source : sources)
    kinds.push_back(static_cast<int>(std::find(sources.begin(), sources.end(), source) - sources.begin()));
  const auto [codes, is_new] = codes_.try_emplace(kinds);
  if (is_new) codes->second = all_code_trees(kinds);
  return CoherentBranchAndBound(graph_, region, request, solvers_, budget).run(codes->second);
}

}  // namespace hitless::pricing
