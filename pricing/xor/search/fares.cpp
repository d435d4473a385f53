#include "pricing/xor/search/fares.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {
namespace {

// The next set that holds `own`.
TokenSet next_with(TokenSet set, TokenSet own) { return (set + 1) | own; }

}  // namespace

void Fares::set_fare(int token, int lane, double fare) {
  const double rise = fare - std::exchange(fares_[token * lanes_ + lane], fare);
  const TokenSet own = TokenSet{1} << token;
  for (TokenSet set = own; rise != 0 && set < sets_; set = next_with(set, own))
    slacks_[lane * sets_ + set] -= rise;
}

// Each token gets the least of its equal shares.
void Fares::share_slack() {
  for (int lane = 0; lane < lanes_; ++lane) {
    std::array<double, kMaxTokens> shares{};
    shares.fill(kInfinity);
    for (TokenSet set = 1; set < sets_; ++set) {
      const double share = slacks_[lane * sets_ + set] / std::popcount(set);
      for (TokenSet rest = set; rest != 0; rest &= rest - 1)
        shares[std::countr_zero(rest)] = std::min(shares[std::countr_zero(rest)], share);
    }
    for (int token = 0; token < game_->tokens(); ++token) {
      if (shares[token] > 0 && shares[token] < kInfinity)
        set_fare(token, lane, fares_[token * lanes_ + lane] + shares[token]);
    }
  }
}

// Sets most_, and the distances at those fares. Returns the least fare from the start to the destination.
double Fares::take_slack(int token, bool from_start, double* distance) {
  const TokenSet own = TokenSet{1} << token;
  for (int lane = 0; lane < lanes_; ++lane) {
    double slack = kInfinity;
    for (TokenSet set = own; set < sets_; set = next_with(set, own))
      slack = std::min(slack, slacks_[lane * sets_ + set]);
    most_[lane] = fares_[token * lanes_ + lane] + std::max(0.0, slack);
  }
  const int start = game_->starts[token];
  std::fill_n(distance, game_->board.places, kInfinity);
  distance[from_start ? start : 0] = 0;
  for (bool changed = true; std::exchange(changed, false); work_ += 2 * lanes_) {
    for (int i = 0; i < lanes_; ++i) {
      const int lane = from_start ? lanes_ - 1 - i : i;
      const auto [behind, ahead] = game_->board.lanes[lane].ends(from_start);
      const double through = distance[behind] + most_[lane];
      changed = changed || through < distance[ahead];
      distance[ahead] = std::min(distance[ahead], through);
    }
  }
  work_ += lanes_ * (6 + sets_);
  return distance[from_start ? 0 : start];
}

// Fares that follow the distances, as far as `least`, keep every way that dear.
void Fares::give_back(int token, bool from_start, const double* distance, double least) {
  for (int lane = 0; lane < lanes_; ++lane) {
    const auto [behind, ahead] = game_->board.lanes[lane].ends(from_start);
    if (most_[lane] < kInfinity)
      set_fare(token, lane,
               std::max(0.0, std::min(distance[ahead], least) - std::min(distance[behind], least)));
  }
}

double Fares::set(const Game& game, double enough, Budget& budget) {
  game_ = &game;
  lanes_ = static_cast<int>(game.board.lanes.size());
  sets_ = TokenSet{1} << game.tokens();
  slacks_.resize(lanes_ * sets_);
  for (int lane = 0; lane < lanes_; ++lane) {
    for (TokenSet set = 1; set < sets_; ++set) slacks_[lane * sets_ + set] = game.price(set, lane);
  }
  fares_.assign(game.tokens() * lanes_, 0);
  most_.resize(lanes_);
  to_go_.resize(game.tokens() * game.board.places);
  work_ = 3 * game.tokens() * std::ssize(slacks_);

  // More tokens repay more rounds. In the last they keep all the slack, which tightens the other positions.
  double bound = 0;
  for (int round = 0, last = game.tokens(); round <= last && bound < enough; ++round) {
    if (round == 0 || round == last) share_slack();
    const bool from_start = round < last && round % 2 == 0;
    bound = 0;
    for (int token = 0; token < game.tokens() && bound < kInfinity; ++token) {
      double* const distance = &to_go_[token * game.board.places];
      const double least = take_slack(token, from_start, distance);
      bound += least;
      if (round < last && least < kInfinity) give_back(token, from_start, distance, least);
      for (int lane = 0; round == last && lane < lanes_; ++lane) {
        if (most_[lane] < kInfinity) set_fare(token, lane, most_[lane]);
      }
    }
  }
  budget.spend(work_);
  return bound;
}

}  // namespace hitless::pricing
