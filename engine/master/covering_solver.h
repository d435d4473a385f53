// Solves a covering problem with any pricer: the pricer's relaxation, column generation, rounding, and the
// integer step. It keeps the pool, the basis and the pricer between solves, since none of them depends on the
// demand.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include "engine/master/column_generation.h"

namespace hitless::engine {

struct SolveLimits {
  bool quick = false;      // Use only the quickest heuristic, and rounding.
  Work lp = 0;             // For the relaxation and column generation.
  Work integer = 0;        // For the integer step, at a gap of 1% or more. It gets less as the gap closes.
  std::size_t memory = 0;  // Bytes.
  double gap = 0;          // The integer step stops this close to the bound, as a share.
};

// How far the solution of one problem has come.
struct SolveState {
  // Empty while `cost` is only a cutoff: that of a solution which the caller holds.
  pricing::ColumnCounts solution;
  double cost = pricing::kInfinity;
  double lp_value = pricing::kInfinity;
  bool lp_proven = false;
  LowerBound bound;  // On every integer solution.
  pricing::Relaxation relaxation;
};

struct SolveResult {
  SolveState state;
  LpStatus lp_status = LpStatus::kCutShort;
  bool cut_short = false;  // Work or memory ran out, so that higher limits could do more.
};

// The master's last solution.
struct LpSolution {
  pricing::PerRow<double> duals;
  std::vector<pricing::ColumnPtr> basis;
};

// Its parts refer to each other, so it stays where it was made.
class CoveringSolver {
 public:
  // The pool starts with the fallback columns and `columns`, and may grow by about `pool_bytes`.
  CoveringSolver(CoveringProblem problem, std::unique_ptr<pricing::Pricer> pricer,
                 std::span<const pricing::ColumnPtr> columns, std::size_t pool_bytes);
  CoveringSolver(const CoveringSolver&) = delete;
  CoveringSolver& operator=(const CoveringSolver&) = delete;

  // The state in the result is no worse than `start`, in cost or in bound.
  [[nodiscard]] SolveResult solve(SolveState start, const SolveLimits& limits,
                                  const Interruption& interruption);
  void set_demand(const RowDemand& demand);

  [[nodiscard]] LpSolution lp_solution() const { return {master_.query().duals, master_.basic_columns()}; }
  // The basis and its nearest rivals, for another solver to start from.
  [[nodiscard]] std::vector<pricing::ColumnPtr> best_columns() const;
  [[nodiscard]] bool has_room() const { return generation_.has_room(); }

 private:
  class Run;

  CoveringProblem problem_;
  std::unique_ptr<pricing::Pricer> pricer_;
  ColumnPool pool_;
  MasterLp master_;
  ColumnGeneration generation_;
  bool is_warm_ = false;  // Whether it has been solved before.
};

}  // namespace hitless::engine
