// The cheapest game of tokens.h in which tokens that have moved together never part. It is far quicker to
// find than the cheapest of all, and often as cheap. The tokens of a set S gather at a place either by a move
// from a neighbouring place, or as two parts of S that each gather there (Dreyfus and Wagner, 1971).
#pragma once

#include <vector>

#include "model/budget.h"
#include "pricing/xor/search/steiner_network.h"

namespace hitless::pricing {

class SteinerTreeHeuristic {
 public:
  // Returns the cost of `moves`, or infinity.
  double solve(const SteinerNetworkProblem& problem, std::vector<StreamMove>& moves, Budget& budget);

 private:
  // The cheapest way to bring some tokens to a place, and its last step, a lane or else a join.
  struct Subtree {
    double cost = 0;
    int arc = -1;
    SignalSet part = 0;
  };

  void trace(const Subgraph& subgraph, SignalSet signals, int vertex, std::vector<StreamMove>& moves) const;

  std::vector<Subtree> subtrees_;
};

}  // namespace hitless::pricing
