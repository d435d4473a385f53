// All that the engine holds for one destination: its problem, its best solution and bound, and what it has
// learnt. It goes through stages, from the simplest code to the one asked for, each starting from the last.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/schemes/scheme_solver.h"

namespace hitless::engine {

// What one solve found. Its bound and its proofs are for its own stage.
struct StageResult : SolveResult {
  Scheme scheme{};
  bool is_last = false;  // Whether its proofs hold for the scheme asked for.
  LpSolution lp;
  double seconds = 0;
};

// Its parts refer to each other, so it stays where it was made.
class DestinationSolver {
 public:
  // `legs` are as for a DestinationProblem. It starts at 1+1.
  DestinationSolver(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
                    const Options& options, const Interruption& interruption = {},
                    const LegLimits& delays = {});
  DestinationSolver(const DestinationSolver&) = delete;
  DestinationSolver& operator=(const DestinationSolver&) = delete;

  [[nodiscard]] const DestinationProblem& problem() const { return problem_; }
  // At every moment no dearer than 1+1, and with a true bound for the scheme asked for.
  [[nodiscard]] const SolveState& state() const { return state_; }
  // False if 1+1 is the only group here.
  [[nodiscard]] bool needs_search() const { return !schemes_.empty(); }
  // The plans that a proof under this scheme is about: its own, and those of larger schemes, up to the one
  // asked for, that add no groups here.
  [[nodiscard]] PlanClass plans_of(Scheme scheme) const;

  // Starts again from 1+1, with all that has been learnt. Only its sources may have traffic.
  void set_traffic(const Traffic& traffic);
  // Starts again from 1+1 under another scheme, with no stages before it.
  void set_scheme(Scheme scheme);
  // Gives the next solve a group to start from.
  void add_group(const Group& group);
  // For a caller that holds a solution of this cost. The state has none until there is a cheaper one.
  void set_cutoff(double cost);
  // The LP over just the columns that it has.
  [[nodiscard]] LpSolution solve_known_columns(Budget& budget) const;

  // From now on it keeps its pool, basis and pricer between solves, if they fit in `available` bytes.
  void keep_warm_within(std::size_t& available);
  // What those are expected to hold, or 0 if it keeps none.
  [[nodiscard]] std::size_t warm_bytes() const { return keeps_warm_ ? expected_bytes() : 0; }
  [[nodiscard]] bool is_warm() const { return solver_ != nullptr; }

  // It has no stages until this has run without interruption.
  void choose_methods(const Options& options, std::size_t max_memory, const Interruption& interruption);
  [[nodiscard]] std::span<const Stage> stages() const { return stages_; }
  // With `afresh`, a warm solver is replaced, so that it can use more memory.
  StageResult solve(std::size_t stage, SolveLimits limits, bool afresh, const Interruption& interruption);

 private:
  void restart();
  [[nodiscard]] CoveringProblem covering_problem(Scheme scheme) const;
  [[nodiscard]] std::size_t expected_bytes() const;
  void cover(const Stage& stage, const Interruption& interruption, StageResult& result) const;
  void take(const StageResult& result);

  DestinationProblem problem_;
  Scheme scheme_;  // The one asked for.
  Approach approach_;
  std::vector<Scheme> schemes_;  // Of its stages: those that add groups here.
  std::vector<Stage> stages_;
  SolveState state_;
  std::vector<pricing::ColumnPtr> columns_;  // For the next solver to start from.
  bool keeps_warm_ = false;
  std::unique_ptr<CoveringSolver> solver_;
};

}  // namespace hitless::engine
