#include "engine/attempt.h"

#include <gtest/gtest.h>

#include "engine/bound.h"
#include "tests/support/networks.h"

namespace hitless::engine {
namespace {

// A wheel is narrow, so its proof is forecast to be cheap, but its hub needs many rounds.
TEST(Attempt, AProofThatOutrunsItsForecastLeavesTheCutBound) {
  constexpr int kRim = 16;
  std::vector<std::tuple<int, int, double>> spans;
  std::vector<std::tuple<int, int, Units>> demands;
  for (int i = 1; i <= kRim; ++i) {
    spans.emplace_back(0, i, 20 + i * 7 % 11);
    spans.emplace_back(i, i % kRim + 1, 5 + i * 3 % 7);
    demands.emplace_back(i, 0, 100 + i * 37 % 91);
  }
  const Network wheel = test::make_network(kRim + 1, spans, demands);
  const Instance instance = test::instance_of(wheel);
  constexpr std::size_t kMemory = std::size_t{1} << 26;
  Budget budget(kUnlimited, {});
  const pricing::MethodChoice methods(instance.basin, instance.scope(Scheme::kSdc), pricing::Method::kAuto,
                                      kMemory, budget);
  ASSERT_LT(methods.work(), 100 * kMillisecond);
  Standing standing(instance);
  const double cut_bound = bound_network(wheel, std::nullopt).lower_bound;
  ASSERT_LT(standing.bound.value, cut_bound);
  Workspace workspace(instance, methods, standing, kMemory);
  Attempt(instance, methods, standing, workspace, 0, {false, 8 * kMillisecond, 0, kMemory}, {}).run();
  ASSERT_FALSE(standing.stage_proven);
  EXPECT_GE(standing.bound.value, cut_bound - 1e-6);
  EXPECT_LE(standing.bound.value, standing.cost);
}

}  // namespace
}  // namespace hitless::engine
