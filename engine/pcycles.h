// The p-cycle scheme: shortest working routes, and then spare capacity for them. Its bounds and proofs are
// for those routes.
#pragma once

#include <span>

#include "engine/partition.h"
#include "engine/standing.h"
#include "hitless/planning.h"
#include "model/budget.h"

namespace hitless::engine {

struct SpareCapacity {
  CyclePlan cycles;  // With no routes.
  double cost = 0;
  double lower_bound = 0;
};

// For the shortest paths of these destinations. The cycles are verified.
[[nodiscard]] SpareCapacity plan_spare(const Network& network, const Partition& partition,
                                       std::span<const Instance* const> destinations, const Options& options,
                                       const Interruption& interruption);

// The result is not yet verified, and has no ending.
[[nodiscard]] Result plan_pcycles(Network network, const Partition& partition, const Options& options,
                                  const Interruption& interruption);

}  // namespace hitless::engine
