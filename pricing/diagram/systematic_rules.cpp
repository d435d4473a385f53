// An edge is unused, a primary either way, or parity. An open vertex has one slot, for its balance (primaries
// out less primaries in) and its piece of the parity tree. A vertex that closes with balance k > 0 starts k
// signals, and must be on the tree. The tree must end in one piece, with one link into the destination.
#include <algorithm>
#include <array>
#include <utility>

#include "pricing/diagram/rules.h"

namespace hitless::pricing {
namespace {

using Word = Frontier::Word;

constexpr Word kRooted = Word{1} << 60U;    // The tree has its link into the destination.
constexpr Word kFinished = Word{1} << 61U;  // The tree is whole, and has no open vertex.

constexpr Word kLowHalves = 0x0F0F'0F0F'0F0F'0F0F;

// One end of the edge. A balance is kept modulo 16, and read from the least that it can be, so four bits do
// for a vertex of up to 15 edges. The destination's end has no bits, and takes whatever comes.
struct End {
  End(const Step& step, const Step::End& end)
      : slot(end.slots.empty() ? 0 : end.slots.front()),
        is_open(!end.slots.empty()),
        closes(is_open && end.undecided == 0),
        floor_before(step.most_taken.at(slot)),
        floor_after(end.most_taken()),
        // A cheapest flow has no circles, so no more than the group's signals pass through a vertex.
        least(-std::min(end.undecided, step.most_signals)),
        undecided(end.undecided),
        most_signals(end.most_signals) {}

  [[nodiscard]] int balance(const Frontier& state) const {
    return is_open ? ((Frontier::get(state.marks, slot) + floor_before) & 15) - floor_before : 0;
  }

  // Off the tree it must either pass on just what it takes, or spend an edge to join.
  [[nodiscard]] int most(Word pieces) const {
    if ((pieces & kFinished) != 0) return undecided;
    if (Frontier::get(pieces, slot) != 0) return undecided + most_signals;
    return undecided == 0 ? 0 : undecided + std::max(0, most_signals - 1);
  }

  int slot;
  bool is_open, closes;
  int floor_before, floor_after, least, undecided, most_signals;
};

class SystematicStep {
 public:
  explicit SystematicStep(const Step& step)
      : step_(step), nearer_(step, step.ends[0]), farther_(step, step.ends[1]) {
    for (int slot = 0; slot < Frontier::kSlots; ++slot) {
      Frontier::set(floors_, slot, step.most_taken.at(slot));
      floor_sum_ += step.most_taken.at(slot);
    }
  }

  void expand(const Frontier& state, Outcomes& outcomes) const {
    const std::array balances{nearer_.balance(state), farther_.balance(state)};
    const int taken = -total_balance(state);
    if (Shape plain; settle(state, plain)) {
      emit(plain, EdgeUse::kUnused, balances, taken, outcomes);
      emit(plain, EdgeUse::kInward, {balances[0] - 1, balances[1] + 1}, taken - (nearer_.is_open ? 0 : 1),
           outcomes);
      if (nearer_.is_open)
        emit(plain, EdgeUse::kOutward, {balances[0] + 1, balances[1] - 1}, taken, outcomes);
    }
    Frontier joined = state;
    if (Shape grown; join(joined) && settle(joined, grown))
      emit(grown, EdgeUse::kParity, balances, taken, outcomes);
  }

 private:
  // A state once the tree is settled, with the limits of the two balances.
  struct Shape {
    Frontier state;
    std::array<int, 2> most;
    int links = 0;  // Into the destination, that are left for primaries.
  };

