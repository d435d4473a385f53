// The cheapest game of tokens.h in which tokens that have moved together never part. It is far quicker to
// find than the cheapest of all, and often as cheap. The tokens of a set S gather at a place either by a move
// from a neighbouring place, or as two parts of S that each gather there (Dreyfus and Wagner, 1971).
#pragma once

#include <vector>

#include "model/budget.h"
#include "pricing/xor/search/board.h"

namespace hitless::pricing {

class TokenTrees {
 public:
  // Returns the cost of `moves`, or infinity.
  double play(const Game& game, std::vector<TokenMove>& moves, Budget& budget);

 private:
  // The cheapest way to bring some tokens to a place, and its last step, a lane or else a join.
  struct Gathering {
    double cost = 0;
    int lane = -1;
    TokenSet part = 0;
  };

  void trace(const Board& board, TokenSet tokens, int place, std::vector<TokenMove>& moves) const;

  std::vector<Gathering> gathered_;
};

}  // namespace hitless::pricing
