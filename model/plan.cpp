#include "model/plan.h"

#include <algorithm>
#include <array>

#include "model/loads.h"
#include "model/parallel.h"
#include "model/schemes.h"

namespace hitless {

std::string_view name_of(BoundSource source) {
  constexpr std::array<std::string_view, 6> kNames{"unknown", "working_cost", "detours",
                                                   "cuts",    "lp",           "integer_step"};
  return kNames.at(index(source));
}

std::span<const Route> working_routes(const Plan& plan) {
  return plan.cycles ? plan.cycles->routes : std::span<const Route>();
}

std::span<const Route> spare_cycles(const Plan& plan) {
  return plan.cycles ? plan.cycles->cycles : std::span<const Route>();
}

std::span<const TreeGroup> tree_groups(const Plan& plan) {
  return plan.shared ? plan.shared->trees : std::span<const TreeGroup>();
}

std::span<const BackupRoute> backup_routes(const Plan& plan) {
  return plan.shared ? plan.shared->routes : std::span<const BackupRoute>();
}

Structures structures_of(const Plan& plan) {
  if (layout_of(plan) == Layout::kTrees) return {std::ssize(tree_groups(plan)), "tree"};
  if (layout_of(plan) == Layout::kBackups) return {std::ssize(backup_routes(plan)), "backup route"};
  if (plan.cycles) return {std::ssize(plan.cycles->cycles), "cycle"};
  Structures groups{0, "group"};
  for (const DestinationPlan& part : plan.destinations) groups.count += std::ssize(part.groups);
  return groups;
}

bool is_lp_proven(const Plan& plan) {
  if (plan.shared) return plan.shared->lp_proven;
  return (!plan.cycles || plan.cycles->lp_proven) &&
         std::ranges::all_of(plan.destinations, &DestinationPlan::lp_proven);
}

void set_totals(Plan& plan, double working_cost) {
  plan.working_cost = working_cost;
  plan.cost = plan.lower_bound = bridge_cost(plan.network, plan.bridges);
  for (const DestinationPlan& part : plan.destinations) {
    plan.cost += part.cost;
    plan.lower_bound += part.lower_bound;
  }
}

std::size_t chunk_of_destinations(const Plan& plan) {
  std::size_t streams = 0;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) streams += group.streams.size();
  }
  return chunk_for(plan.destinations.size(), streams);
}

}  // namespace hitless
