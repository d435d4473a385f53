#include "pricing/frontier.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <utility>

namespace hitless::pricing {
namespace {

using Word = std::uint64_t;

constexpr int kSlots = 15;
constexpr int kLargestBalance = 7;
constexpr Word kOnes = 0x0111'1111'1111'1111;  // The low bit of every slot.
constexpr Word kAllSlots = 15 * kOnes;
constexpr Word kRooted = Word{1} << 60U;    // The tree has its link into the destination.
constexpr Word kFinished = Word{1} << 61U;  // The tree is whole, and has no open vertex.

int get(Word word, int slot) { return static_cast<int>((word >> (4 * slot)) & 15U); }
void set(Word& word, int slot, int value) {
  word = (word & ~(Word{15} << (4 * slot))) | (Word{15} & value) << (4 * slot);
}
int balance(const Frontier& state, int slot) { return (get(state.balances, slot) ^ 8) - 8; }

// The low bit of each slot that holds `value`.
Word slots_with(Word word, int value) {
  Word differs = word ^ (kOnes * value);
  differs |= differs >> 2U;
  return ~(differs | differs >> 1U) & kOnes;
}

// Makes these slots one piece, named after the lowest.
void name_piece(Frontier& state, Word slots) {
  state.pieces = (state.pieces & ~(15 * slots)) | slots * (std::countr_zero(slots) / 4 + 1);
}

int total_balance(const Frontier& state) {
  const Word biased = (state.balances ^ (8 * kOnes)) & kAllSlots;
  constexpr Word kLowHalves = 0x0F0F'0F0F'0F0F'0F0F;
  const Word bytes = (biased & kLowHalves) + ((biased >> 4U) & kLowHalves);
  return static_cast<int>((bytes * 0x0101'0101'0101'0101) >> 56U) - 8 * kSlots;
}

}  // namespace

std::optional<std::vector<Transition>> Transition::plan(const Basin& basin, const Scope& scope,
                                                        std::span<const Edge> order) {
  int links_left = basin.degree(kDestination);
  const bool counts_signals = scope.most_signals < links_left - 1;  // Otherwise the links are the cap.
  if (counts_signals && scope.most_signals > 15) return std::nullopt;
  PerVertex<End> ends;
  for (const Vertex v : basin.vertices()) ends.add({-1, basin.degree(v), scope.most_from[v]});
  std::uint32_t taken = 0;
  std::vector<Transition> transitions;
  for (const Edge edge : order) {
    Transition& next = transitions.emplace_back();
    const std::array vertices{basin.head(inward_arc(edge)), basin.tail(inward_arc(edge))};
    for (std::size_t i = 0; i < 2; ++i) {
      End& end = ends[vertices.at(i)];
      if (end.slot < 0 && vertices.at(i) != kDestination) {
        end.slot = std::countr_one(taken);
        if (end.slot >= kSlots) return std::nullopt;
        taken |= 1U << end.slot;
      }
      --end.undecided;
      next.ends_.at(i) = end;
    }
    for (const End& end : next.ends_) {
      if (end.slot >= 0 && end.undecided == 0) taken &= ~(1U << end.slot);
    }
    next.most_signals_ = scope.most_signals;
    next.counts_signals_ = counts_signals;
    next.links_left_ = ends[kDestination].undecided;
  }
  if (!transitions.empty()) transitions.back().is_last_ = true;
  return transitions;
}

Transition::Result Transition::apply(Frontier& state, Effect& effect) const {
  if (effect.use == EdgeUse::kParity && !join(state)) return Result::kDead;
  const int outflow =
      static_cast<int>(effect.use == EdgeUse::kInward) - static_cast<int>(effect.use == EdgeUse::kOutward);
  if (const Result sent = send(state, outflow); sent != Result::kAlive) return sent;
  for (std::size_t i = 0; i < 2; ++i) {
    if (ends_[i].slot >= 0 && ends_[i].undecided == 0 && !close(state, ends_[i], effect.signals[i]))
      return Result::kDead;
  }
  // What the open vertices have taken in must leave by the links still to come, and the tree needs one of
  // them.
  const int links_for_primaries = links_left_ - ((state.pieces & kRooted) != 0 ? 0 : 1);
  if (links_for_primaries < 0 || -total_balance(state) > links_for_primaries) return Result::kDead;
  if (!is_last_) return Result::kAlive;
  return (std::exchange(state, {}).pieces & kFinished) != 0 ? Result::kAlive : Result::kDead;
}

// `outflow` leaves the farther end for the nearer. A cheapest flow has no circles, so no more than the
// group's signals pass through a vertex.
Transition::Result Transition::send(Frontier& state, int outflow) const {
  if (ends_[0].slot < 0 && outflow < 0) return Result::kDead;
  bool overflow = false;
  for (std::size_t i = 0; i < 2; ++i) {
    const End& end = ends_[i];
    if (end.slot < 0) continue;
    const int after = balance(state, end.slot) + (i == 0 ? -outflow : outflow);
    const int most = (state.pieces & kFinished) != 0 ? 0 : end.most_signals;
    if (after < -end.undecided || after > most + end.undecided || std::abs(after) > most_signals_)
      return Result::kDead;
    overflow = overflow || std::abs(after) > kLargestBalance;
    set(state.balances, end.slot, after);
  }
  return overflow ? Result::kOverflow : Result::kAlive;
}

bool Transition::join(Frontier& state) const {
  if ((state.pieces & kFinished) != 0) return false;
  Word slots = 0;
  for (const End& end : ends_) {
    if (end.slot < 0) {
      if ((state.pieces & kRooted) != 0) return false;
      state.pieces |= kRooted;
      continue;
    }
    const int piece = get(state.pieces, end.slot);
    const Word own = piece == 0 ? Word{1} << (4 * end.slot) : slots_with(state.pieces, piece);
    if (own == slots) return false;  // It would close a circle.
    slots |= own;
  }
  name_piece(state, slots);
  return true;
}

bool Transition::close(Frontier& state, const End& end, int& signals) const {
  signals = balance(state, end.slot);
  const int piece = get(state.pieces, end.slot);
  if (signals > 0 && piece == 0) return false;
  set(state.balances, end.slot, 0);
  if (counts_signals_) {
    const int count = get(state.balances, kSlots) + signals;
    if (count > most_signals_) return false;
    set(state.balances, kSlots, count);
  }
  if (piece == 0) return true;
  set(state.pieces, end.slot, 0);
  if (const Word rest = slots_with(state.pieces, piece); rest != 0) {
    name_piece(state, rest);
    return true;
  }
  if (state.pieces != kRooted) return false;  // The piece can grow no more, so it must be the whole tree.
  state.pieces |= kFinished;
  return true;
}

}  // namespace hitless::pricing
