#include "live/station.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "pricing/streams.h"

namespace hitless::live {
namespace {

using pricing::Column;
using pricing::Vertex;

constexpr Work kFirstDuals = 20 * kMillisecond;  // A few hundred sources need no more.

}  // namespace

// The verifier has passed the bound, but it lets a file round to fewer digits than our own checks do.
Proof proof_in(const DestinationPlan& part, double cost) {
  return {part.lp_value, part.lp_proven, {std::min(part.lower_bound, cost), part.bound_source}};
}

pricing::PerVertex<double> duals_without_codes(const engine::Instance& instance) {
  pricing::PerVertex<double> duals(instance.basin.vertex_count(), 0);
  if (instance.stages.empty()) {
    for (const Column& pair : instance.pairs) duals[pair.sources.front()] = pair.cost;
  }
  return duals;
}

Station::Station(const Plan& frame, const pricing::Incidence& incidence, const Options& options,
                 NodeId destination)
    : site(frame, incidence, destination),
      proved_duals(site.basin().vertex_count(), 0),
      frame_(frame),
      incidence_(incidence),
      options_(options) {}

void Station::adopt(std::span<const Group* const> groups, const Traffic& traffic,
                    const Interruption& interruption) {
  std::vector<std::pair<Shape*, Units>> copies;
  copies.reserve(groups.size());
  has_foreign_groups_ = frame_.scheme == Scheme::kCdc;
  for (const Group* group : groups) copies.emplace_back(&site.catalogue().add(*group), group->count);
  for (Move& move : site.openings(copies, traffic)) site.make(std::move(move));
  if (site.is_empty() || interruption.happened()) return;
  const engine::Destination& d = aim_at(traffic, traffic);
  proved_duals = duals_without_codes(d.instance);
  if (d.instance.stages.empty()) return;
  engine::Pool pool;
  for (const auto* columns : {&d.instance.pairs, &d.standing.columns}) {
    for (const Column& column : *columns) pool.add(column);
  }
  engine::Master master(pool, traffic, d.instance.scope(d.instance.stages.back()));
  Budget budget(kFirstDuals, interruption);
  master.solve(budget);
  learn(master, interruption);
}

void Station::make_solver(const Traffic& sources) {
  const pricing::Basin& basin = site.basin();
  std::vector<Demand> legs;
  for (const Vertex v : basin.other_vertices()) {
    if (sources[v] > 0 || (solver_ && solver_->instance.is_source(v)))
      legs.push_back({basin.node(v), basin.node(pricing::kDestination), 0});
  }
  std::sort(legs.begin(), legs.end(), [](const Demand& a, const Demand& b) { return a.source < b.source; });
  auto made = std::make_unique<engine::Destination>(frame_.network, incidence_, legs, options_);
  for (const Column& pair : made->instance.pairs) site.catalogue().set_pair(pair);
  for (const Shape* shape : site.running()) {
    if (shape->sources.size() == 1) continue;
    if (std::optional<Column> column = to_column(basin, shape->design->group))
      made->standing.columns.push_back(std::move(*column));
  }
  solver_ = std::move(made);
}

engine::Destination& Station::aim_at(const Traffic& traffic, const Traffic& sources) {
  bool fits = solver_ != nullptr;
  for (const Vertex v : sources.ids()) fits = fits && (sources[v] == 0 || solver_->instance.is_source(v));
  if (!fits) make_solver(sources);
  solver_->set_traffic(traffic);
  return *solver_;
}

void Station::learn(const engine::Master& master, const Interruption& interruption) {
  if (interruption.happened()) return;
  std::vector<Shape*> models;
  for (const Column* column : master.basic_columns()) models.push_back(&site.catalogue().add(*column));
  Budget budget(kUnlimited, interruption);
  site.learn(solver_->instance.traffic, master.query().duals, std::move(models), budget);
}

double Station::working_cost() const {
  double cost = 0;
  for (const Vertex v : site.basin().other_vertices())
    cost += static_cast<double>(site.traffic()[v]) * site.basin().distance(v);
  return cost;
}

PlanClass Station::plans_searched() const {
  const int degree = site.basin().degree(pricing::kDestination);
  return {frame_.scheme, std::min(degree - 1, frame_.max_group.value_or(degree))};
}

DestinationPlan Station::plan() const {
  DestinationPlan part{site.basin().node(pricing::kDestination), site.cost()};
  for (const Shape* shape : site.running())
    part.groups.emplace_back(shape->design->group).count = shape->count;
  double earned = 0;
  for (const Vertex v : proved_duals.ids())
    earned += static_cast<double>(site.traffic()[v]) * proved_duals[v];
  const Proof known = proof.value_or(Proof{part.cost,
                                           earned >= part.cost * (1 - pricing::kTolerance),
                                           {earned, BoundSource::kLp, plans_searched()}});
  LowerBound bound{working_cost(), BoundSource::kWorkingCost, plans_searched()};
  bound.raise(known.bound);
  part.lp_value = std::min(known.lp_value, part.cost);
  // The verifier accepts coherent groups that no code tree describes, and proofs are over code trees only.
  if (exceeds_degree_cap(part, site.basin().degree(pricing::kDestination)) ||
      (has_foreign_groups_ && bound.exceeds(part.cost))) {
    withdraw_proofs(part, working_cost());
    return part;
  }
  part.lp_proven = known.lp_proven;
  part.lower_bound = bound.reported_for(part.cost);
  part.bound_source = bound.source;
  part.max_signals = engine::stated_cap(bound.holds_for);
  return part;
}

}  // namespace hitless::live
