// What the primal and the dual simplex share: the scaled problem in the form
//   minimise c x,  A x = 0,  lower <= x <= upper,
// with a basis and its solution. Row i has a logical variable with column -e_i, which holds its activity.
// Variables are numbered in the order they were added, logical or not, so additions disturb nothing.
//
// Either method may shift the working costs or bounds to get past degeneracy and rounding. The given ones
// are kept beside them, and an answer counts only once they are restored.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "lp/lu.h"
#include "lp/problem.h"
#include "lp/sparse.h"

namespace hitless::lp {

enum class BasisStatus : std::int8_t { kBasic, kAtLower, kAtUpper, kFree };

// Both apply to the scaled problem.
struct Tolerances {
  double primal = 1e-8;
  double dual = 1e-8;
};

struct Tableau {
  int add_variable(double variable_cost, Bounds variable_bounds, SparseVector column);
  // Its logical variable, which is returned, starts basic.
  int add_row(Bounds row_bounds, const SparseVector& terms);

  [[nodiscard]] int row_count() const { return static_cast<int>(rows.size()); }
  [[nodiscard]] int variable_count() const { return static_cast<int>(columns.size()); }
  [[nodiscard]] bool is_fixed(int j) const { return bounds[j].lower == bounds[j].upper; }
  [[nodiscard]] double primal_infeasibility(int j) const {
    return std::max(bounds[j].lower - value[j], value[j] - bounds[j].upper);
  }
  // How fast the objective falls as the variable moves the best way that it may.
  [[nodiscard]] double dual_infeasibility(int j) const {
    if (basis_status[j] == BasisStatus::kBasic || is_fixed(j)) return 0;
    if (basis_status[j] == BasisStatus::kFree) return std::abs(reduced_cost[j]);
    return basis_status[j] == BasisStatus::kAtLower ? -reduced_cost[j] : reduced_cost[j];
  }
  [[nodiscard]] double objective() const;  // At the given costs.
  [[nodiscard]] bool primal_feasible() const;
  [[nodiscard]] bool dual_feasible() const;

  // Puts a nonbasic variable on the wanted bound, or on another if that one is infinite.
  void rest(int j, BasisStatus wanted);
  void restore_costs();
  void restore_bounds();

  // Factors the basis afresh, with logicals in place of any dependent columns, and recomputes the solution.
  void refactor();
  // Takes in the rows added since, or else clears `factored`.
  void factor_new_rows();
  void compute_values();
  void compute_reduced_costs();
  // Whether the solution satisfies its equations closely enough to be believed without refactoring.
  [[nodiscard]] bool is_accurate();

  // pivot_column := B^-1 a_j.
  void load_column(int j);
  // inverse_row := row `position` of B^-1, and pivot_row := inverse_row * A.
  void load_row(int position);
  // Whether the loaded row and column agree on the entry where they cross.
  [[nodiscard]] bool pivot_is_consistent(int position, int entering) const;
  // Moves the loaded variable by `step`, and the basic ones with it.
  void move(int entering, double step);
  // Swaps the loaded column for the loaded row's variable. False if refactor() must come next.
  [[nodiscard]] bool exchange(int position, int entering, BasisStatus leaving_status);

  // Uniform on [1, 2), from a fixed seed.
  [[nodiscard]] double jitter();
  [[nodiscard]] bool reached(const Limits& limits);

  Tolerances tolerances;
  std::vector<SparseVector> columns, rows;
  std::vector<int> logical;  // By row.
  std::vector<int> basic;    // By position.
  std::vector<double> given_cost, cost;
  std::vector<Bounds> given_bounds, bounds;
  bool costs_shifted = false, bounds_shifted = false;
  std::vector<BasisStatus> basis_status;
  std::vector<double> value, reduced_cost;
  std::vector<double> dual;         // By row, as of the last compute_reduced_costs().
  std::vector<double> edge_weight;  // |row of B^-1|^2 for a basic variable, as far as it is known.
  std::vector<double> pivot_column, inverse_row, pivot_row, scratch;
  Lu lu;
  bool factored = false;
  std::int64_t nonzeros = 0, iterations = 0, work = 0, next_poll = 0;
  std::minstd_rand random;
};

}  // namespace hitless::lp
