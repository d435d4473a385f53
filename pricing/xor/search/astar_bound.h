// The A* bound for steiner_network_search.h: a lower bound on the cost still to pay, from any state.
//
// Charge signal i an amount w_i(a) on arc a, so that the charges of a set S add up to at most its price p(S,
// a), and call the rest of that price its slack. Any solution costs at least the charges along its signals'
// paths, and so at least the sum of their shortest distances to the destination under those charges.
//
// The charges are raised by dual ascent, one signal at a time: it takes all the slack that it can, and gives
// back what its shortest distance does not need. That need is measured from its start and from the
// destination in turn, since each frees arcs that the other holds.
#pragma once

#include <span>
#include <vector>

#include "model/budget.h"
#include "pricing/xor/search/steiner_network.h"

namespace hitless::pricing {

class AStarBound {
 public:
  // Returns the bound for the starts, which is infinite if a signal has no path. It may stop once the bound
  // reaches `enough`, and then to_go() is not set.
  double set(const SteinerNetworkProblem& problem, double enough, Budget& budget);

  // A signal's distance to the destination at its charges. No move lowers the sum of these by more than it
  // costs.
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
  std::vector<double> slacks_;       // By arc, and then by set.
  std::vector<double> charges_;      // By signal, and then by arc.
  std::vector<double> max_charges_;  // By arc: the most that the current signal could be charged.
  std::vector<double> to_go_;
  Work work_ = 0;
};

}  // namespace hitless::pricing
