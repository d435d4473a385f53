// The cheapest routes for one coherent subgroup, where a stream's price on an arc depends on which signals it
// holds.
//
// Such routes need not be a tree: signals may part and join again, or join others. Put a token on each
// signal's source. A move takes any tokens that stand together along one arc, at that stream's price, and the
// game ends with all at the destination. Streams that do not feed each other in a circle can be played in
// order, so the cheapest game is exact whatever the shape (as in Feldman and Ruhl, 2006). There are n^t
// positions for t tokens.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/budget.h"

namespace hitless::pricing {

// A small graph. Place 0 is the destination, and lower places are nearer to it.
struct Board {
  struct Lane {
    int from = 0;
    int to = 0;
  };
  int places = 0;
  std::vector<Lane> lanes;
};

using TokenSet = std::uint32_t;

struct TokenMove {
  int lane = 0;
  TokenSet tokens = 0;
};

class TokenGame {
 public:
  // prices[tokens * lanes + lane] is above 0, or infinite where the move is barred.
  // Returns the cheapest game's cost, and its moves if that is finite.
  double play(const Board& board, std::span<const int> starts, std::span<const double> prices,
              std::vector<TokenMove>& moves, Budget& budget);

  // The same, but tokens that have moved together never part. It is far quicker, and mostly as cheap.
  double play_as_tree(const Board& board, std::span<const int> starts, std::span<const double> prices,
                      std::vector<TokenMove>& moves, Budget& budget);

  [[nodiscard]] static bool is_playable(int places, int tokens);

 private:
  [[nodiscard]] int stride_of(TokenSet tokens) const;
  bool spread(TokenSet tokens, const Board& board, const double* prices, Budget& budget);
  void trace(const Board& board, std::span<const int> starts, std::span<const double> prices,
             std::vector<TokenMove>& moves) const;

  void trace_tree(const Board& board, TokenSet tokens, int place, std::vector<TokenMove>& moves) const;

  // For a tree: the cheapest way to bring some tokens to a place, and its last step, a lane or else a join.
  struct Gathering {
    double cost = 0;
    int lane = -1;
    TokenSet part = 0;
  };

  std::vector<Gathering> gathered_;
  std::vector<int> strides_;
  std::vector<double> to_go_;  // By position.
  std::vector<int> rests_;     // The positions of the tokens that a move leaves.
};

}  // namespace hitless::pricing
