// 1+1 and the three XOR codes.
#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <utility>

#include "engine/master/memory.h"
#include "engine/schemes/limited_pricer.h"
#include "engine/schemes/scheme_solver.h"
#include "model/schemes.h"
#include "model/work.h"
#include "pricing/linear/linear_group.h"
#include "pricing/risks/risk_pricer.h"
#include "pricing/xor/heuristics/greedy_cover.h"
#include "pricing/xor/xor_column.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::engine {
namespace {

constexpr int kWideGraph = 100;  // Vertices. From here on, a master is slow to leave 1+1.

// The choice refers to the scope, so they are kept together.
struct XorMethods {
  XorMethods(const pricing::DestinationGraph& graph, pricing::XorScope own, PricingMethod wanted,
             std::size_t memory, Budget& budget)
      : scope(std::move(own)), choice(graph, scope, wanted, memory, budget) {}

  pricing::XorScope scope;
  pricing::MethodChoice choice;
};

// A group holds two disjoint paths for any one of its signals and, in further subgroups, a path for each
// other. So it costs its signals' distances and at least the largest of their detours, a pair's cost less the
// distance. The detours paid are least when groups are filled in falling order of detour.
double detour_bound(const DestinationProblem& problem, int max_signals) {
  std::vector<std::pair<double, Units>> detours;
  detours.reserve(problem.sources.size());
  for (const pricing::Vertex source : problem.sources)
    detours.emplace_back(problem.disjoint_costs[source] - problem.graph.distance(source),
                         problem.traffic[source]);
  std::sort(detours.begin(), detours.end(), std::greater<>());
  const auto groups_for = [&](Units units) { return (units + max_signals - 1) / max_signals; };
  double bound = problem.working_cost;
  Units before = 0;
  for (const auto& [detour, units] : detours) {
    bound += detour * static_cast<double>(groups_for(before + units) - groups_for(before));
    before += units;
  }
  return bound;
}

class XorCodes final : public DestinationScheme {
 public:
  // Each subgroup needs a span of its own into the destination. Under cdc it need not, but the cap is kept.
  [[nodiscard]] int max_signals(const DestinationProblem& problem) const override {
    const int degree = problem.graph.degree(pricing::kDestination);
    return std::min(degree - 1, problem.max_group.value_or(degree));
  }

  [[nodiscard]] LowerBound bound_without_search(const DestinationProblem& problem,
                                                Scheme scheme) const override {
    return {
        detour_bound(problem, max_signals(problem)), BoundSource::kDetours, {scheme, max_signals(problem)}};
  }

  [[nodiscard]] std::optional<Scheme> starts_from(const DestinationProblem& /*problem*/, Scheme scheme,
                                                  const Options& /*options*/) const override {
    return info_of(scheme).includes;
  }

  // With up to two signals every code tree is a star, so only sharing spans can add to the systematic groups.
  //
  // Without sharing spans, no code survives pairs. Its three or more subgroups arrive on different spans, and
  // losing two loses a signal, so every two would have to be a cut. But spans that pairwise form cuts join
  // the parts between them in a ring, and only two of them can meet at a node.
  [[nodiscard]] bool adds_groups(const DestinationProblem& problem, Scheme scheme) const override {
    const GroupRules& rules = info_of(scheme).rules;
    if (problem.failures.has_pairs() && !rules.shares_spans) return false;
    return rules.codes && max_signals(problem) >= (rules.nonsystematic && !rules.shares_spans ? 3 : 2);
  }

  [[nodiscard]] pricing::ColumnLimits limits(const DestinationProblem& problem,
                                             Scheme scheme) const override {
    return limits_of(scope_of(problem, scheme));
  }

  [[nodiscard]] Stage make_stage(const DestinationProblem& problem, Scheme scheme, const Options& options,
                                 std::size_t max_memory, Budget& budget) const override {
    if (options.approach != Approach::kColumnGeneration) return listing_stage(problem, scheme, max_memory);
    const auto methods = std::make_shared<const XorMethods>(
        problem.graph, scope_of(problem, scheme),
        problem.failures.beyond_edges() ? PricingMethod::kSearch : options.pricing, pricer_share(max_memory),
        budget);
    const pricing::MethodChoice& choice = methods->choice;
    if (!problem.longest.empty()) {
      return {scheme, {choice.work(), choice.memory()}, [&problem, scheme](std::size_t memory) {
                return make_limited_pricer(problem, scheme, {}, memory);
              }};
    }
    Stage stage{scheme,
                {choice.work(), choice.memory(), choice.method() == PricingMethod::kDiagram},
                [&problem, methods](std::size_t memory) {
                  std::unique_ptr<pricing::Pricer> for_spans = make_xor_pricer(
                      problem.graph, methods->choice, {pricer_share(memory), heuristic_share(memory)});
                  if (!problem.failures.beyond_edges()) return for_spans;
                  return make_risk_pricer({problem.graph, problem.failures, methods->scope, problem.pairs,
                                           problem.are_pairs_proved},
                                          std::move(for_spans), pricer_share(memory));
                }};
    if (problem.graph.vertex_count() < kWideGraph || problem.failures.beyond_edges()) return stage;
    const double size = std::sqrt(static_cast<double>(problem.sources.size()) * problem.graph.vertex_count());
    stage.forecast.least_work =
        work::kForecastMasterEdge * static_cast<Work>(size) * problem.graph.edge_count();
    stage.cover = [&problem, most = max_signals(problem)](Budget& own) {
      return cover_greedily(problem.graph, problem.pairs, problem.traffic, most, own);
    };
    return stage;
  }

  [[nodiscard]] pricing::ColumnPtr column_of(const DestinationProblem& problem,
                                             const Group& group) const override {
    if (problem.failures.beyond_edges()) return make_column(problem.graph, group);
    std::optional<pricing::XorGroup> routed = to_xor_group(problem.graph, group);
    return routed ? make_column(std::move(*routed)) : nullptr;
  }

 private:
  [[nodiscard]] pricing::XorScope scope_of(const DestinationProblem& problem, Scheme scheme) const {
    return xor_scope(problem.graph, problem.sources, scheme, max_signals(problem));
  }

  [[nodiscard]] Stage listing_stage(const DestinationProblem& problem, Scheme scheme,
                                    std::size_t max_memory) const {
    return {
        scheme, {kUnlimited, max_memory}, [&problem, scope = scope_of(problem, scheme)](std::size_t memory) {
          pricing::PerVertex<double> pair_costs(problem.graph.vertex_count(), 0);
          for (const pricing::Vertex source : problem.sources)
            pair_costs[source] = problem.pairs[row_of(source)]->cost;
          return make_listing_pricer(problem.graph, scope, std::move(pair_costs), memory / 2);
        }};
  }
};

}  // namespace

const DestinationScheme& xor_codes() {
  static const XorCodes solver;
  return solver;
}

}  // namespace hitless::engine
