#include "pricing/search/tokens.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "model/vector_code.h"
#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

constexpr double kMostPositions = 1 << 21;
constexpr int kNowhere = -1;
constexpr int kTileWidth = 8;  // Positions of the other tokens that are worked on at once.

using TileRow =
    double __attribute__((vector_size(kTileWidth * sizeof(double)), aligned(sizeof(double)), may_alias));

// Bellman and Ford's method on each column of the tile. Returns the number of sweeps, of which the last
// changed nothing.
HITLESS_VECTOR_CODE int relax_tile(double* tile, std::span<const Leap> leaps) {
  auto* const rows = reinterpret_cast<TileRow*>(tile);
  for (int sweep = 1;; ++sweep) {
    TileRow gained{};
    for (const auto& [from, to, price] : leaps) {
      const TileRow through = rows[to] + price;
      const TileRow old = rows[from];
      gained = through < old ? price + TileRow{} : gained;
      rows[from] = through < old ? through : old;
    }
    double any = 0;
    for (int i = 0; i < kTileWidth; ++i) any += gained[i];
    if (any == 0) return sweep;
  }
}

// The places on some way from `start` to the destination that costs no more than `most`.
std::vector<bool> places_within(const Board& board, int start, const double* prices, double most) {
  std::vector<double> before(board.places, kInfinity);
  std::vector<double> after(board.places, kInfinity);
  before[start] = after[0] = 0;
  const auto lower = [](double& label, double offered) {
    return offered < label ? (label = offered, true) : false;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t i = 0, last = board.lanes.size() - 1; i < board.lanes.size(); ++i) {
      changed = lower(after[board.lanes[i].from], after[board.lanes[i].to] + prices[i]) || changed;
      changed =
          lower(before[board.lanes[last - i].to], before[board.lanes[last - i].from] + prices[last - i]) ||
          changed;
    }
  }
  std::vector<bool> within(board.places);
  for (int place = 0; place < board.places; ++place)
    within[place] = before[place] + after[place] < most * (1 + kTolerance);
  return within;
}

}  // namespace

bool TokenGame::is_playable(int places, int tokens) { return std::pow(places, tokens) <= kMostPositions; }

int TokenGame::offset_of(TokenSet tokens, int place) const {
  int offset = 0;
  for (; tokens != 0; tokens &= tokens - 1) {
    const int own = offsets_[std::countr_zero(tokens)][place];
    if (own == kNowhere) return kNowhere;
    offset += own;
  }
  return offset;
}

double TokenGame::play(const Board& board, std::span<const int> starts, std::span<const double> prices,
                       double known, std::vector<TokenMove>& moves, Budget& budget) {
  moves.clear();
  offsets_.assign(starts.size(), std::vector<int>(board.places, kNowhere));
  int positions = 1;
  int start = 0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const std::vector<bool> within =
        places_within(board, starts[i], &prices[(std::size_t{1} << i) * board.lanes.size()], known);
    if (!within[starts[i]]) return kInfinity;
    int count = 0;
    for (int place = 0; place < board.places; ++place)
      offsets_[i][place] = within[place] ? positions * count++ : kNowhere;
    start += offsets_[i][starts[i]];
    positions *= count;
  }
  to_go_.assign(positions, kInfinity);
  to_go_[0] = 0;
  const TokenSet all = (TokenSet{1} << starts.size()) - 1;
  movers_.resize(std::max<std::size_t>(movers_.size(), all + 1));
  for (TokenSet tokens = 1; tokens <= all; ++tokens)
    prepare(movers_[tokens], tokens, board, &prices[tokens * board.lanes.size()]);
  budget.spend(positions + 8 * std::ssize(prices));
  // Backwards in time the fullest streams come first. It ends when a whole turn of the sets changes nothing.
  for (TokenSet tokens = all, quiet = 0; quiet < all; tokens = tokens == 1 ? all : tokens - 1)
    quiet = spread(movers_[tokens], budget) ? 1 : quiet + 1;
  assert(to_go_[start] <= known * (1 + kTolerance));
  if (to_go_[start] < kInfinity) trace(board, starts, prices, moves);
  return to_go_[start];
}

void TokenGame::prepare(Mover& mover, TokenSet tokens, const Board& board, const double* prices) const {
  boost::container::small_vector<int, 64> rows;
  mover.offsets.clear();
  for (int place = 0; place < board.places; ++place) {
    const int offset = offset_of(tokens, place);
    rows.push_back(offset == kNowhere ? kNowhere : static_cast<int>(mover.offsets.size()));
    if (offset != kNowhere) mover.offsets.push_back(offset);
  }
  mover.leaps.clear();
  for (std::size_t i = 0; i < board.lanes.size(); ++i) {
    const auto [from, to] = board.lanes[i];
    if (prices[i] < kInfinity && rows[from] != kNowhere && rows[to] != kNowhere)
      mover.leaps.push_back({rows[from], rows[to], prices[i]});
  }
  mover.rests.assign(mover.leaps.empty() ? 0 : 1, 0);
  for (std::size_t token = 0; token < offsets_.size(); ++token) {
    const std::size_t count = (tokens >> token & 1U) == 0 ? mover.rests.size() : 0;
    for (const int offset : offsets_[token]) {
      for (std::size_t i = 0; offset > 0 && i < count; ++i) mover.rests.push_back(mover.rests[i] + offset);
    }
  }
  mover.rests.resize((mover.rests.size() + kTileWidth - 1) / kTileWidth * kTileWidth, 0);
}

// Moves of just these tokens, until they gain no more. A tile has a row for each place, and a column for each
// of some positions of the others.
bool TokenGame::spread(const Mover& mover, Budget& budget) {
  bool changed = false;
  tile_.resize(mover.offsets.size() * kTileWidth);
  const auto for_each_cell = [&](const int* rests, const auto& visit) {
    double* cell = tile_.data();
    for (const int offset : mover.offsets) {
      for (int i = 0; i < kTileWidth; ++i) visit(*cell++, to_go_[offset + rests[i]]);
    }
  };
  for (std::size_t first = 0; first < mover.rests.size(); first += kTileWidth) {
    for_each_cell(&mover.rests[first], [](double& cell, double value) { cell = value; });
    const int sweeps = relax_tile(tile_.data(), mover.leaps);
    budget.spend(20 + 4 * std::ssize(mover.offsets) + 2 * sweeps * std::ssize(mover.leaps));
    if (sweeps == 1) continue;
    for_each_cell(&mover.rests[first], [](double cell, double& value) { value = cell; });
    changed = true;
  }
  return changed;
}

void TokenGame::trace(const Board& board, std::span<const int> starts, std::span<const double> prices,
                      std::vector<TokenMove>& moves) const {
  std::vector<TokenSet> standing(board.places);
  int position = 0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    standing[starts[i]] |= TokenSet{1} << i;
    position += offsets_[i][starts[i]];
  }
  for (int before = 0; position != 0 && std::exchange(before, position) != position;) {
    for (int lane = 0; lane < std::ssize(board.lanes); ++lane) {
      const auto [from, to] = board.lanes[lane];
      for (TokenSet tokens = standing[from]; tokens != 0; tokens = (tokens - 1) & standing[from]) {
        if (offset_of(tokens, to) == kNowhere) continue;
        const int next = position + offset_of(tokens, to) - offset_of(tokens, from);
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
