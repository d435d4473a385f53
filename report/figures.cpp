#include "report/figures.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/backups.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::report {

double Figures::scap() const { return 100 * ratio(cost - baselines.working_cost, baselines.working_cost); }

// Summing the same cost in two orders can differ by rounding, which must not show as a negative saving.
double Figures::saving() const {
  constexpr double kSumRounding = 1e-12;
  const double saved = baselines.pair_cost - cost;
  return baselines.pair_cost > 0 && std::abs(saved) > kSumRounding * cost ? saved / baselines.pair_cost : 0;
}

double Figures::gap() const { return ratio(cost - bound, bound); }

void Figures::write(io::JsonWriter& out) const {
  out.field("cost", cost)
      .field("working_cost", baselines.working_cost)
      .field("aps_cost", baselines.pair_cost);
  out.field("scap", scap()).key("saving");
  (has_saving ? out.value(saving()) : out.null()).field("lower_bound", bound).field("gap", gap());
  out.field("lp_proven", lp_proven);
}

double ratio(double part, double whole) { return whole > 0 ? std::max(0.0, part / whole) : 0; }

Figures total_of(const Result& result) {
  const Plan& plan = result.plan;
  return {plan.cost, plan.lower_bound, result.total, is_lp_proven(plan)};
}

Figures part_of(const Result& result, std::size_t i) {
  const DestinationPlan& part = result.plan.destinations[i];
  return {part.cost, part.lower_bound, result.by_destination[i], part.lp_proven};
}

std::size_t listed_destinations(const Plan& plan) {
  return plan.shared || plan.limits.couples() ? 0 : plan.destinations.size();
}

double mean_connections(const Plan& plan) {
  double copies = 0;
  double connections = 0;
  for (const TreeGroup& group : tree_groups(plan)) {
    copies += static_cast<double>(group.count);
    connections += static_cast<double>(group.count) * static_cast<double>(group.connections.size());
  }
  return ratio(connections, copies);
}

double backup_cost(const Plan& plan) {
  return cost_of(plan.network, spare_loads(plan.network, plan.protect, backup_routes(plan)));
}

Units dedicated_units(const Plan& plan) {
  Units units = 0;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) units += group.count;
  }
  return units;
}

std::optional<ChangeFigures> change_figures(const Revision& revision) {
  if (!revision.change) return std::nullopt;
  ChangeFigures figures{revision.old_cost};
  std::set<NodeId> touched;
  for (const Step& step : revision.change->steps) {
    const Design& design = *(step.after ? step.after : step.before);
    touched.insert(design.destination);
    if (design.tree) touched.insert(design.group.sources.begin(), design.group.sources.end());
    (!step.before ? figures.opened : !step.after ? figures.closed : figures.altered) += step.copies;
  }
  figures.destinations = static_cast<int>(touched.size());
  return figures;
}

NetworkBound::Part total_of(const NetworkBound& bound) {
  const bool exact = std::all_of(bound.destinations.begin(), bound.destinations.end(),
                                 [](const NetworkBound::Part& part) { return part.exact; });
  return {{}, bound.working_cost, bound.lower_bound, 0, exact};
}

void write_uneven(io::JsonWriter& out, const UnevenTraffic& uneven) {
  out.key("rounded_up").begin_object().field("pairs", uneven.pairs).field("units", uneven.units);
  out.field("two_way_aps_cost", uneven.two_way_cost).end();
}

}  // namespace hitless::report
