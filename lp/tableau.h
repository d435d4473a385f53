// What the primal and the dual simplex share: the scaled problem in the form
//   minimise c x,  A x = 0,  lower <= x <= upper,
// with a basis and its solution. Row i has a logical variable with column -e_i, which holds its activity.
// Variables are numbered in the order they were added, logical or not, so additions disturb nothing.
//
// Either method may shift the working costs or bounds to get past degeneracy and rounding. The given ones
// are kept beside them, and an answer counts only once they are restored.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>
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

// The way that a variable may move: 1 for up, -1 for down, 0 if it is basic or fixed, or else this.
inline constexpr double kEitherWay = 2;

// What a variable gains by the best move that it may make, if it gains `rate` by moving up.
inline double gain(double way, double rate) {
  const double directed = way * rate;
  const double size = std::abs(rate);
  return way == kEitherWay ? size : directed;
}

// An integer that orders by a score >= 0, to six digits, and then prefers the lower index. The largest of
// many can be found by vector code.
inline std::int64_t ranked(double score, std::int64_t index) {
  return (std::bit_cast<std::int64_t>(score) | 0xFFFF'FFFF) - index;
}
// -1 for a score of zero.
inline int index_of_ranked(std::int64_t rank) {
  return rank >> 32 == 0 ? -1 : static_cast<int>(~rank & 0x7FFF'FFFF);
}

struct Tableau {
  void reserve(int row_room, int variable_room);
  int add_variable(double variable_cost, Bounds variable_bounds, SparseVector column);
  // Its logical variable, which is returned, starts basic.
  int add_row(Bounds row_bounds, SparseVector terms);

  [[nodiscard]] int row_count() const { return static_cast<int>(rows.size()); }
  [[nodiscard]] int variable_count() const { return static_cast<int>(columns.size()); }
  [[nodiscard]] double primal_infeasibility(int j) const {
    return std::max(bounds[j].lower - value[j], value[j] - bounds[j].upper);
  }
  // How fast the objective falls as the variable moves the best way that it may.
  [[nodiscard]] double dual_infeasibility(int j) const { return gain(way[j], -reduced_cost[j]); }
  [[nodiscard]] double objective() const;  // At the given costs.
  [[nodiscard]] bool primal_feasible() const;
  [[nodiscard]] bool dual_feasible() const;

  // Puts a nonbasic variable on the wanted bound, or on another if that one is infinite.
  void rest(int j, BasisStatus wanted);
  void make_basic(int j);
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
  // The same, and the product of inverse_row with the row of B^-1 at each entry of pivot_column.
  void load_column(int j, std::vector<double>& products);
  // inverse_row := row `position` of B^-1, and pivot_row := inverse_row * A.
  void load_row(int position);
  // Whether the loaded row agrees with the loaded column's `pivot`, where they cross.
  [[nodiscard]] bool pivot_is_consistent(int entering, double pivot) const;
  // Moves the loaded variable by `step`, and the basic ones with it.
  void move(int entering, double step);
  // Swaps the loaded column for the loaded row's variable. False if refactor() must come next.
  [[nodiscard]] bool exchange(int position, int entering, double pivot, BasisStatus leaving_status);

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
  std::vector<double> way, value;
  std::vector<double> reduced_cost;  // During a run, only those of nonbasic variables are kept.
  std::vector<double> dual;          // By row, as of the last compute_reduced_costs().
  std::vector<double> edge_weight;   // |row of B^-1|^2 for a basic variable, as far as it is known.
  std::span<const Nonzero> pivot_column, inverse_row;  // In `lu`, and good for one pivot.
  std::vector<double> pivot_row, scratch;
  Lu lu;
  bool factored = false;
  std::int64_t nonzeros = 0, iterations = 0, work = 0, next_poll = 0;
  std::minstd_rand random;
};

}  // namespace hitless::lp
