// The last steps before the engine gives out a plan.
#pragma once

#include <string>
#include <vector>

#include "engine/schemes/scheme_solver.h"
#include "hitless/errors.h"
#include "model/verifier.h"

namespace hitless::engine {

// Adds all that NetworkScheme::solve() leaves out.
inline void complete_plan(const NetworkScheme& scheme, const NetworkProblem& problem, Protection protect,
                          Plan& plan) {
  scheme.complete(problem, plan);
  plan.working_cost = problem.working_cost;
  plan.bridges = problem.decomposition.legs.bridges;
  plan.protect = protect;
  plan.network = problem.network;
}

inline void require_valid(const Plan& plan) {
  const std::vector<std::string> faults = find_faults(plan);
  if (!faults.empty()) throw InternalError("the plan failed verification: " + faults.front());
}

}  // namespace hitless::engine
