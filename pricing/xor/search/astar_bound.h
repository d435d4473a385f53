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
#include "pricing/xor/search/steiner_network.h"

namespace hitless::pricing {

class AStarBound {
 public:
  // Returns the bound for the starts, which is infinite if a token has no way. It may stop at `enough`, and
  // then to_go() is not set.
  double set(const SteinerNetworkProblem& problem, double enough, Budget& budget);

  // A token's least fare to the destination. No move costs less than it lowers the sum of these.
  [[nodiscard]] double to_go(int signal, int vertex) const {
    return to_go_[signal * problem_->subgraph.vertex_count + vertex];
  }

 private:
  void set_charge(int signal, int arc, double charge);
  void share_slack();
  double take_slack(int signal, bool from_start, double* distance);
  void give_back(int signal, bool from_start, const double* distance, double least);

  const SteinerNetworkProblem* problem_ = nullptr;
  int arc_count_ = 0;
  SignalSet sets_ = 0;
  std::vector<double> slacks_;       // By lane, and then by set.
  std::vector<double> charges_;      // By token, and then by lane.
  std::vector<double> max_charges_;  // By lane: the highest fare that one token could have.
  std::vector<double> to_go_;
  Work work_ = 0;
};

}  // namespace hitless::pricing
