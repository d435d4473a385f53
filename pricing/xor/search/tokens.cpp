#include "pricing/xor/search/tokens.h"

#include <algorithm>
#include <array>
#include <bit>

namespace hitless::pricing {
namespace {

constexpr std::size_t kMaxLabels = 1 << 18;  // About 16 MiB for each thread.
constexpr std::size_t kFirstSlots = 1 << 8;  // Most games need no more.
constexpr int kNoLabel = -1;
constexpr double kRounding = 1e-14;  // The same prices, summed in another order.
constexpr double kNoise = 1e-15;     // Of a game's cost: the rounding in one move's loss.

}  // namespace

int& TokenSearch::slot_of(Position position) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::size_t slot = position * kGoldenRatio >> (std::countl_zero(slots_.size()) + 1);
  while (slots_[slot] != kNoLabel && labels_[slots_[slot]].position != position)
    slot = (slot + 1) & (slots_.size() - 1);
  return slots_[slot];
}

void TokenSearch::reach(const Label& label, bool is_level) {
  work_ += 12;
  int& slot = slot_of(label.position);
  if (slot == kNoLabel) {
    slot = static_cast<int>(labels_.size());
    labels_.push_back(label);
  } else if (label.promise < labels_[slot].promise) {
    labels_[slot] = label;
  } else {
    return;
  }
  work_ += is_level ? 12 : 60;
  if (is_level) {
    level_.push_back(slot);
  } else {
    open_.push_back({label.promise, slot});
    std::push_heap(open_.begin(), open_.end());
  }
  if (4 * labels_.size() < slots_.size()) return;
  slots_.assign(4 * slots_.size(), kNoLabel);
  for (int i = 0; i < std::ssize(labels_); ++i) slot_of(labels_[i].position) = i;
}

// They are listed when a set first stands at the place, since most never do.
std::span<const TokenSearch::Option> TokenSearch::options_of(const Game& game, TokenSet set, int place) {
  auto& [first, last] = listed_[set * game.board.places + place];
  if (first != kNoLabel) return {options_.data() + first, options_.data() + last};
  first = static_cast<int>(options_.size());
  for (const int lane : lanes_from_[place]) {
    const int to = game.board.lanes[lane].to;
    Option option{game.price(set, lane), 0, lane};
    for (TokenSet rest = set; rest != 0; rest &= rest - 1) {
      const int token = std::countr_zero(rest);
      option.loss += fares_.to_go(token, to) - fares_.to_go(token, place);
      option.change |= static_cast<Position>(place ^ to) << (kPlaceBits * token);
    }
    if (option.loss < noise_) option.loss = 0;
    if (option.loss < room_) options_.push_back(option);
  }
  work_ += 15 * std::ssize(lanes_from_[place]);
  last = static_cast<int>(options_.size());
  return {options_.data() + first, options_.data() + last};
}

void TokenSearch::expand(const Game& game, int parent, double most) {
  const Label from = labels_[parent];
  std::array<int, kMaxTokens> places{};
  for (int i = 0; i < game.tokens(); ++i)
    places[i] = static_cast<int>(from.position >> (kPlaceBits * i) & ((1U << kPlaceBits) - 1));
  // Each set of tokens that stand together is tried from its first token.
  for (int first = 0; first < game.tokens(); ++first) {
    const int place = places[first];
    if (place == 0) continue;
    TokenSet company = 0;
    for (int i = first + 1; i < game.tokens(); ++i) company |= places[i] == place ? TokenSet{1} << i : 0;
    TokenSet others = 0;
    do {
      const TokenSet set = others | TokenSet{1} << first;
      for (const auto& [loss, change, lane] : options_of(game, set, place)) {
        if (from.promise + loss < most)
          reach({from.position ^ change, from.promise + loss, parent, {lane, set}}, loss == 0);
      }
      work_ += 12;
      others = (others - company) & company;
    } while (others != 0);
  }
}

// The open label of least promise, or kNoLabel.
int TokenSearch::take_next() {
  if (!level_.empty()) {
    const int number = level_.back();
    level_.pop_back();
    return number;
  }
  while (!open_.empty()) {
    std::pop_heap(open_.begin(), open_.end());
    const auto [promise, number] = open_.back();
    open_.pop_back();
    if (promise == labels_[number].promise) return number;
  }
  return kNoLabel;
}

void TokenSearch::start(const Game& game, double bound) {
  lanes_from_.resize(std::max<std::size_t>(lanes_from_.size(), game.board.places));
  for (std::vector<int>& lanes : lanes_from_) lanes.clear();
  for (int lane = 0; lane < std::ssize(game.board.lanes); ++lane)
    lanes_from_[game.board.lanes[lane].from].push_back(lane);
  listed_.assign(game.board.places << game.tokens(), {kNoLabel, kNoLabel});
  options_.clear();
  labels_.clear();
  level_.clear();
  open_.clear();
  slots_.assign(kFirstSlots, kNoLabel);
  Position position = 0;
  for (int i = 0; i < game.tokens(); ++i)
    position |= static_cast<Position>(game.starts[i]) << (kPlaceBits * i);
  reach({position, bound, 0, {}}, true);
}

double TokenSearch::play(const Game& game, double most, std::vector<TokenMove>& moves, Budget& budget) {
  const double enough = most * (1 - kRounding);
  const double bound = fares_.set(game, enough, budget);
  if (bound >= enough) return std::max(bound, most);
  noise_ = bound * kNoise;
  room_ = enough - bound;
  start(game, bound);
  for (int number = take_next(); number != kNoLabel; number = take_next()) {
    budget.spend(std::exchange(work_, 0));
    if (labels_[number].position == 0) {
      moves.clear();
      for (int i = number; i != 0; i = labels_[i].parent) moves.push_back(labels_[i].move);
      std::reverse(moves.begin(), moves.end());
    }
    if (labels_[number].position == 0 || labels_.size() > kMaxLabels || budget.exhausted())
      return labels_[number].promise;
    expand(game, number, enough);
  }
  budget.spend(std::exchange(work_, 0));
  return most;
}

}  // namespace hitless::pricing
