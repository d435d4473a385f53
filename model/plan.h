// Questions about a plan that have one answer under every layout.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "hitless/plan.h"

namespace hitless {

// Each is empty where the layout has none.
[[nodiscard]] std::span<const Route> working_routes(const Plan& plan);
[[nodiscard]] std::span<const Route> spare_cycles(const Plan& plan);
[[nodiscard]] std::span<const TreeGroup> tree_groups(const Plan& plan);
[[nodiscard]] std::span<const BackupRoute> backup_routes(const Plan& plan);

// The different structures that protect the traffic, such as 12 of "group" or 5 of "cycle".
struct Structures {
  std::int64_t count = 0;
  std::string_view noun;
};
[[nodiscard]] Structures structures_of(const Plan& plan);

// Whether every LP behind the plan is solved over all of its columns.
[[nodiscard]] bool is_lp_proven(const Plan& plan);

// Adds up the bridges and the destinations.
void set_totals(Plan& plan, double working_cost);

// For for_each_index(), in a pass over the groups of each destination.
[[nodiscard]] std::size_t chunk_of_destinations(const Plan& plan);

}  // namespace hitless
