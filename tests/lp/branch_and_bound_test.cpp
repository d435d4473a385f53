#include "lp/branch_and_bound.h"

#include <algorithm>

#include <gtest/gtest.h>

#include "lp/simplex.h"
#include "tests/support/random.h"

namespace hitless::lp {
namespace {

using test::Random;

Problem random_mip(Random& random, bool mixed) {
  Problem problem;
  for (int i = random.between(1, 4); i > 0; --i) {
    const double lower = random.between(-12, 12) / 2.0;
    problem.add_row({lower, random.one_in(2) ? kInfinity : lower + random.between(0, 5)});
  }
  const bool whole_costs = random.one_in(2);
  for (int j = 0; j < 6; ++j) {
    const double lower = random.between(-2, 0);
    Column column{
        whole_costs ? 3 * random.between(-5, 5) : random.real(-9, 9), {lower, lower + 2}, !mixed || j < 4};
    for (int i = 0; i < problem.row_count(); ++i)
      column.entries.push_back({RowId{i}, static_cast<double>(random.between(-7, 7))});
    problem.add_column(column);
  }
  problem.offset = random.between(-3, 3);
  return problem;
}

// Tries every value of each integer column. They come first.
double optimum_by_trial(const Problem& problem, Simplex& simplex, int j = 0) {
  if (j == problem.column_count() || !problem.columns[j].integer) {
    return simplex.solve() == Status::kOptimal ? simplex.objective() : kInfinity;
  }
  double best = kInfinity;
  for (int step = 0; step <= 2; ++step) {
    const double value = problem.columns[j].bounds.lower + step;
    simplex.set_bounds(ColumnId{j}, {value, value});
    best = std::min(best, optimum_by_trial(problem, simplex, j + 1));
  }
  return best;
}

TEST(BranchAndBound, EqualsEnumerationWithOrWithoutCutsAndMemory) {
  int infeasible = 0;
  int branched = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_mip(random, seed % 4 != 0);
    Simplex simplex(problem);
    const double expected = optimum_by_trial(problem, simplex);
    for (const MipOptions& options : {MipOptions{}, MipOptions{.cut_patience = 0, .node_memory = 0}}) {
      const MipResult result = branch_and_bound(problem, options);
      ASSERT_EQ(result.status, expected < kInfinity ? Status::kOptimal : Status::kInfeasible);
      branched += result.nodes > 2 ? 1 : 0;
      if (!result.values) continue;
      EXPECT_NEAR(result.objective, expected, 1e-6);
      EXPECT_NEAR(result.bound, expected, 1e-4);
      EXPECT_LT(problem.violation(*result.values), 1e-6);
    }
    infeasible += expected == kInfinity ? 1 : 0;
  }
  EXPECT_GT(infeasible, 20);
  EXPECT_GT(branched, 200);
}

TEST(BranchAndBound, ItsBoundHoldsUnderAGapACutoffOrALimit) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_mip(random, true);
    Simplex simplex(problem);
    const double optimum = optimum_by_trial(problem, simplex);
    if (optimum == kInfinity) continue;
    const MipResult near = branch_and_bound(problem, {.absolute_gap = 4});
    EXPECT_LE(near.bound, optimum + 1e-6);
    EXPECT_LE(near.objective, near.bound + 4 + 1e-4);
    const MipResult beaten = branch_and_bound(problem, {.cutoff = optimum - 0.5});
    EXPECT_EQ(beaten.status, Status::kInfeasible);
    EXPECT_LE(beaten.bound, optimum + 1e-6);
    EXPECT_LE(branch_and_bound(problem, {.limits = {.work = random.between(0, 20'000)}}).bound,
              optimum + 1e-6);
  }
}

TEST(BranchAndBound, AnUnboundedRelaxationNeedsAnIntegerPoint) {
  Problem problem;
  problem.columns = {{-1, {}, false, {}}, {0, {0, 5}, true, {{RowId{0}, 2}}}};
  problem.rows = {{4, 4}};
  EXPECT_EQ(branch_and_bound(problem).status, Status::kUnbounded);
  problem.rows = {{3, 3}};
  EXPECT_EQ(branch_and_bound(problem).status, Status::kInfeasible);
}

// The relaxation pays the fixed charge at 1e-8, which looks whole.
TEST(BranchAndBound, ANearlyWholeValueTimesAHugeOneIsNotASolution) {
  Problem problem;
  problem.rows = {{-kInfinity, 0}};
  problem.columns = {{1, {1, 5}, false, {{RowId{0}, 1}}}, {100, {0, 1}, true, {{RowId{0}, -1e8}}}};
  const MipResult result = branch_and_bound(problem);
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(result.objective, 101, 1e-6);
}

}  // namespace
}  // namespace hitless::lp
