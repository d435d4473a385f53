// Bounds and routing for the systematic scheme, by systematic_relaxation.h. A minimum-cost flow is kept for
// each length of the prefix, and its duals are the starting multipliers.
#include <algorithm>
#include <deque>
#include <utility>

#include "pricing/xor/search/multiset_solver.h"
#include "pricing/xor/search/systematic_routing.h"

namespace hitless::pricing {
namespace {

constexpr int kSteps = 6;  // Subgradient steps before branching. More would settle few other members.
// After this many steps, rerouting the primaries around the relaxed tree often gives an improving group.
constexpr int kRepairStep = 1;
// A step aims past the cutoff, so that the bound still holds when the duals have moved a little.
constexpr double kFamilyOvershoot = 1.5;
constexpr double kFamilyMargin = 0.02;

class SystematicMultisetSolver final : public MultisetSolver {
 public:
  explicit SystematicMultisetSolver(const DestinationGraph& graph)
      : MultisetSolver(graph), graph_(graph), relaxation_(graph) {}

  void reset() override { paths_known_ = 0; }

  void start(const Sources& prefix, bool /*extensible*/, Budget& budget) override {
    const auto shared =
        std::mismatch(prefix.rbegin(), prefix.rend(), prefix_.rbegin(), prefix_.rend()).first -
        prefix.rbegin();
    paths_known_ = std::min(paths_known_, shared == 0 ? 0 : static_cast<int>(shared) + 1);
    prefix_ = prefix;
    const bool feasible = extend_paths(budget);
    bounds_.assign(graph_.vertex_count(), feasible ? 0 : kInfinity);
    if (!feasible) return;
    restart(budget);
    for (const Vertex v : graph_.other_vertices()) further_[v] = relaxation_.primary_cost(v);
  }

  // Subgradient steps for one member raise the bounds of the whole family. What they cannot settle goes to
  // branch-and-bound.
  Routing settle(const RoutingRequest& request, Budget& budget) override {
    if (!evaluated_) restart(budget);
    const auto bound = [&] { return graph_.round_up(std::max(request.known_bound, bounds_[request.last])); };
    for (int step = 0; step < kSteps && bound() < request.cutoff; ++step) {
      relaxation_.trace(request.last, budget);
      if (request.thoroughness != Thoroughness::kCheapest && step == kRepairStep) {
        if (std::optional<XorGroup> group = relaxation_.repair(request.cutoff, budget))
          return {std::move(group), bound(), true};
      }
      if (!relaxation_.step(kFamilyOvershoot * (request.cutoff - relaxation_.bound(request.last)) +
                            kFamilyMargin * request.cutoff))
        break;
      relaxation_.evaluate(budget);
      record();
    }
    if (bound() >= request.cutoff) return {std::nullopt, bound(), true};
    evaluated_ = false;
    return cheapest_group(graph_, relaxation_, request.last, bound(), request.cutoff, budget);
  }

 private:
  // False if the paths do not exist, and so neither does a group with this prefix.
  bool extend_paths(Budget& budget) {
    for (; paths_known_ <= std::ssize(prefix_); ++paths_known_) {
      if (std::ssize(paths_) <= paths_known_) paths_.emplace_back(graph_);
      Flow& flow = paths_[paths_known_];
      if (paths_known_ == 0) {
        flow.reset(graph_.lengths(), budget);
      } else {
        flow = paths_[paths_known_ - 1];
      }
      if (!flow.add_path(prefix_[prefix_.size() - std::max(1, paths_known_)], budget)) return false;
      flow.relabel(budget);
    }
    return true;
  }

  void restart(Budget& budget) {
    relaxation_.start(prefix_, paths_[prefix_.size()], budget);
    evaluated_ = true;
    record();
  }

  void record() {
    for (const Vertex v : graph_.other_vertices()) bounds_[v] = std::max(bounds_[v], relaxation_.bound(v));
  }

  const DestinationGraph& graph_;
  SystematicRelaxation relaxation_;
  bool evaluated_ = false;
  Sources prefix_;
  std::deque<Flow> paths_;  // The k-th holds paths from the k farthest sources, and from the farthest again.
  int paths_known_ = 0;
};

}  // namespace

std::unique_ptr<MultisetSolver> make_systematic_multiset_solver(const DestinationGraph& graph) {
  return std::make_unique<SystematicMultisetSolver>(graph);
}

}  // namespace hitless::pricing
