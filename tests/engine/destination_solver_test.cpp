#include "engine/schedule/destination_solver.h"

#include <gtest/gtest.h>

#include "engine/bound.h"
#include "tests/support/networks.h"

namespace hitless::engine {
namespace {

// A wheel is narrow, so its proof is forecast to be cheap, but its hub needs many rounds.
TEST(DestinationSolver, AProofThatOutrunsItsForecastLeavesTheCutBound) {
  constexpr int kRim = 16;
  std::vector<std::tuple<int, int, double>> spans;
  std::vector<std::tuple<int, int, Units>> demands;
  for (int i = 1; i <= kRim; ++i) {
    spans.emplace_back(0, i, 20 + i * 7 % 11);
    spans.emplace_back(i, i % kRim + 1, 5 + i * 3 % 7);
    demands.emplace_back(i, 0, 100 + i * 37 % 91);
  }
  const Network wheel = test::make_network(kRim + 1, spans, demands);
  const Decomposition decomposition(wheel);
  DestinationSolver solver(wheel, decomposition.incidence, decomposition.runs[0], {});
  constexpr std::size_t kMemory = std::size_t{1} << 26;
  solver.choose_methods({}, kMemory, {});
  ASSERT_LT(solver.stages()[0].forecast.work, 100 * kMillisecond);
  const double cut_bound = bound_network(wheel, std::nullopt).lower_bound;
  ASSERT_LT(solver.state().bound.value, cut_bound);
  ASSERT_FALSE(solver.solve(0, {.lp = 8 * kMillisecond, .memory = kMemory}, false, {}).state.lp_proven);
  EXPECT_GE(solver.state().bound.value, cut_bound - 1e-6);
  EXPECT_LE(solver.state().bound.value, solver.state().cost);
}

}  // namespace
}  // namespace hitless::engine
