#include "pricing/xor/search/tokens.h"

#include <array>
#include <set>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "pricing/graph/destination_graph.h"
#include "pricing/xor/search/token_trees.h"
#include "tests/support/random.h"

namespace hitless::pricing {
namespace {

// Moves the tokens, unless one of them is not at the lane's start.
bool make_move(const Game& game, TokenMove move, std::vector<int>& places) {
  const Board::Lane lane = game.board.lanes[move.lane];
  for (int token = 0; token < game.tokens(); ++token) {
    if ((move.tokens >> token & 1U) != 0 && std::exchange(places[token], lane.to) != lane.from) return false;
  }
  return true;
}

// Dijkstra's method over every position.
double cheapest_game(const Game& game) {
  std::set<std::pair<double, std::vector<int>>> open{{0, {game.starts.begin(), game.starts.end()}}};
  std::set<std::vector<int>> done;
  while (!open.empty()) {
    const auto [cost, places] = open.extract(open.begin()).value();
    if (places == std::vector<int>(game.tokens(), 0)) return cost;
    if (!done.insert(places).second) continue;
    for (TokenSet set = 1; set < 1U << game.tokens(); ++set) {
      for (int lane = 0; lane < std::ssize(game.board.lanes); ++lane) {
        std::vector<int> next = places;
        if (make_move(game, {lane, set}, next)) open.emplace(cost + game.price(set, lane), std::move(next));
      }
    }
  }
  return kInfinity;
}

double replay(const Game& game, const std::vector<TokenMove>& moves) {
  std::vector<int> places(game.starts.begin(), game.starts.end());
  double cost = 0;
  for (const TokenMove move : moves) {
    EXPECT_TRUE(make_move(game, move, places));
    cost += game.price(move.tokens, move.lane);
  }
  EXPECT_THAT(places, testing::Each(0));
  return cost;
}

// Signals a and b travel together to 3 and part there: b to join c at 4, and a to go on alone. No series of
// islands does this.
TEST(Tokens, ASignalMayLeaveOneStreamForAnother) {
  const Board shared{6, {{1, 2}, {2, 3}, {3, 4}, {3, 0}, {5, 4}, {4, 0}}};
  const std::array<TokenSet, 6> allowed{0b001, 0b011, 0b010, 0b001, 0b100, 0b110};
  std::vector<double> prices(8 * allowed.size(), kInfinity);
  for (std::size_t lane = 0; lane < allowed.size(); ++lane)
    prices[allowed.at(lane) * allowed.size() + lane] = 1;
  const std::array starts{1, 2, 5};
  const Game game{shared, starts, prices};
  std::vector<TokenMove> moves;
  Budget budget;
  EXPECT_EQ(TokenTrees().play(game, moves, budget), kInfinity);
  EXPECT_NEAR(TokenSearch().play(game, kInfinity, moves, budget), 6, 1e-9);
  EXPECT_EQ(replay(game, moves), 6);
}

TEST(Tokens, TheSearchFindsTheCheapestGameOrBoundsIt) {
  TokenSearch search;
  int beats_trees = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    Board board{random.between(3, 6), {}};
    for (int i = 0; i < 3 * board.places; ++i) {
      const int from = random.between(1, board.places - 1);
      board.lanes.push_back({from, (from + random.between(1, board.places - 1)) % board.places});
    }
    std::vector<int> starts(random.between(1, 4));
    for (int& start : starts) start = random.between(1, board.places - 1);
    std::vector<double> prices(board.lanes.size() << starts.size());
    for (double& price : prices) price = random.one_in(4) ? kInfinity : random.between(1, 9);
    const Game game{board, starts, prices};
    const double least = cheapest_game(game);

    std::vector<TokenMove> moves;
    Budget budget;
    const double found = search.play(game, kInfinity, moves, budget);
    if (least == kInfinity) {
      EXPECT_EQ(found, kInfinity);
      continue;
    }
    EXPECT_NEAR(found, least, 1e-9);
    EXPECT_EQ(replay(game, moves), least);
    const double most = least - random.between(0, 3) - 0.5;
    EXPECT_THAT(search.play(game, most, moves, budget),
                testing::AllOf(testing::Ge(most), testing::Le(least + 1e-9)));
    Budget none(0);
    EXPECT_LE(search.play(game, kInfinity, moves, none), least + 1e-9);
    const double tree = TokenTrees().play(game, moves, budget);
    EXPECT_GE(tree, least);
    beats_trees += tree > least ? 1 : 0;
  }
  EXPECT_GT(beats_trees, 20);
}

}  // namespace
}  // namespace hitless::pricing
