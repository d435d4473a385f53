// An edge is unused, a primary either way, or parity. An open vertex has one slot, for its balance (primaries
// out less primaries in) and its piece of the parity tree. A vertex that closes with balance k > 0 starts k
// signals, and must be on the tree. The tree must end in one piece, with one link into the destination.
//
// Where the parity is oriented, each piece drains to one vertex, which has no arc out yet and so must still
// be open. The piece is named after that vertex's slot, or kDrained if it drains to the destination.
#include <algorithm>
#include <array>
#include <utility>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {
namespace {

using Word = Frontier::Word;

constexpr Word kRooted = Word{1} << 60U;    // The tree has its link into the destination.
constexpr Word kFinished = Word{1} << 61U;  // The tree is whole, and has no open vertex.

constexpr int kDrained = Frontier::kSlots;  // The name of the last slot, which is therefore not lent.

constexpr Word kLowHalves = 0x0F0F'0F0F'0F0F'0F0F;

// One end of the edge. A balance is kept modulo 16, and read from the least that it can be, so four bits do
// for a vertex of up to 15 edges. The destination's end has no bits, and takes whatever comes.
struct End {
  End(const LayerStep& step, const LayerStep::End& end)
      : slot(end.slots.empty() ? 0 : end.slots.front()),
        bits(end.slots.empty() ? 0 : Word{15} << (4 * slot)),
        is_open(!end.slots.empty()),
        closes(is_open && end.undecided == 0),
        floor_before(step.max_taken.at(slot)),
        floor_after(end.max_taken()),
        // A cheapest flow has no circles, so no more than the group's signals pass through a vertex.
        min_balance(-std::min(end.undecided, step.max_signals)),
        undecided(end.undecided),
        max_signals(end.max_signals) {}

  [[nodiscard]] int balance(const Frontier& state) const {
    return is_open ? ((Frontier::get(state.marks, slot) + floor_before) & 15) - floor_before : 0;
  }

  [[nodiscard]] Word held(int balance) const {
    return closes ? 0 : (static_cast<Word>(balance) << (4 * slot)) & bits;
  }

  // Off the tree it must either pass on just what it takes, or spend an edge to join.
  [[nodiscard]] int max_balance(Word pieces) const {
    if ((pieces & kFinished) != 0) return undecided;
    if (Frontier::get(pieces, slot) != 0) return undecided + max_signals;
    return undecided == 0 ? 0 : undecided + std::max(0, max_signals - 1);
  }

  int slot;
  Word bits;
  bool is_open, closes;
  int floor_before, floor_after, min_balance, undecided, max_signals;
};

template <Parity kKind>
class SystematicStep {
 public:
  explicit SystematicStep(const LayerStep& step)
      : step_(step), nearer_(step, step.ends[0]), farther_(step, step.ends[1]) {
    for (int slot = 0; slot < Frontier::kSlots; ++slot) {
      Frontier::set(floors_, slot, step.max_taken.at(slot));
      floor_sum_ += step.max_taken.at(slot);
    }
  }

  void expand(const Frontier& state, SuccessorList& out) const {
    const int near = nearer_.balance(state);
    const int far = farther_.balance(state);
    const int taken = -total_balance(state);
    const Word marks = state.marks & ~(nearer_.bits | farther_.bits);
    if (TreeLimits plain; settle(state.pieces, plain)) {
      emit(plain, marks, EdgeUse::kUnused, near, far, taken, out);
      emit(plain, marks, EdgeUse::kInward, near - 1, far + 1, taken - (nearer_.is_open ? 0 : 1), out);
      if (nearer_.is_open) emit(plain, marks, EdgeUse::kOutward, near + 1, far - 1, taken, out);
    }
    Frontier joined{0, state.pieces};
    const bool can_join = kKind == Parity::kOriented ? drain(joined, farther_, nearer_) : join(joined);
    if (TreeLimits grown; can_join && settle(joined.pieces, grown))
      emit(grown, marks, EdgeUse::kInParity, near, far, taken, out);
    if constexpr (kKind == Parity::kOriented) {
      Frontier outward{0, state.pieces};
      if (TreeLimits grown;
          nearer_.is_open && drain(outward, nearer_, farther_) && settle(outward.pieces, grown))
        emit(grown, marks, EdgeUse::kOutwardParity, near, far, taken, out);
    }
  }

 private:
  // The tree once it is settled, and the limits that it puts on the primaries.
  struct TreeLimits {
    Word pieces = 0;
    int max_near = 0;
    int max_far = 0;
    int links = 0;  // Into the destination.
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

