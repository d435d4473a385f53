// The best solution of steiner_network.h in which signals that have joined never part: a Steiner tree. It is
// far quicker to find than the optimum, and often as cheap. By dynamic programming (Dreyfus and Wagner,
// 1971), the signals of a set S reach a vertex either together from a neighbour, or as two parts of S that
// join there.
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
  // The cheapest tree that brings some signals to a vertex, and its last step: an arc, or else a join.
  struct Subtree {
    double cost = 0;
    int arc = -1;
    SignalSet part = 0;
  };

  void trace(const Subgraph& subgraph, SignalSet signals, int vertex, std::vector<StreamMove>& moves) const;

  std::vector<Subtree> subtrees_;
};

}  // namespace hitless::pricing
