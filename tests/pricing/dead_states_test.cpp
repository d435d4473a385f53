#include "pricing/xor/diagram/dead_states.h"

#include <algorithm>
#include <functional>

#include <gtest/gtest.h>

#include "tests/support/random.h"

namespace hitless::pricing {
namespace {

// Over all paths, the sum of the product of their effects' odd codes, modulo 2^64.
std::uint64_t sum_over_paths(const Diagram& diagram, std::size_t final_states) {
  std::vector<std::uint64_t> after(final_states, 1);
  for (auto layer = diagram.layers.rbegin(); layer != diagram.layers.rend(); ++layer) {
    std::vector<std::uint64_t> sums(layer->state_count());
    for (std::size_t state = 0; state < sums.size(); ++state) {
      for (const Move move : layer->moves_from(state))
        sums[state] += (2 * move.effect() + 1) * after.at(move.state());
    }
    after = std::move(sums);
  }
  return after.at(0);
}

TEST(DeadStates, EveryPathSurvivesAndEveryStateLeftHasAMove) {
  const std::vector widths{1, 4096, 20'000, 4097, 8192, 3};
  for (int seed = 0; seed < 5; ++seed) {
    test::Random random(seed);
    Diagram diagram;
    for (std::size_t i = 0; i + 1 < widths.size(); ++i) {
      Layer& layer = diagram.layers.emplace_back();
      for (int state = 0; state < widths[i]; ++state) {
        const int most = state > 5000 && state < 15'000 ? 0 : 3;  // So that a whole block dies.
        for (int left = i == 0 ? 20'000 : random.between(0, most); left > 0; --left)
          layer.moves.emplace_back(random.between(0, widths[i + 1] - 1), random.between(0, 255));
        layer.first_move.push_back(static_cast<std::uint32_t>(layer.moves.size()));
      }
    }
    const std::uint64_t before = sum_over_paths(diagram, widths.back());
    ASSERT_NE(before, 0U);
    Budget budget;
    ASSERT_TRUE(remove_dead_states(diagram, widths.back(), budget));
    EXPECT_EQ(sum_over_paths(diagram, 1), before);
    for (const Layer& layer : diagram.layers) {
      EXPECT_EQ(std::adjacent_find(layer.first_move.begin(), layer.first_move.end(), std::greater_equal()),
                layer.first_move.end());
    }
  }
}

}  // namespace
}  // namespace hitless::pricing