  static bool drain(Frontier& state, const End& from, const End& to) {
    if ((state.pieces & (to.is_open ? kFinished : kFinished | kRooted)) != 0) return false;
    const auto name_of = [&](const End& end) {
      const int name = Frontier::get(state.pieces, end.slot);
      return name == 0 ? end.slot + 1 : name;
    };
    const int name = to.is_open ? name_of(to) : kDrained;
    // It has its arc out already, or this one would close a circle.
    if (name_of(from) != from.slot + 1 || name == from.slot + 1) return false;
    const Word slots = state.piece_of(from.slot) | (to.bits & Frontier::kOnes);
    state.pieces = (state.pieces & ~(15 * slots)) | slots * name | (to.is_open ? 0 : kRooted);
    return true;
  }

  static bool close(Frontier& state, const End& end) {
    if (!end.closes || Frontier::get(state.pieces, end.slot) == 0) return true;
    if constexpr (kKind == Parity::kOriented) {
      if (Frontier::get(state.pieces, end.slot) == end.slot + 1) return false;
      const Word others = state.piece_of(end.slot) & ~end.bits;
      state.pieces &= ~end.bits;
      if (others != 0) return true;
    } else if (state.leave_piece(end.slot)) {
      return true;
    }
    if (state.pieces != kRooted) return false;  // The piece can grow no more, so it must be the whole tree.
    state.pieces |= kFinished;
    return true;
  }

  bool settle(Word pieces, TreeLimits& limits) const {
    Frontier tree{0, pieces};
    if (!close(tree, nearer_) || !close(tree, farther_)) return false;
    limits.pieces = step_.is_last ? 0 : tree.pieces;
    limits.max_near = std::min(nearer_.max_balance(pieces), step_.max_signals);
    limits.max_far = std::min(farther_.max_balance(pieces), step_.max_signals);
    limits.links = step_.links_left - ((pieces & kRooted) != 0 ? 0 : 1);
    return limits.links >= 0 && (!step_.is_last || (tree.pieces & kFinished) != 0);
  }

  // What the open vertices have `taken` in must leave by the links still to come. The move is always written,
  // and kept only if it is good, which spares a branch that cannot be foretold.
  void emit(const TreeLimits& limits, Word marks, EdgeUse use, int near, int far, int taken,
            SuccessorList& out) const {
    near &= -static_cast<int>(nearer_.is_open);
    const Effect effect{use, {nearer_.closes ? near : 0, farther_.closes ? far : 0}};
    const int signals = effect.signals[0] + effect.signals[1];
    int breach = (near - nearer_.min_balance) | (limits.max_near - near) | (far - farther_.min_balance) |
                 (limits.max_far - far) | (limits.links - taken - signals);
    Frontier state{marks | nearer_.held(near) | farther_.held(far), limits.pieces};
    if (step_.counts_signals && !state.count_signals(signals, step_.max_signals)) breach = -1;
    const int good = breach >= 0 ? 1 : 0;
    out.overflow |= (-good & ((near + nearer_.floor_after) | (far + farther_.floor_after)) & ~15) != 0;
    out.end->state.marks = step_.is_last ? 0 : state.marks;
    out.end->state.pieces = state.pieces;
    out.end->effect = step_.number_of(effect);
    out.end += good;
  }

  LayerStep step_;  // A copy, which no move that is written can alias.
  End nearer_, farther_;
  Word floors_ = 0;
  int floor_sum_ = 0;
};

template <Parity kKind>
[[gnu::flatten]] void expand_systematic(const LayerStep& step, std::span<const Frontier> states,
                                        std::uint32_t* counts, SuccessorList& out) {
  const SystematicStep<kKind> rules(step);
  SuccessorList own = out;
  for (const Frontier& state : states) {
    const Successor* const first = own.end;
    rules.expand(state, own);
    *counts++ = static_cast<std::uint32_t>(own.end - first);
  }
  out = own;
}

}  // namespace

Rules systematic_rules() {
  return {[](int /*degree*/) { return 1; }, [](const LayerStep& /*step*/) { return std::size_t{kEdgeUses}; },
          expand_systematic<Parity::kUnoriented>};
}

Rules oriented_systematic_rules() {
  return {[](int /*degree*/) { return 1; },
          [](const LayerStep& /*step*/) { return std::size_t{kOrientedEdgeUses}; },
          expand_systematic<Parity::kOriented>, kOrientedEdgeUses, kDrained - 1};
}

}  // namespace hitless::pricing
