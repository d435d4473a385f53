// A nonsystematic group is a directed forest whose leaves are links into the destination. Each of its
// junctions joins what comes in, sends that on by one arc, and starts one signal for each further arc out. An
// edge is unused, or leads from a junction at one end to a junction at the other, and may close no circle.
//
// Streams may cross at a vertex without joining, so it has a slot for every two of its edges. A slot holds
// what its junction still needs, and its piece of the forest.
#include <algorithm>
#include <span>
#include <utility>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {
namespace {

enum Need : int {
  kEmpty,
  kWayOut,   // It has only arcs in.
  kAnother,  // It has just one arc, which leads out, and as yet carries nothing.
  kNothing,
};

int need(const Frontier& state, int slot) { return Frontier::get(state.marks, slot); }

// The junctions at this end that an edge could meet: those there are, and one new one.
std::span<const int> choices(const Frontier& state, const LayerStep::End& end) {
  std::size_t count = 1;
  while (count < end.slots.size() && need(state, end.slots[count - 1]) != kEmpty) ++count;
  return {end.slots.data(), std::min(count, end.slots.size())};
}

Frontier::Word bit(int slot) { return Frontier::Word{1} << (4 * slot); }

void swap_junctions(Frontier& state, int a, int b) {
  const Frontier::Word both = bit(a) | bit(b);
  const Frontier::Word first = state.piece_of(a);
  const Frontier::Word second = state.piece_of(b);
  const int moved = need(state, a);
  Frontier::set(state.marks, a, need(state, b));
  Frontier::set(state.marks, b, moved);
  if (first == second) return;
  state.pieces &= ~(15 * both);
  if (need(state, b) != kEmpty) state.make_piece(first ^ both);
  if (need(state, a) != kEmpty) state.make_piece(second ^ both);
}

// Forgets the junctions that can matter no more, and puts the rest in a fixed order, so that like states are
// one. False if they need more edges than the end has left.
bool finish(Frontier& state, const LayerStep::End& end) {
  if (end.slots.size() == 1) {
    const int slot = end.slots.front();
    if (end.undecided > 0 || need(state, slot) == kEmpty) return true;
    if (need(state, slot) != kNothing) return false;
    Frontier::set(state.marks, slot, kEmpty);
    state.leave_piece(slot);
    return true;
  }
  int needy = 0;
  for (const int slot : end.slots)
    needy += need(state, slot) == kWayOut || need(state, slot) == kAnother ? 1 : 0;
  if (needy > end.undecided) return false;
  Frontier::Word kept = 0;
  for (const int slot : end.slots) {
    if (need(state, slot) != kNothing) continue;
    if (needy < end.undecided && (state.piece_of(slot) & kept) == 0) {
      kept |= bit(slot);
    } else {
      Frontier::set(state.marks, slot, kEmpty);
      state.leave_piece(slot);
    }
  }
  if (end.undecided == 0) return true;
  const auto key = [&](int slot) { return std::pair(need(state, slot), state.piece_of(slot) & ~bit(slot)); };
  for (std::size_t unsorted = end.slots.size(); unsorted > 1; --unsorted) {
    for (std::size_t i = 1; i < unsorted; ++i) {
      if (need(state, end.slots[i]) != kEmpty && key(end.slots[i - 1]) < key(end.slots[i]))
        swap_junctions(state, end.slots[i - 1], end.slots[i]);
    }
  }
  return true;
}

void emit(const LayerStep& step, Frontier state, const Effect& effect, SuccessorList& out) {
  if (!finish(state, step.ends[0]) || !finish(state, step.ends[1])) return;
  *out.end++ = {step.is_last ? Frontier() : state, step.number_of(effect)};
}

// `from` is the end that the arc leaves. A slot of -1 is the destination.
void connect(const LayerStep& step, Frontier state, std::size_t from, int tail, int head,
             SuccessorList& out) {
  Effect effect{from == 1 ? EdgeUse::kInward : EdgeUse::kOutward};
  if (need(state, tail) == kAnother || need(state, tail) == kNothing) {
    effect.signals[from] = 1;
    if (step.ends[from].max_signals == 0 ||
        (step.counts_signals && !state.count_signals(1, step.max_signals)))
      return;
  }
  Frontier::Word slots = state.piece_of(tail);
  Frontier::set(state.marks, tail, need(state, tail) == kEmpty ? kAnother : kNothing);
  if (head >= 0) {
    if (state.piece_of(head) == slots) return;
    slots |= state.piece_of(head);
    Frontier::set(state.marks, head, need(state, head) <= kWayOut ? kWayOut : kNothing);
  }
  state.make_piece(slots);
  emit(step, state, effect, out);
}

void expand(const LayerStep& step, const Frontier& state, SuccessorList& out) {
  emit(step, state, {}, out);
  const auto& [nearer, farther] = step.ends;
  for (const int far : choices(state, farther)) {
    if (nearer.slots.empty()) connect(step, state, 1, far, -1, out);
    for (const int near : choices(state, nearer)) {
      connect(step, state, 1, far, near, out);
      connect(step, state, 0, near, far, out);
    }
  }
}

[[gnu::flatten]] void expand_nonsystematic(const LayerStep& step, std::span<const Frontier> states,
                                           std::uint32_t* counts, SuccessorList& out) {
  for (const Frontier& state : states) {
    const Successor* const first = out.end;
    expand(step, state, out);
    *counts++ = static_cast<std::uint32_t>(out.end - first);
  }
}

std::size_t max_moves(const LayerStep& step) {
  return 1 + step.ends[1].slots.size() * (1 + 2 * step.ends[0].slots.size());
}

}  // namespace

Rules nonsystematic_rules() {
  return {[](int degree) { return degree / 2; }, max_moves, expand_nonsystematic};
}

}  // namespace hitless::pricing
