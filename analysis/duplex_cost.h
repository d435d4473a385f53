// What a plan would cost if it were paid for duplex, in its own modules.
#pragma once

#include "model/limits.h"

namespace hitless {

[[nodiscard]] inline double duplex_cost(const Plan& plan) {
  return paid_cost(plan.network, {.duplex = true, .module = plan.limits.module}, link_loads(plan));
}

}  // namespace hitless