  [[nodiscard]] int total_balance(const Frontier& state) const {
    const Word marks = state.marks & (15 * Frontier::kOnes);
    const auto raised = [&](unsigned shift) {
      return (((marks >> shift) & kLowHalves) + ((floors_ >> shift) & kLowHalves)) & kLowHalves;
    };
    return static_cast<int>(((raised(0) + raised(4)) * 0x0101'0101'0101'0101) >> 56U) - floor_sum_;
  }

  bool join(Frontier& state) const {
    if ((state.pieces & (nearer_.is_open ? kFinished : kFinished | kRooted)) != 0) return false;
    const Word slots = state.piece_of(farther_.slot);
    const Word others = nearer_.is_open ? state.piece_of(nearer_.slot) : 0;
    if (others == slots) return false;  // It would close a circle.
    state.pieces |= nearer_.is_open ? 0 : kRooted;
    state.make_piece(slots | others);
    return true;
  }

  static bool close(Frontier& state, const End& end) {
    if (!end.closes || Frontier::get(state.pieces, end.slot) == 0 || state.leave_piece(end.slot)) return true;
    if (state.pieces != kRooted) return false;  // The piece can grow no more, so it must be the whole tree.
    state.pieces |= kFinished;
    return true;
  }

  bool settle(const Frontier& state, Shape& shape) const {
    shape = {state,
             {std::min(nearer_.most(state.pieces), step_.most_signals),
              std::min(farther_.most(state.pieces), step_.most_signals)}};
    if (!close(shape.state, nearer_) || !close(shape.state, farther_)) return false;
    if (nearer_.is_open) Frontier::set(shape.state.marks, nearer_.slot, 0);
    Frontier::set(shape.state.marks, farther_.slot, 0);
    shape.links = step_.links_left - ((state.pieces & kRooted) != 0 ? 0 : 1);
    return shape.links >= 0 && (!step_.is_last || (std::exchange(shape.state.pieces, 0) & kFinished) != 0);
  }

  // What the open vertices have `taken` in must leave by the links still to come. The move is always written,
  // and kept only if it is good, which spares a branch that cannot be foretold.
  void emit(const Shape& shape, EdgeUse use, std::array<int, 2> balances, int taken,
            Outcomes& outcomes) const {
    Frontier state = shape.state;
    Effect effect{use};
    unsigned good = 1;
    unsigned overflow = 0;
    for (std::size_t i = nearer_.is_open ? 0 : 1; i < 2; ++i) {
      const End& end = i == 0 ? nearer_ : farther_;
      const int balance = balances[i];
      good &= static_cast<unsigned>(balance <= shape.most[i]) & static_cast<unsigned>(balance >= end.least);
      overflow |= static_cast<unsigned>(balance + end.floor_after) >> 4U;
      effect.signals[i] = end.closes ? balance : 0;
      state.marks |= end.closes ? 0 : (Word{15} & balance) << (4 * end.slot);
    }
    const int signals = effect.signals[0] + effect.signals[1];
    good &= static_cast<unsigned>(taken + signals <= shape.links);
    if (step_.counts_signals) good &= static_cast<unsigned>(state.count_signals(signals, step_.most_signals));
    if (step_.is_last) state.marks = 0;
    outcomes.overflow |= (good & static_cast<unsigned>(overflow != 0)) != 0;
    *outcomes.end = {state, step_.number_of(effect)};
    outcomes.end += good;
  }

  const Step& step_;
  End nearer_, farther_;
  Word floors_ = 0;
  int floor_sum_ = 0;
};

[[gnu::flatten]] void expand_systematic(const Step& step, std::span<const Frontier> states,
                                        std::uint32_t* counts, Outcomes& outcomes) {
  const SystematicStep rules(step);
  Outcomes own = outcomes;
  for (const Frontier& state : states) {
    const Successor* const first = own.end;
    rules.expand(state, own);
    *counts++ = static_cast<std::uint32_t>(own.end - first);
  }
  outcomes = own;
}

}  // namespace

Rules systematic_rules() {
  return {[](int /*degree*/) { return 1; }, [](const Step& /*step*/) { return std::size_t{kEdgeUses}; },
          expand_systematic};
}

}  // namespace hitless::pricing
