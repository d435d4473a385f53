#include "lp/simplex.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <gtest/gtest.h>

#include "tests/support/random.h"

namespace hitless::lp {
namespace {

using test::Random;

// Around a point, so that the problem is feasible, and often through it, so that it is degenerate.
Bounds bounds_around(Random& random, double point) {
  return {random.one_in(4) ? -kInfinity : point - random.between(0, 2),
          random.one_in(3) ? kInfinity : point + random.between(0, 2)};
}

Problem random_problem(Random& random, int rows, int columns) {
  Problem problem;
  problem.rows.resize(rows);
  std::vector<double> activity(rows);
  for (int j = 0; j < columns; ++j) {
    const double point = random.between(-3, 3);
    Column column{static_cast<double>(random.between(-4, 4)), bounds_around(random, point)};
    for (int i = 0; i < rows; ++i) {
      if (!random.one_in(3)) continue;
      column.entries.push_back({RowId{i}, static_cast<double>(random.between(-4, 4))});
      activity[i] += column.entries.back().value * point;
    }
    problem.add_column(column);
  }
  for (int i = 0; i < rows; ++i) problem.rows[i] = bounds_around(random, activity[i]);
  return problem;
}

void box(Problem& problem, double size) {
  for (Column& column : problem.columns)
    column.bounds = {std::max(column.bounds.lower, -size), std::min(column.bounds.upper, size)};
}

// A price may be positive only at the lower bound, and negative only at the upper.
void expect_complementary(double price, double value, Bounds bounds) {
  if (std::abs(price) > 1e-6) {
    EXPECT_NEAR(value, price > 0 ? bounds.lower : bounds.upper, 1e-6);
  }
}

void expect_optimal(const Problem& problem, const Simplex& simplex) {
  const std::vector<double> values = simplex.values();
  EXPECT_LT(problem.violation(values), 1e-6);
  EXPECT_NEAR(simplex.objective(), problem.objective(values), 1e-6);
  std::vector<double> activity(problem.rows.size());
  for (int j = 0; j < problem.column_count(); ++j) {
    double reduced_cost = problem.columns[j].cost;
    for (const auto& [row, value] : problem.columns[j].entries) {
      reduced_cost -= simplex.dual(row) * value;
      activity[index(row)] += value * values[j];
    }
    EXPECT_NEAR(simplex.reduced_cost(ColumnId{j}), reduced_cost, 1e-6);
    expect_complementary(reduced_cost, values[j], problem.columns[j].bounds);
  }
  for (int i = 0; i < problem.row_count(); ++i)
    expect_complementary(simplex.dual(RowId{i}), activity[i], problem.rows[i]);
}

double boxed_optimum(Problem problem, double size) {
  box(problem, size);
  Simplex simplex(problem);
  EXPECT_EQ(simplex.solve(), Status::kOptimal);
  return simplex.objective();
}

TEST(Simplex, RandomProblemsMeetTheOptimalityConditionsOrAreUnbounded) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int size = seed % 50 == 0 ? 90 : 12;
    const Problem problem = random_problem(random, random.between(0, size), random.between(1, size));
    Simplex simplex(problem);
    const Status status = simplex.solve();
    ++seen[status];
    if (status == Status::kOptimal) {
      expect_optimal(problem, simplex);
    } else {
      ASSERT_EQ(status, Status::kUnbounded);
      EXPECT_LT(boxed_optimum(problem, 2e5), boxed_optimum(problem, 1e5) - 1);
    }
  }
  EXPECT_GT(seen[Status::kOptimal], 300);
  EXPECT_GT(seen[Status::kUnbounded], 100);
}

TEST(Simplex, ARowThatAsksForLessThanTheOptimumIsInfeasible) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = random_problem(random, 8, 10);
    box(problem, 50);
    std::vector<Term> objective;
    objective.reserve(problem.columns.size());
    for (int j = 0; j < problem.column_count(); ++j)
      objective.push_back({ColumnId{j}, problem.columns[j].cost});
    problem.add_row({-kInfinity, boxed_optimum(problem, 50) - 0.01}, objective);
    EXPECT_EQ(Simplex(problem).solve(), Status::kInfeasible);
  }
}

