// The cheapest routes for one coherent subgroup, where a stream's price on an arc depends on which signals it
// holds.
//
// Such routes need not be a tree: signals may part and join again, or join others. Put a token on each
// signal's source. A move takes any tokens that stand together along one arc, at that stream's price, and the
// game ends with all at the destination. Streams that do not feed each other in a circle can be played in
// order, so the cheapest game is exact whatever the shape (as in Feldman and Ruhl, 2006). There are n^t
// positions for t tokens, less those where a token could never be, or only at too great a cost.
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

// A lane between two rows of a tile.
struct Leap {
  int from = 0;
  int to = 0;
  double price = 0;
};

class TokenGame {
 public:
  // prices[tokens * lanes + lane] is above 0, or infinite where the move is barred.
  // No set pays less than one of its tokens would alone. Some game costs at most `known`.
  // Returns the cheapest game's cost, and its moves if that is finite.
  double play(const Board& board, std::span<const int> starts, std::span<const double> prices, double known,
              std::vector<TokenMove>& moves, Budget& budget);

  // The same, but tokens that have moved together never part. It is far quicker, and mostly as cheap.
  double play_as_tree(const Board& board, std::span<const int> starts, std::span<const double> prices,
                      std::vector<TokenMove>& moves, Budget& budget);

  [[nodiscard]] static bool is_playable(int places, int tokens);

 private:
  // The moves of one set of tokens.
  struct Mover {
    std::vector<int> offsets;  // For each place where they can all be: their part of the position.
    std::vector<int> rests;    // The other tokens' parts.
    std::vector<Leap> leaps;
  };

  [[nodiscard]] int offset_of(TokenSet tokens, int place) const;
  void prepare(Mover& mover, TokenSet tokens, const Board& board, const double* prices) const;
  bool spread(const Mover& mover, Budget& budget);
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
  std::vector<std::vector<int>> offsets_;  // By token and place: its part of the position, or -1.
  std::vector<Mover> movers_;              // By set.
  std::vector<double> to_go_;              // By position.
  std::vector<double> tile_;
};

}  // namespace hitless::pricing
