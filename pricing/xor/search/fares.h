// A bound on what is left of a game of tokens.h, from any position.
//
// Charge token i a fare w_i(l) on lane l, so that no set S pays more in all than its price p(S, l), and call
// the rest of the price its slack. A game costs at least the fares of its tokens' ways, and so at least the
// sum of their least fares to the destination. The fares are raised for one token at a time: it takes all the
// slack that it can, and gives back what its least fare does not need. What it needs is measured from its
// start and from the destination in turn, since each frees lanes that the other holds.
#pragma once

#include <span>
#include <vector>

#include "model/budget.h"
#include "pricing/xor/search/board.h"

namespace hitless::pricing {

class Fares {
 public:
  // Returns the bound for the starts, which is infinite if a token has no way. It may stop at `enough`, and
  // then to_go() is not set.
  double set(const Game& game, double enough, Budget& budget);

  // A token's least fare to the destination. No move costs less than it lowers the sum of these.
  [[nodiscard]] double to_go(int token, int place) const {
    return to_go_[token * game_->board.places + place];
  }

 private:
  void set_fare(int token, int lane, double fare);
  void share_slack();
  double take_slack(int token, bool from_start, double* distance);
  void give_back(int token, bool from_start, const double* distance, double least);

  const Game* game_ = nullptr;
  int lanes_ = 0;
  TokenSet sets_ = 0;
  std::vector<double> slacks_;  // By lane, and then by set.
  std::vector<double> fares_;   // By token, and then by lane.
  std::vector<double> most_;    // By lane: the highest fare that one token could have.
  std::vector<double> to_go_;
  Work work_ = 0;
};

}  // namespace hitless::pricing
