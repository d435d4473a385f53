// An edge is unused, a primary either way, or parity. An open vertex has one slot, for its balance (primaries
// out less primaries in) and its piece of the parity tree. A vertex that closes with balance k > 0 starts k
// signals, and must be on the tree. The tree must end in one piece, with one link into the destination.
#include <cstdlib>
#include <utility>

#include "pricing/diagram/rules.h"

namespace hitless::pricing {
namespace {

using Word = Frontier::Word;

constexpr int kLargestBalance = 7;          // It is kept in four bits, in two's complement.
constexpr Word kRooted = Word{1} << 60U;    // The tree has its link into the destination.
constexpr Word kFinished = Word{1} << 61U;  // The tree is whole, and has no open vertex.

int balance(const Frontier& state, int slot) { return (Frontier::get(state.marks, slot) ^ 8) - 8; }

int total_balance(const Frontier& state) {
  const Word biased = (state.marks ^ (8 * Frontier::kOnes)) & (15 * Frontier::kOnes);
  constexpr Word kLowHalves = 0x0F0F'0F0F'0F0F'0F0F;
  const Word bytes = (biased & kLowHalves) + ((biased >> 4U) & kLowHalves);
  return static_cast<int>((bytes * 0x0101'0101'0101'0101) >> 56U) - 8 * Frontier::kSlots;
}

// `outflow` leaves the farther end for the nearer. A cheapest flow has no circles, so no more than the
// group's signals pass through a vertex.
bool send(const Step& step, Frontier& state, int outflow, bool& overflow) {
  if (step.ends[0].slots.empty() && outflow < 0) return false;
  for (std::size_t i = 0; i < 2; ++i) {
    const Step::End& end = step.ends[i];
    if (end.slots.empty()) continue;
    const int after = balance(state, end.slots.front()) + (i == 0 ? -outflow : outflow);
    const int most = (state.pieces & kFinished) != 0 ? 0 : end.most_signals;
    if (after < -end.undecided || after > most + end.undecided || std::abs(after) > step.most_signals)
      return false;
    if (std::abs(after) > kLargestBalance) return !(overflow = true);
    Frontier::set(state.marks, end.slots.front(), after);
  }
  return true;
}

bool join(const Step& step, Frontier& state) {
  if ((state.pieces & kFinished) != 0) return false;
  Word slots = state.piece_of(step.ends[1].slots.front());
  if (step.ends[0].slots.empty()) {
    if ((state.pieces & kRooted) != 0) return false;
    state.pieces |= kRooted;
  } else {
    const Word other = state.piece_of(step.ends[0].slots.front());
    if (other == slots) return false;  // It would close a circle.
    slots |= other;
  }
  state.make_piece(slots);
  return true;
}

bool close(const Step& step, Frontier& state, int slot, int& signals) {
  signals = balance(state, slot);
  if (Frontier::get(state.pieces, slot) == 0) return signals == 0;
  Frontier::set(state.marks, slot, 0);
  if (step.counts_signals && !state.count_signals(signals, step.most_signals)) return false;
  if (state.leave_piece(slot)) return true;
  if (state.pieces != kRooted) return false;  // The piece can grow no more, so it must be the whole tree.
  state.pieces |= kFinished;
  return true;
}

bool apply(const Step& step, Frontier& state, Effect& effect, bool& overflow) {
  if (effect.use == EdgeUse::kParity && !join(step, state)) return false;
  const int outflow =
      static_cast<int>(effect.use == EdgeUse::kInward) - static_cast<int>(effect.use == EdgeUse::kOutward);
  if (!send(step, state, outflow, overflow)) return false;
  for (std::size_t i = 0; i < 2; ++i) {
    const Step::End& end = step.ends[i];
    if (!end.slots.empty() && end.undecided == 0 && !close(step, state, end.slots.front(), effect.signals[i]))
      return false;
  }
  // What the open vertices have taken in must leave by the links still to come, and the tree needs one of
  // them.
  const int links_for_primaries = step.links_left - ((state.pieces & kRooted) != 0 ? 0 : 1);
  if (links_for_primaries < 0 || -total_balance(state) > links_for_primaries) return false;
  return !step.is_last || (std::exchange(state, {}).pieces & kFinished) != 0;
}

void expand_systematic(const Step& step, const Frontier& state, Outcomes& outcomes) {
  for (const EdgeUse use : {EdgeUse::kUnused, EdgeUse::kInward, EdgeUse::kOutward, EdgeUse::kParity}) {
    Outcomes::One move{state, {use}};
    if (apply(step, move.state, move.effect, outcomes.overflow)) outcomes.moves.push_back(move);
  }
}

}  // namespace

Rules systematic_rules() {
  return {[](int /*degree*/) { return 1; }, expand_systematic};
}

}  // namespace hitless::pricing
