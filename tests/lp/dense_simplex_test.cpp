// The dense simplex against the sparse one, through the edits that cutting planes and dives make.
#include "lp/dense_simplex.h"

#include <cmath>
#include <map>

#include <gtest/gtest.h>

#include "lp/simplex.h"
#include "tests/support/random.h"

namespace hitless::lp {
namespace {

class TwoSolvers {
 public:
  TwoSolvers(test::Random& random, int columns)
      : random_(random), problem_(columns_only(random, columns)), dense_(problem_), sparse_(problem_) {}

  void edit() {
    const ColumnId column{random_.between(0, problem_.column_count() - 1)};
    switch (random_.between(0, 7)) {
      case 0:
        return set_cost(column, random_.between(-2, 9));
      case 1:
        return set_bounds(
            column, {1.0 * random_.between(0, 1), random_.one_in(2) ? kInfinity : random_.between(1, 4)});
      case 2:
        return delete_slack_rows();
      case 3:
        return restart();
      default:
        return add_row();
    }
  }

  Status expect_the_same() {
    const Status status = sparse_.solve();
    EXPECT_EQ(dense_.solve(), status);
    if (status != Status::kOptimal) return status;
    std::vector<double> values(problem_.columns.size());
    for (int j = 0; j < problem_.column_count(); ++j) values[j] = dense_.value(ColumnId{j});
    EXPECT_LT(problem_.violation(values), 1e-7);
    EXPECT_NEAR(dense_.objective(), sparse_.objective(), 1e-6);
    EXPECT_NEAR(dual_objective(), sparse_.objective(), 1e-5);
    return status;
  }

 private:
  static Problem columns_only(test::Random& random, int columns) {
    Problem problem;
    for (int j = 0; j < columns; ++j) problem.add_column({1.0 * random.between(0, 9)});
    return problem;
  }

  // The Lagrangian, which meets the optimum only at optimal duals.
  [[nodiscard]] double dual_objective() const {
    const auto least = [](double price, Bounds bounds) {
      return std::abs(price) < 1e-7 ? 0 : price * (price > 0 ? bounds.lower : bounds.upper);
    };
    double sum = 0;
    for (int i = 0; i < problem_.row_count(); ++i) sum += least(dense_.dual(RowId{i}), problem_.rows[i]);
    for (const Column& column : problem_.columns) {
      double price = column.cost;
      for (const auto& [row, value] : column.entries) price -= value * dense_.dual(row);
      sum += least(price, column.bounds);
    }
    return sum;
  }

  void set_cost(ColumnId column, double cost) {
    problem_.columns[index(column)].cost = cost;
    dense_.set_cost(column, cost);
    sparse_.set_cost(column, cost);
  }

  void set_bounds(ColumnId column, Bounds bounds) {
    problem_.columns[index(column)].bounds = bounds;
    dense_.set_bounds(column, bounds);
    sparse_.set_bounds(column, bounds);
  }

  // Many sides are 0, so that vertices are degenerate.
  void add_row() {
    std::vector<Term> terms;
    for (int j = 0; j < problem_.column_count(); ++j) {
      if (random_.one_in(3)) terms.push_back({ColumnId{j}, random_.one_in(4) ? -1.0 : 1.0});
    }
    const double side = random_.between(0, 1) * random_.between(0, 3);
    const Bounds bounds{side, random_.one_in(6) ? side + random_.between(0, 9) : kInfinity};
    problem_.add_row(bounds, terms);
    dense_.add_row(bounds, terms);
    sparse_.add_row(bounds, terms);
  }

  void delete_slack_rows() {
    std::vector<RowId> rows;
    for (int i = 0; i < problem_.row_count(); ++i) {
      if (dense_.basis_status(RowId{i}) == BasisStatus::kBasic && random_.one_in(4)) rows.push_back(RowId{i});
    }
    problem_.delete_rows(rows);
    dense_.delete_rows(rows);
    sparse_ = Simplex(problem_);
  }

  // From any columns and rows, which are seldom a basis.
  void restart() {
    std::vector<ColumnId> columns;
    std::vector<RowId> rows;
    for (int j = 0; j < problem_.column_count(); ++j) {
      if (random_.one_in(2)) columns.push_back(ColumnId{j});
    }
    for (int i = 0; i < problem_.row_count(); ++i) {
      if (random_.one_in(2)) rows.push_back(RowId{i});
    }
    dense_.set_basis(columns, rows);
  }

  test::Random& random_;
  Problem problem_;
  DenseSimplex dense_;
  Simplex sparse_;
};

TEST(DenseSimplex, AgreesWithTheSparseOneAfterEachEdit) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    TwoSolvers solvers(random, random.between(1, 26));
    for (int round = 0; round < 25; ++round) {
      for (int edits = random.between(1, 5); edits > 0; --edits) solvers.edit();
      ++seen[solvers.expect_the_same()];
    }
  }
  EXPECT_GT(seen[Status::kOptimal], 300);
  EXPECT_GT(seen[Status::kInfeasible], 30);
  EXPECT_GT(seen[Status::kUnbounded], 30);
}

TEST(DenseSimplex, StopsAtItsLimitAndGoesOn) {
  Problem problem;
  for (int j = 0; j < 20; ++j) problem.add_column({1.0 + j, {}, false, {{problem.add_row({1}), 1}}});
  DenseSimplex simplex(problem);
  EXPECT_EQ(simplex.solve({.work = 1}), Status::kLimit);
  EXPECT_EQ(simplex.solve({.interrupted = [] { return true; }}), Status::kLimit);
  EXPECT_EQ(simplex.solve(), Status::kOptimal);
  EXPECT_EQ(simplex.objective(), 210);
}

}  // namespace
}  // namespace hitless::lp
