// The shapes and digits of a diagram's states, and the rules that take them to the next layer's.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include <boost/container/static_vector.hpp>

#include "pricing/xor/diagram/diagram.h"

namespace hitless::pricing {

// Each open vertex has one or more slots of four bits. A slot is in use if it is on a piece: a connected
// component of the partial tree or forest. It then holds 1 + the lowest slot of that piece. Above the slots
// come the signals so far, if they are capped, and then the scheme's flags.
struct Shape {
  using Word = std::uint64_t;
  static constexpr int kSlots = 14;
  static constexpr int kSignals = kSlots;
  static constexpr Word kOnes = 0x0011'1111'1111'1111;  // The low bit of every slot.

  Word word = 0;

  static Word bit(int slot) { return Word{1} << (4 * slot); }
  [[nodiscard]] int get(int slot) const { return static_cast<int>((word >> (4 * slot)) & 15U); }

  // Sets of slots are given by their low bits.
  static Word nonzero(Word slots) {
    slots |= slots >> 2U;
    return (slots | slots >> 1U) & kOnes;
  }
  [[nodiscard]] Word in_use() const { return nonzero(word); }
  // The slots on the same piece as this one, itself included.
  [[nodiscard]] Word piece_of(int slot) const {
    return get(slot) == 0 ? bit(slot) : kOnes ^ nonzero(word ^ (kOnes * get(slot)));
  }
  void name(Word slots, int value) { word = (word & ~(15 * slots)) | slots * value; }
  void make_piece(Word slots) { name(slots, std::countr_zero(slots) / 4 + 1); }
  // Takes a slot off its piece. False if it was the last one there.
  bool leave_piece(int slot) {
    const Word rest = piece_of(slot) & ~bit(slot);
    name(bit(slot), 0);
    if (rest != 0) make_piece(rest);
    return rest != 0;
  }
};

// A vertex, just after one of its edges is decided.
struct EdgeEnd {
  static constexpr int kMaxSlots = 8;

  boost::container::static_vector<int, kMaxSlots> slots;  // None for the destination.
  int undecided = 0;
  int decided = 0;
  int max_signals = 0;  // From this vertex,
  int max_group = 0;    // and from all together.

  [[nodiscard]] EdgeEnd before() const { return {slots, undecided + 1, decided - 1, max_signals, max_group}; }
  [[nodiscard]] Shape::Word slot_set() const {
    Shape::Word set = 0;
    for (const int slot : slots) set |= Shape::bit(slot);
    return set;
  }
};

// All that deciding one edge needs to know, whatever the state.
struct LayerStep {
  std::array<EdgeEnd, 2> ends;  // Nearer, farther.
  int links_left = 0;           // Into the destination, after this edge.
  bool is_last = false;
};

// What a move does at one end, in the rules' own code. It must settle how the digit there changes.
using EndAction = std::uint64_t;

struct ShapeMove {
  Shape shape;
  EdgeUse use = EdgeUse::kUnused;
  std::array<EndAction, 2> actions{};
};

struct DigitChange {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  int signals = 0;
};

// What an action does to each of the values that the digit can have, in order. Those it forbids are left out.
struct DigitMap {
  std::uint32_t values = 1;
  std::vector<DigitChange> changes;
};

struct Rules {
  int (*max_slots)(int degree);  // A vertex gains one with each edge, up to this.
  void (*list_moves)(const LayerStep& step, Shape shape, std::vector<ShapeMove>& moves);
  // Neither is asked about the destination.
  std::uint32_t (*digit_values)(const EdgeEnd& end, int slots_in_use);
  DigitMap (*digit_map)(const EdgeEnd& end, EndAction action);
};

[[nodiscard]] Rules systematic_rules(Parity parity);
[[nodiscard]] Rules nonsystematic_rules();

}  // namespace hitless::pricing
