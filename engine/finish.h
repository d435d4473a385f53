// The last steps before the engine gives out a plan.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/schemes/scheme_solver.h"
#include "hitless/errors.h"
#include "hitless/planning.h"
#include "model/verifier.h"

namespace hitless::engine {

// The network as its plan holds it: with prices only if they apply. Throws InputError if the options ask for
// what it does not have.
[[nodiscard]] Network as_planned(Network network, const Options& options);

// A time limit only ever cuts a search short, as a deadline does, and so becomes one. An exact search keeps
// it, and goes on in growing sweeps until then.
[[nodiscard]] Options with_limit_as_deadline(Options options);

// Building, verifying and writing a plan take time in proportion to its size, which 1+1 foretells.
[[nodiscard]] Work finish_work(const DestinationProblem& problem);
[[nodiscard]] Work finish_work(std::span<const DestinationProblem* const> problems);
// For destinations that are finished in parallel.
[[nodiscard]] Clock::duration finish_time(Work work);

// As plan_network(), which verifies.
[[nodiscard]] Result plan_and_check(Network network, const Options& given, bool verifies);

// Adds all that NetworkScheme::solve() leaves out.
inline void complete_plan(const NetworkScheme& scheme, const NetworkProblem& problem, const Options& options,
                          Plan& plan) {
  scheme.complete(problem, plan);
  plan.working_cost = problem.working_cost;
  plan.bridges = problem.decomposition.legs.bridges;
  plan.protect = options.protect;
  plan.limits = options.limits;
  plan.network = problem.network;
}

inline void require_valid(const Plan& plan) {
  const std::vector<std::string> faults = find_faults(plan);
  if (!faults.empty()) throw InternalError("the plan failed verification: " + faults.front());
}

}  // namespace hitless::engine
