#include "pricing/search/tokens.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "model/vector_code.h"
#include "pricing/basin.h"

namespace hitless::pricing {
namespace {

constexpr double kMostPositions = 1 << 21;

// One lane, for every position of the other tokens: `rests` each start a run of `run` consecutive ones.
HITLESS_VECTOR_CODE bool relax(double* __restrict from, const double* __restrict to, double price,
                               std::span<const int> rests, int run) {
  std::int64_t changed = 0;
  for (const int rest : rests) {
    for (int i = rest; i < rest + run; ++i) {
      const double through = to[i] + price;
      changed |= through < from[i] ? 1 : 0;
      from[i] = through < from[i] ? through : from[i];
    }
  }
  return changed != 0;
}

}  // namespace

bool TokenGame::is_playable(int places, int tokens) { return std::pow(places, tokens) <= kMostPositions; }

int TokenGame::stride_of(TokenSet tokens) const {
  int stride = 0;
  for (std::size_t i = 0; i < strides_.size(); ++i) stride += (tokens >> i & 1U) != 0 ? strides_[i] : 0;
  return stride;
}

double TokenGame::play(const Board& board, std::span<const int> starts, std::span<const double> prices,
                       std::vector<TokenMove>& moves, Budget& budget) {
  strides_.clear();
  int positions = 1;
  int start = 0;
  for (const int place : starts) {
    strides_.push_back(positions);
    start += place * positions;
    positions *= board.places;
  }
  to_go_.assign(positions, kInfinity);
  to_go_[0] = 0;
  // Backwards in time the fullest streams come first. It ends when a whole turn of the sets changes nothing.
  const TokenSet all = (TokenSet{1} << starts.size()) - 1;
  for (TokenSet tokens = all, quiet = 0; quiet < all; tokens = tokens == 1 ? all : tokens - 1) {
    quiet = spread(tokens, board, &prices[tokens * board.lanes.size()], budget) ? 1 : quiet + 1;
  }
  moves.clear();
  if (to_go_[start] < kInfinity) trace(board, starts, prices, moves);
  return to_go_[start];
}

// Moves of just these tokens, until they gain no more.
bool TokenGame::spread(TokenSet tokens, const Board& board, const double* prices, Budget& budget) {
  int run = 1;
  std::size_t token = 0;
  for (; (tokens >> token & 1U) == 0; ++token) run *= board.places;
  rests_.assign(1, 0);
  for (; token < strides_.size(); ++token) {
    if ((tokens >> token & 1U) != 0) continue;
    for (std::size_t i = 0, count = rests_.size() * (board.places - 1); i < count; ++i)
      rests_.push_back(rests_[i] + strides_[token]);
  }
  const int stride = stride_of(tokens);
  std::vector<int> changed_at(board.places, 0);
  std::vector<int> relaxed_at(board.lanes.size(), -1);
  int clock = 0;
  for (int before = -1; std::exchange(before, clock) != clock;) {
    for (std::size_t i = 0; i < board.lanes.size(); ++i) {
      const auto [from, to] = board.lanes[i];
      if (prices[i] == kInfinity || relaxed_at[i] >= changed_at[to]) continue;
      if (relax(&to_go_[from * stride], &to_go_[to * stride], prices[i], rests_, run))
        changed_at[from] = ++clock;
      relaxed_at[i] = clock;
      budget.spend(8 + std::ssize(rests_) * (2 + run / 3));
    }
  }
  return clock > 0;
}

void TokenGame::trace(const Board& board, std::span<const int> starts, std::span<const double> prices,
                      std::vector<TokenMove>& moves) const {
  std::vector<TokenSet> standing(board.places);
  int position = 0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    standing[starts[i]] |= TokenSet{1} << i;
    position += starts[i] * strides_[i];
  }
  for (int before = 0; position != 0 && std::exchange(before, position) != position;) {
    for (int lane = 0; lane < std::ssize(board.lanes); ++lane) {
      const auto [from, to] = board.lanes[lane];
      for (TokenSet tokens = standing[from]; tokens != 0; tokens = (tokens - 1) & standing[from]) {
        const int next = position + (to - from) * stride_of(tokens);
        if (to_go_[next] + prices[tokens * board.lanes.size() + lane] != to_go_[position] ||
            to_go_[next] >= to_go_[position])
          continue;
        moves.push_back({lane, tokens});
        standing[from] &= ~tokens;
        standing[to] |= tokens;
        position = next;
        break;
      }
    }
  }
  assert(position == 0);
}

double TokenGame::play_as_tree(const Board& board, std::span<const int> starts,
                               std::span<const double> prices, std::vector<TokenMove>& moves,
                               Budget& budget) {
  const TokenSet all = (TokenSet{1} << starts.size()) - 1;
  gathered_.assign((all + 1) * board.places, {kInfinity});
  const auto at = [&](TokenSet tokens, int place) -> Gathering& {
    return gathered_[tokens * board.places + place];
  };
  for (std::size_t i = 0; i < starts.size(); ++i) at(TokenSet{1} << i, starts[i]).cost = 0;
  for (TokenSet tokens = 1; tokens <= all; ++tokens) {
    const TokenSet others = tokens & (tokens - 1);
    for (TokenSet part = others; part != 0; part = (part - 1) & others) {
      for (int place = 0; place < board.places; ++place) {
        const double cost = at(part, place).cost + at(tokens ^ part, place).cost;
        if (cost < at(tokens, place).cost) at(tokens, place) = {cost, -1, part};
      }
    }
    for (bool changed = true; std::exchange(changed, false); budget.spend(3 * std::ssize(board.lanes))) {
      for (int lane = static_cast<int>(board.lanes.size()) - 1; lane >= 0; --lane) {
        const double cost =
            at(tokens, board.lanes[lane].from).cost + prices[tokens * board.lanes.size() + lane];
        if (cost >= at(tokens, board.lanes[lane].to).cost) continue;
        at(tokens, board.lanes[lane].to) = {cost, lane};
        changed = true;
      }
    }
  }
  moves.clear();
  if (at(all, 0).cost < kInfinity) trace_tree(board, all, 0, moves);
  return at(all, 0).cost;
}

void TokenGame::trace_tree(const Board& board, TokenSet tokens, int place,
                           std::vector<TokenMove>& moves) const {
  const Gathering& last = gathered_[tokens * board.places + place];
  if (last.lane >= 0) {
    trace_tree(board, tokens, board.lanes[last.lane].from, moves);
    moves.push_back({last.lane, tokens});
  } else if (last.part != 0) {
    trace_tree(board, last.part, place, moves);
    trace_tree(board, tokens ^ last.part, place, moves);
  }
}

}  // namespace hitless::pricing
