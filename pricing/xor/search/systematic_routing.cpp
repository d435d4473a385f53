#include "pricing/xor/search/systematic_routing.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {
namespace {

using Role = SystematicRelaxation::Role;

constexpr int kStepsPerNode = 2;  // Children inherit the multipliers, so a node needs few.
// A step aims past the cutoff, or the bound would only ever approach it.
constexpr double kBranchOvershoot = 1.5;
constexpr double kBranchMargin = 0.002;
// The weight of an edge's length beside its multiplier, in choosing where to branch.
constexpr double kLengthBesideMultiplier = 0.5;

class SystematicBranchAndBound {
 public:
  SystematicBranchAndBound(const DestinationGraph& graph, SystematicRelaxation& relaxation, Vertex last,
                           double cutoff, Budget& budget)
      : graph_(graph), relaxation_(relaxation), last_(last), cutoff_(cutoff), budget_(budget) {}

  Routing run(double known_bound) {
    result_.complete = true;
    result_.bound = explore(known_bound);
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_settled(double bound) const {
    return settles(bound, cutoff_, result_.group.has_value());
  }

  // Returns a bound on the groups that the current roles allow. The relaxation comes evaluated.
  double explore(double bound) {
    std::optional<Edge> branch;
    for (int step = 0;; ++step) {
      const double relaxed = relaxation_.bound(last_);
      bound = std::max(bound, graph_.round_up(relaxed));
      if (is_settled(bound)) return bound;
      if (budget_.exhausted()) {
        result_.complete = false;
        return bound;
      }
      relaxation_.trace(last_, budget_);
      branch = choose_edge();
      if (step == 0 || !branch || !relaxation_.is_contested(*branch)) {
        if (std::optional<XorGroup> group = relaxation_.repair(cutoff_, budget_)) {
          cutoff_ = group->cost;
          result_.group = std::move(group);
          if (is_settled(bound)) return bound;
        }
      }
      if (!branch) return cutoff_;
      if (step == kStepsPerNode ||
          !relaxation_.step(kBranchOvershoot * (cutoff_ - relaxed) + kBranchMargin * cutoff_))
        break;
      relaxation_.evaluate(budget_);
    }
    const PerEdge<double> multipliers = relaxation_.multipliers;
    double least = kInfinity;
    for (const Role role : {Role::kDenied, Role::kGiven}) {
      relaxation_.roles[*branch] = role;
      relaxation_.multipliers = multipliers;
      relaxation_.evaluate(budget_);
      least = std::min(least, explore(bound));
    }
    relaxation_.roles[*branch] = Role::kOpen;
    return least;
  }

  // An open edge of the tree: a contested one if there is any, and the dearest.
  [[nodiscard]] std::optional<Edge> choose_edge() const {
    std::optional<Edge> best;
    const auto rank = [&](Edge edge) {
      return std::pair(relaxation_.is_contested(edge),
                       relaxation_.multipliers[edge] + kLengthBesideMultiplier * graph_.lengths()[edge]);
    };
    for (const Edge edge : relaxation_.tree()) {
      if (relaxation_.roles[edge] == Role::kOpen && (!best || rank(edge) > rank(*best))) best = edge;
    }
    return best;
  }

  const DestinationGraph& graph_;
  SystematicRelaxation& relaxation_;
  Vertex last_;
  double cutoff_;
  Budget& budget_;
  Routing result_;
};

}  // namespace

Routing cheapest_group(const DestinationGraph& graph, SystematicRelaxation& relaxation, Vertex last,
                       double known_bound, double cutoff, Budget& budget) {
  return SystematicBranchAndBound(graph, relaxation, last, cutoff, budget).run(known_bound);
}

}  // namespace hitless::pricing