void change_both(Random& random, Problem& problem, Simplex& simplex) {
  const int kind = random.between(0, 3);
  const ColumnId column{random.between(0, problem.column_count() - 1)};
  const RowId row{random.between(0, problem.row_count() - 1)};
  const double shift = random.between(-1, 1);
  if (kind == 0) {
    const Column added{random.real(-4, 4), {0, 9}, false, {{row, random.real(-3, 3)}}};
    EXPECT_EQ(simplex.add_column(added), problem.add_column(added));
  } else if (kind == 1) {
    const std::vector<Term> terms{{column, 2}, {ColumnId{(index(column) + 1) % problem.column_count()}, -1}};
    const Bounds bounds{-kInfinity, 2 * simplex.value(column) - simplex.value(terms[1].column) + shift};
    EXPECT_EQ(simplex.add_row(bounds, terms), problem.add_row(bounds, terms));
  } else if (kind == 2) {
    simplex.set_bounds(column, problem.columns[index(column)].bounds = {simplex.value(column) + shift, 60});
  } else {
    simplex.set_bounds(row, problem.rows[index(row)] = bounds_around(random, simplex.activity(row) + shift));
  }
}

TEST(Simplex, WarmStartsAgreeWithColdOnesInFewerPivots) {
  std::int64_t warm_pivots = 0;
  std::int64_t cold_pivots = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = random_problem(random, 12, 20);
    box(problem, 50);
    Simplex warm(problem);
    Status status = warm.solve();
    warm_pivots -= warm.iterations();
    for (int change = 0; change < 12 && status == Status::kOptimal; ++change) {
      change_both(random, problem, warm);
      Simplex cold(problem);
      status = cold.solve();
      ASSERT_EQ(warm.solve(), status);
      if (status == Status::kOptimal) expect_optimal(problem, warm);
      cold_pivots += cold.iterations();
    }
    warm_pivots += warm.iterations();
  }
  EXPECT_LT(5 * warm_pivots, cold_pivots);
}

TEST(Simplex, RowsAndColumnsOfAnyScaleGiveTheSameOptimum) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = random_problem(random, 8, 10);
    box(problem, 50);
    const double expected = boxed_optimum(problem, 50);
    std::vector<double> row_scale;
    for (Bounds& row : problem.rows) {
      row_scale.push_back(std::pow(10, random.between(-3, 3)));
      row = {row.lower * row_scale.back(), row.upper * row_scale.back()};
    }
    for (Column& column : problem.columns) {
      const double scale = std::pow(10, random.between(-2, 2));
      column.cost *= scale;
      column.bounds = {column.bounds.lower / scale, column.bounds.upper / scale};
      for (Entry& entry : column.entries) entry.value *= scale * row_scale[index(entry.row)];
    }
    EXPECT_NEAR(boxed_optimum(problem, 1e9), expected, 1e-5);
  }
}

// Beale (1955): the textbook rules go round this one for ever.
TEST(Simplex, DoesNotCycleOnBealesExample) {
  Problem problem;
  problem.rows = {{-kInfinity, 0}, {-kInfinity, 0}, {-kInfinity, 1}};
  problem.columns = {{-0.75, {}, false, {{RowId{0}, 0.25}, {RowId{1}, 0.5}}},
                     {150, {}, false, {{RowId{0}, -60}, {RowId{1}, -90}}},
                     {-0.02, {}, false, {{RowId{0}, -0.04}, {RowId{1}, -0.02}, {RowId{2}, 1}}},
                     {6, {}, false, {{RowId{0}, 9}, {RowId{1}, 3}}}};
  Simplex simplex(problem);
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  EXPECT_NEAR(simplex.objective(), -0.05, 1e-9);
}

// Every row passes through the origin, where the primal method starts, so it stalls until its guard acts.
TEST(Simplex, LeavesAVertexWhereEverythingTies) {
  Random random(1);
  Problem problem;
  problem.rows.assign(150, {-kInfinity, 0});
  for (int j = 0; j < 150; ++j) {
    Column column{-1, {0, 1}};
    for (int i = 0; i < problem.row_count(); ++i) {
      if (random.one_in(8)) column.entries.push_back({RowId{i}, random.one_in(2) ? 1.0 : -1.0});
    }
    problem.add_column(column);
  }
  Simplex simplex(problem);
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  expect_optimal(problem, simplex);
}

TEST(Simplex, MendsASingularBasis) {
  Problem problem;
  problem.rows = {{2, kInfinity}, {3, kInfinity}};
  problem.columns = {{3, {}, false, {{RowId{0}, 1}, {RowId{1}, 1}}},
                     {5, {}, false, {{RowId{0}, 2}, {RowId{1}, 2}}}};
  Simplex simplex(problem);
  simplex.set_basis(std::vector{ColumnId{0}, ColumnId{1}}, {});
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  EXPECT_NEAR(simplex.objective(), 7.5, 1e-9);
}

