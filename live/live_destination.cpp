#include "live/live_destination.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "model/schemes.h"

namespace hitless::live {
namespace {

using pricing::Vertex;

// For the LP over an adopted plan. A few hundred sources need no more.
constexpr Work kFirstDuals = 20 * kMillisecond;
// For listing the parts of designs under pairs, where a linear group meets hundreds of failures.
constexpr Work kPartsUnderPairs = 500 * kMillisecond;

}  // namespace

// The verifier has passed the bound, but it lets a file round to fewer digits than our own checks do.
Proof proof_in(const DestinationPlan& part, double cost) {
  return {part.lp_value, part.lp_proven, {std::min(part.lower_bound, cost), part.bound_source}};
}

double ProvedDuals::bound(const Traffic& traffic) const {
  double earned = 0;
  for (const Vertex v : values.ids()) earned += static_cast<double>(traffic[v]) * values[v];
  return earned;
}

ProvedDuals duals_without_codes(const engine::DestinationSolver& solver) {
  if (solver.needs_search()) return {};
  const engine::DestinationProblem& problem = solver.problem();
  pricing::PerVertex<double> duals(problem.graph.vertex_count(), 0);
  for (const Vertex source : problem.sources) duals[source] = problem.pair_bounds[source];
  return {std::move(duals)};
}

LiveDestination::LiveDestination(const Plan& base_plan, const pricing::Incidence& incidence,
                                 const Options& options, NodeId destination)
    : installed(base_plan, incidence, destination),
      base_plan_(base_plan),
      incidence_(incidence),
      options_(options) {}

void LiveDestination::adopt(std::span<const Group* const> groups, std::span<const Copies> seated,
                            const Traffic& traffic, const Interruption& interruption) {
  std::vector<std::pair<KnownDesign*, Units>> copies;
  copies.reserve(groups.size());
  has_foreign_groups_ = info_of(base_plan_.scheme).has_capped_proofs;
  if (seated.empty()) {
    for (const Group* group : groups) copies.emplace_back(&installed.catalogue().add(*group), group->count);
  }
  for (const auto& [design, count] : seated) {
    if (design->destination == installed.graph().node(pricing::kDestination))
      installed.make(
          {{Step::Kind::kOpen, nullptr, &installed.catalogue().add(design->group, design->idle)}, count});
  }
  for (Move& move : installed.openings(copies, traffic)) installed.make(std::move(move));
  if (installed.is_empty() || interruption.happened()) return;
  const engine::DestinationSolver& solver = solver_for(traffic, traffic, interruption);
  proved_duals = duals_without_codes(solver);
  Budget budget(kFirstDuals, interruption);
  if (solver.needs_search()) learn(solver.solve_known_columns(budget), interruption);
}

void LiveDestination::make_solver(const Traffic& sources, const Interruption& interruption) {
  const pricing::DestinationGraph& graph = installed.graph();
  std::vector<Demand> legs;
  for (const Vertex v : graph.other_vertices()) {
    if (sources[v] > 0 || (solver_ && solver_->problem().is_source(v)))
      legs.push_back({graph.node(v), graph.node(pricing::kDestination), 0});
  }
  std::sort(legs.begin(), legs.end(), [](const Demand& a, const Demand& b) { return a.source < b.source; });
  auto made = std::make_unique<engine::DestinationSolver>(base_plan_.network, incidence_, legs, options_,
                                                          interruption);
  DesignCatalogue& catalogue = installed.catalogue();
  for (const Vertex source : made->problem().sources)
    catalogue.offer_pair(catalogue.add(*made->problem().pairs[row_of(source)]));
  for (KnownDesign* known : installed.running()) {
    if (known->sources.size() > 1) made->add_group(known->design->group);
    if (known->sources.size() == 1 && known->design->idle.empty()) catalogue.offer_pair(*known);
  }
  is_hurried_ = !made->problem().are_pairs_proved && interruption.happened();
  solver_ = std::move(made);
}

engine::DestinationSolver& LiveDestination::solver_for(const Traffic& traffic, const Traffic& sources,
                                                       const Interruption& interruption) {
  bool fits = solver_ != nullptr && (!is_hurried_ || interruption.happened());
  for (const Vertex v : sources.ids()) fits = fits && (sources[v] == 0 || solver_->problem().is_source(v));
  if (!fits) make_solver(sources, interruption);
  solver_->set_traffic(traffic);
  return *solver_;
}

void LiveDestination::learn(const engine::LpSolution& lp, const Interruption& interruption) {
  if (interruption.happened()) return;
  std::vector<KnownDesign*> references;
  for (const pricing::ColumnPtr& column : lp.basis) {
    references.push_back(&installed.catalogue().add(*column));
    // Building a linear code takes long enough to look at the clock again.
    if (references.back()->design->group.is_linear() && interruption.happened()) return;
  }
  Budget budget(base_plan_.protect.pairs ? kPartsUnderPairs : kUnlimited, interruption);
  installed.learn(solver_->problem().traffic, pricing::reindexed<Vertex>(lp.duals), std::move(references),
                  budget);
}

double LiveDestination::working_cost() const {
  double cost = 0;
  for (const Vertex v : installed.graph().other_vertices())
    cost += static_cast<double>(installed.traffic()[v]) * installed.graph().distance(v);
  return cost;
}

PlanClass LiveDestination::plans_searched() const {
  if (info_of(base_plan_.scheme).rules.linear) return {base_plan_.scheme, base_plan_.max_group};
  const int degree = installed.graph().degree(pricing::kDestination);
  return {base_plan_.scheme, std::min(degree - 1, base_plan_.max_group.value_or(degree))};
}

DestinationPlan LiveDestination::plan() const {
  DestinationPlan part{installed.graph().node(pricing::kDestination), installed.cost()};
  for (const KnownDesign* known : installed.running())
    part.groups.emplace_back(known->design->group).count = known->count;
  const double earned = proved_duals.bound(installed.traffic());
  const Proof best = proof.value_or(Proof{part.cost,
                                          earned >= part.cost * (1 - pricing::kTolerance),
                                          {earned, proved_duals.source, plans_searched()}});
  LowerBound bound{working_cost(), BoundSource::kWorkingCost, plans_searched()};
  bound.raise(best.bound);
  part.lp_value = std::min(best.lp_value, part.cost);
  // The verifier accepts coherent groups that no code tree describes, and proofs are over code trees only.
  if (exceeds_degree_cap(base_plan_.scheme, part, installed.graph().degree(pricing::kDestination)) ||
      (has_foreign_groups_ && bound.exceeds(part.cost))) {
    withdraw_proofs(part, working_cost());
    return part;
  }
  part.lp_proven = best.lp_proven;
  part.lower_bound = bound.reported_for(part.cost);
  part.bound_source = bound.source;
  part.max_signals = stated_cap(bound.holds_for);
  return part;
}

}  // namespace hitless::live
