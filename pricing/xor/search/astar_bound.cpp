#include "pricing/xor/search/astar_bound.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "model/work.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {
namespace {

// The next set that holds `own`.
SignalSet next_with(SignalSet set, SignalSet own) { return (set + 1) | own; }

}  // namespace

void AStarBound::set_charge(int signal, int arc, double charge) {
  const double rise = charge - std::exchange(charges_[signal * arc_count_ + arc], charge);
  const SignalSet own = SignalSet{1} << signal;
  for (SignalSet set = own; rise != 0 && set < sets_; set = next_with(set, own))
    slacks_[arc * sets_ + set] -= rise;
}

// Splits each set's slack equally among its signals, and gives each signal the least of its shares.
void AStarBound::share_slack() {
  for (int arc = 0; arc < arc_count_; ++arc) {
    std::array<double, kMaxRoutedSignals> shares{};
    shares.fill(kInfinity);
    for (SignalSet set = 1; set < sets_; ++set) {
      const double share = slacks_[arc * sets_ + set] / std::popcount(set);
      for (SignalSet rest = set; rest != 0; rest &= rest - 1)
        shares[std::countr_zero(rest)] = std::min(shares[std::countr_zero(rest)], share);
    }
    for (int signal = 0; signal < problem_->signal_count(); ++signal) {
      if (shares[signal] > 0 && shares[signal] < kInfinity)
        set_charge(signal, arc, charges_[signal * arc_count_ + arc] + shares[signal]);
    }
  }
}

// Sets max_charges_, and the distances at those charges. Returns that from the start to the destination.
double AStarBound::take_slack(int signal, bool from_start, double* distance) {
  const SignalSet own = SignalSet{1} << signal;
  for (int arc = 0; arc < arc_count_; ++arc) {
    double slack = kInfinity;
    for (SignalSet set = own; set < sets_; set = next_with(set, own))
      slack = std::min(slack, slacks_[arc * sets_ + set]);
    max_charges_[arc] = charges_[signal * arc_count_ + arc] + std::max(0.0, slack);
  }
  const int start = problem_->starts[signal];
  std::fill_n(distance, problem_->subgraph.vertex_count, kInfinity);
  distance[from_start ? start : 0] = 0;
  for (bool changed = true; std::exchange(changed, false); work_ += work::kChargeSweepArc * arc_count_) {
    for (int i = 0; i < arc_count_; ++i) {
      const int arc = from_start ? arc_count_ - 1 - i : i;
      const auto [behind, ahead] = problem_->subgraph.arcs[arc].ends(from_start);
      const double through = distance[behind] + max_charges_[arc];
      changed = changed || through < distance[ahead];
      distance[ahead] = std::min(distance[ahead], through);
    }
  }
  work_ += arc_count_ * (work::kChargeArc + sets_);
  return distance[from_start ? 0 : start];
}

// Lowers each charge to the difference of the distances at its ends, capped at `least`. Every path still
// costs at least `least`.
void AStarBound::give_back(int signal, bool from_start, const double* distance, double least) {
  for (int arc = 0; arc < arc_count_; ++arc) {
    const auto [behind, ahead] = problem_->subgraph.arcs[arc].ends(from_start);
    if (max_charges_[arc] < kInfinity)
      set_charge(signal, arc,
                 std::max(0.0, std::min(distance[ahead], least) - std::min(distance[behind], least)));
  }
}

double AStarBound::set(const SteinerNetworkProblem& problem, double enough, Budget& budget) {
  problem_ = &problem;
  arc_count_ = static_cast<int>(problem.subgraph.arcs.size());
  sets_ = SignalSet{1} << problem.signal_count();
  slacks_.resize(arc_count_ * sets_);
  for (int arc = 0; arc < arc_count_; ++arc) {
    for (SignalSet set = 1; set < sets_; ++set) slacks_[arc * sets_ + set] = problem.price(set, arc);
  }
  charges_.assign(problem.signal_count() * arc_count_, 0);
  max_charges_.resize(arc_count_);
  to_go_.resize(problem.signal_count() * problem.subgraph.vertex_count);
  work_ = work::kChargeSetUp * problem.signal_count() * std::ssize(slacks_);

  // More signals repay more rounds. In the last they keep all the slack, which tightens the bound at other
  // states.
  double bound = 0;
  for (int round = 0, last = problem.signal_count(); round <= last && bound < enough; ++round) {
    if (round == 0 || round == last) share_slack();
    const bool from_start = round < last && round % 2 == 0;
    bound = 0;
    for (int signal = 0; signal < problem.signal_count() && bound < kInfinity; ++signal) {
      double* const distance = &to_go_[signal * problem.subgraph.vertex_count];
      const double least = take_slack(signal, from_start, distance);
      bound += least;
      if (round < last && least < kInfinity) give_back(signal, from_start, distance, least);
      for (int arc = 0; round == last && arc < arc_count_; ++arc) {
        if (max_charges_[arc] < kInfinity) set_charge(signal, arc, max_charges_[arc]);
      }
    }
  }
  budget.spend(work_);
  return bound;
}

}  // namespace hitless::pricing