TEST(Simplex, StopsAtALimitAndGoesOnFromThere) {
  Random random(3);
  Problem problem = random_problem(random, 60, 80);
  box(problem, 50);
  Simplex simplex(problem);
  EXPECT_EQ(simplex.solve({.interrupted = [] { return true; }}), Status::kLimit);
  EXPECT_EQ(simplex.solve({.work = 50'000}), Status::kLimit);
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  expect_optimal(problem, simplex);
}

TEST(Simplex, DeletingSlackRowsAndIdleColumnsKeepsTheOptimalBasis) {
  Problem problem{{{1, kInfinity}, {600, kInfinity}, {4, kInfinity}}};
  problem.add_column({9, {}, false, {{RowId{1}, 100}}});
  problem.add_column({2, {}, false, {{RowId{0}, 1}, {RowId{1}, 100}}});
  problem.add_column({3, {}, false, {{RowId{2}, 0.5}}});
  Simplex simplex(problem);
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  const std::int64_t pivots = simplex.iterations();
  simplex.delete_rows(std::vector{RowId{0}});
  simplex.keep_columns(std::vector{ColumnId{2}, ColumnId{1}});
  ASSERT_EQ(simplex.solve(), Status::kOptimal);
  EXPECT_EQ(simplex.iterations(), pivots);
  EXPECT_EQ(simplex.values(), (std::vector<double>{8, 6}));
  EXPECT_DOUBLE_EQ(simplex.dual(RowId{1}), 6);
}

TEST(Simplex, RowsAddedAFewAtATimeToALargeBasisGiveTheColdOptimum) {
  test::Random random(1);
  constexpr int kColumns = 60;
  Problem problem;
  for (int j = 0; j < kColumns; ++j) problem.add_column({random.real(1, 9)});
  Simplex warm(problem);
  for (int row = 1; row <= 200; ++row) {
    std::vector<Term> terms;
    for (int j = row % 7; j < kColumns; j += random.between(5, 25))
      terms.push_back({ColumnId{j}, random.real(1, 3)});
    const Bounds bounds{random.real(1, 2) * row};
    problem.add_row(bounds, terms);
    warm.add_row(bounds, terms);
    if (row % 4 != 0) continue;
    Simplex cold(problem);
    ASSERT_EQ(warm.solve(), Status::kOptimal);
    ASSERT_EQ(cold.solve(), Status::kOptimal);
    EXPECT_NEAR(warm.objective(), cold.objective(), 1e-6);
  }
}

std::vector<double> dense_of(std::span<const Nonzero> sparse, int size) {
  std::vector<double> dense(size);
  add_multiple(dense, 1, sparse);
  return dense;
}

// A basis whose factors are updated, and checked against the columns themselves.
struct UpdatedBasis {
  void add_row(Random& random) {
    SparseVector row;
    for (int position = 0; position < lu.size(); ++position) {
      if (!random.one_in(5)) continue;
      row.push_back({position, random.real(-1, 1)});
      columns[basic[position]].push_back({lu.size(), row.back().value});
    }
    basic.push_back(static_cast<int>(columns.size()));
    columns.push_back({{lu.size(), -1}});
    lu.append_row(row);
  }

  void exchange(Random& random) {
    SparseVector column{{random.between(0, lu.size() - 1), 1}};
    for (int i = 0; i < lu.size(); ++i) {
      if (i != column[0].index && random.one_in(6)) column.push_back({i, random.real(-1, 1)});
    }
    const Nonzero pivot =
        std::ranges::max(lu.solve_entering(column), {}, [](Nonzero entry) { return std::abs(entry.value); });
    const std::span<const Nonzero> row = lu.solve_leaving(pivot.index);
    const std::vector<double> dense_row = dense_of(row, lu.size());
    for (int position = 0; position < lu.size(); ++position)
      EXPECT_NEAR(dot(columns[basic[position]], dense_row), position == pivot.index ? 1 : 0, 1e-8);

    std::vector<double> products;
    const std::span<const Nonzero> solved = lu.solve_entering(column, row, products);
    std::vector<double> expected = dense_row;
    lu.solve(expected);
    std::vector<double> residual = dense_of(column, lu.size());
    for (std::size_t k = 0; k < solved.size(); ++k) {
      add_multiple(residual, -solved[k].value, columns[basic[solved[k].index]]);
      EXPECT_NEAR(products[k], expected[solved[k].index], 1e-8);
    }
    for (const double error : residual) EXPECT_NEAR(error, 0, 1e-8);

    basic[pivot.index] = static_cast<int>(columns.size());
    columns.push_back(column);
    EXPECT_TRUE(lu.replace(pivot.index, pivot.value));
  }

  std::vector<SparseVector> columns{{{0, 2}}};
  std::vector<int> basic{0};
  Lu lu;
};

TEST(Simplex, FactorsStayTrueThroughExchangesAndNewRows) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    UpdatedBasis basis;
    for (int step = 0; step < 150; ++step) {
      if (step % 50 == 0) basis.lu.factor(basis.columns, basis.basic);
      if (random.one_in(4)) basis.add_row(random);
      basis.exchange(random);
    }
  }
}

}  // namespace
}  // namespace hitless::lp
