// The states of a diagram, and the rules that take one to the next.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include <boost/container/static_vector.hpp>

#include "pricing/xor/diagram/diagram.h"

namespace hitless::pricing {

// A state: what is known of the open vertices. Each has one or more slots, and a slot is four bits of each
// word. The top four bits of each word hold what is global. A piece is a connected component of the partial
// tree or forest.
struct Frontier {
  using Word = std::uint64_t;
  static constexpr int kSlots = 15;
  static constexpr Word kOnes = 0x0111'1111'1111'1111;  // The low bit of every slot.

  Word marks = 0;   // What the scheme must know of each slot. On top: the signals so far, if they are capped.
  Word pieces = 0;  // 0, or 1 + the lowest slot that is joined to this one. On top: the scheme's flags.

  static int get(Word word, int slot) { return static_cast<int>((word >> (4 * slot)) & 15U); }
  static void set(Word& word, int slot, int value) {
    word = (word & ~(Word{15} << (4 * slot))) | (Word{15} & value) << (4 * slot);
  }

  // The low bit of each slot on the same piece as this one, itself included.
  [[nodiscard]] Word piece_of(int slot) const {
    if (get(pieces, slot) == 0) return Word{1} << (4 * slot);
    Word differs = pieces ^ (kOnes * get(pieces, slot));
    differs |= differs >> 2U;
    return ~(differs | differs >> 1U) & kOnes;
  }
  void make_piece(Word slots) {
    pieces = (pieces & ~(15 * slots)) | slots * (std::countr_zero(slots) / 4 + 1);
  }
  // Takes a slot off its piece. False if it was the last one there.
  bool leave_piece(int slot) {
    const Word rest = piece_of(slot) & ~(Word{1} << (4 * slot));
    set(pieces, slot, 0);
    if (rest != 0) make_piece(rest);
    return rest != 0;
  }
  // False past the cap.
  bool count_signals(int signals, int max_signals) {
    const int count = get(marks, kSlots) + signals;
    set(marks, kSlots, count);
    return count <= max_signals;
  }
};

// Effects are numbered by a fixed rule, so that tasks need not agree on anything.
struct Successor {
  Frontier state;
  std::uint32_t effect = 0;
  std::uint32_t hash = 0;  // For the expander to fill in.
};

// The moves from a run of states, written through a pointer with room for Rules::max_moves for each.
struct SuccessorList {
  Successor* end = nullptr;
  bool overflow = false;  // A state did not fit its bits.
};

// All that deciding one edge needs to know, whatever the state.
struct LayerStep {
  struct End {
    boost::container::static_vector<int, Frontier::kSlots> slots;  // None for the destination.
    int undecided = 0;
    int decided = 0;  // Both count this edge as decided.
    int max_signals = 0;

    // What has come in by the edges decided must leave by the others. A slot holds 16 balances, so at most 7
    // lie below zero.
    [[nodiscard]] int max_taken() const { return std::min({decided, undecided, 7}); }
  };

  std::array<End, 2> ends;  // Nearer, farther.
  int max_signals = 0;
  bool counts_signals = false;  // If not, the links into the destination are the cap.
  int links_left = 0;           // Into the destination, after this edge.
  // For each slot: the most that its vertex can have taken in, before this edge.
  std::array<int, Frontier::kSlots> max_taken{};
  int kinds = 0;         // One more than the signals that the nearer end can start in this move.
  bool is_last = false;  // Every state after it must be the empty one.
  int uses = kEdgeUses;

  [[nodiscard]] std::uint32_t number_of(const Effect& effect) const {
    return index(effect.use) + uses * (effect.signals[0] + kinds * effect.signals[1]);
  }
  [[nodiscard]] Effect effect_numbered(int number) const {
    return {static_cast<EdgeUse>(number % uses), {number / uses % kinds, number / uses / kinds}};
  }
};

struct Rules {
  int (*max_slots)(int degree);                     // A vertex gains one with each edge, up to this.
  std::size_t (*max_moves)(const LayerStep& step);  // From one state.
  // Lists the moves from each state, and counts them.
  void (*expand)(const LayerStep& step, std::span<const Frontier> states, std::uint32_t* counts,
                 SuccessorList& out);
  int uses = kEdgeUses;
  int slots = Frontier::kSlots;
};

[[nodiscard]] Rules systematic_rules();
[[nodiscard]] Rules oriented_systematic_rules();
[[nodiscard]] Rules nonsystematic_rules();

}  // namespace hitless::pricing
