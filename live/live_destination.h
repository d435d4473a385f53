// One destination of a planner: what runs there, the engine's knowledge of it, and what is proved.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "engine/schedule/scheduler.h"
#include "live/installed_groups.h"

namespace hitless::live {

// What is proved about one traffic, whichever groups carry it.
struct Proof {
  double lp_value = 0;
  bool lp_proven = false;
  LowerBound bound;
};

// What a valid plan claims of a destination whose groups cost this much.
[[nodiscard]] Proof proof_in(const DestinationPlan& part, double cost);

// No group earns more than it costs at these, so they bound the cost of any traffic.
struct ProvedDuals {
  pricing::PerVertex<double> values;  // Empty if none are known.
  BoundSource source = BoundSource::kLp;

  [[nodiscard]] double bound(const Traffic& traffic) const;
};

// Where 1+1 is the only group, the bounds on its costs are proved duals. Elsewhere there are none.
[[nodiscard]] ProvedDuals duals_without_codes(const engine::DestinationSolver& solver);

class LiveDestination {
 public:
  // All three must outlive it.
  LiveDestination(const Plan& base_plan, const pricing::Incidence& incidence, const Options& options,
                  NodeId destination);

  // Opens the groups of a valid plan. Its duals are those of an LP over just these groups. `seated` is as for
  // Service::adopt().
  void adopt(std::span<const Group* const> groups, std::span<const Copies> seated, const Traffic& traffic,
             const Interruption& interruption);

  // The engine's solver, set to this traffic. It is made anew unless it already has all of `sources`.
  engine::DestinationSolver& solver_for(const Traffic& traffic, const Traffic& sources,
                                        const Interruption& interruption);
  // From an LP that has just been solved.
  void learn(const engine::LpSolution& lp, const Interruption& interruption);
  [[nodiscard]] engine::DestinationSolver* solver() const { return solver_.get(); }

  [[nodiscard]] DestinationPlan plan() const;
  [[nodiscard]] double working_cost() const;

  InstalledGroups installed;
  std::optional<Proof> proof;  // Until the traffic changes.
  bool settled = false;  // Whether a re-plan that could move traffic has finished, with no change since.
  ProvedDuals proved_duals;

 private:
  void make_solver(const Traffic& sources, const Interruption& interruption);
  [[nodiscard]] PlanClass plans_searched() const;

  const Plan& base_plan_;
  const pricing::Incidence& incidence_;
  const Options& options_;
  std::unique_ptr<engine::DestinationSolver> solver_;
  bool is_hurried_ = false;          // Whether the solver's search for 1+1 was cut short.
  bool has_foreign_groups_ = false;  // Whether a plan brought groups that pricing might not be able to build.
};

}  // namespace hitless::live
