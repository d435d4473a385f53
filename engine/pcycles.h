// The p-cycle scheme: shortest working routes, and then spare capacity for them. Its bounds and proofs are
// for those routes.
#pragma once

#include "engine/partition.h"
#include "hitless/planning.h"
#include "model/budget.h"

namespace hitless::engine {

// The result is not yet verified, and has no ending.
[[nodiscard]] Result plan_pcycles(Network network, const Partition& partition, const Options& options,
                                  const Interruption& interruption);

}  // namespace hitless::engine
