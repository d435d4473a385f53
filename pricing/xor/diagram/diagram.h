// A decision diagram: every group of a scheme is a path through a layered graph, which does not depend on the
// duals.
//
// Layer i decides how the i-th edge of an order is used. A vertex is open from its first edge to its last.
// Two partial groups that look alike on the open vertices are one state, which has two parts (rules.h):
// - its shape says which of them the partial tree or forest joins;
// - a digit for each says what that vertex still needs.
// Only the shapes are listed, by frontier-based search. Each has a row with a state for every value of the
// digits, whether or not a group can reach it. An edge changes only the digits of its ends, and those come
// first in a row, so one transition moves a whole run of states.
//
// The coherent scheme has no diagram, since there a span may hold any mix of streams.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// Prices that differ by direction need to know which way the parity runs, which takes more states.
enum class Parity : std::uint8_t { kUnoriented, kOriented };

// Where the parity is oriented, kInParity runs inward. Elsewhere the last use does not occur.
enum class EdgeUse : std::uint8_t { kUnused, kInward, kOutward, kInParity, kOutwardParity };

// One way to decide an edge. Each pair is for its nearer and its farther end.
struct Transition {
  std::uint32_t run = 0;  // The digits before, as one number.
  std::array<std::uint32_t, 2> digits{};
  std::array<int, 2> signals{};  // Those that start there.
  EdgeUse use = EdgeUse::kUnused;
};

// To a shape of the next layer, by a range of this layer's transitions, which are in order of their runs.
struct Move {
  std::uint32_t shape = 0;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
};

// How a row is laid out, for all the shapes of a layer that have the same slots in use.
struct RowLayout {
  std::uint32_t size = 1;
  std::uint32_t run_length = 1;
  // A run of the layer before arrives in stretches of equal length. Each starts at its own place, plus the
  // transition's digits times their strides.
  std::array<std::uint32_t, 2> strides{};
  std::uint32_t stretch = 1;
  std::vector<std::uint32_t> starts{0};

  [[nodiscard]] std::uint32_t place_of(const Transition& transition) const {
    return transition.digits[0] * strides[0] + transition.digits[1] * strides[1];
  }
};

struct StateRow {
  std::uint32_t first_state = 0;
  std::uint32_t layout = 0;
};

struct Layer {
  Edge edge{};
  std::vector<StateRow> rows;  // By shape.
  std::vector<RowLayout> layouts;
  std::size_t state_count = 0;
  std::size_t first_value = 0;  // Where a pass puts the values of its states.
  bool is_kept = false;         // If not, an earlier layer's values overwrite them.
  std::vector<Transition> transitions;
  std::vector<Move> moves;
  std::vector<std::uint32_t> first_move{0};  // By shape, and one more for the end.

  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] std::span<const Move> moves_from(std::size_t shape) const {
    return {moves.data() + first_move[shape], moves.data() + first_move[shape + 1]};
  }
};

// Paths run from the one state of the first layer to the one of the last, which decides no edge. If there is
// no group, no layer has a state.
struct Diagram {
  std::vector<Layer> layers;
  std::size_t value_count = 0;

  [[nodiscard]] std::size_t bytes() const;  // With the values.

  // Calls visit(transition, shape, state) for each way on from a state of layer i.
  template <class Visit>
  void for_each_successor(std::size_t i, std::uint32_t shape, std::uint32_t state, const Visit& visit) const {
    const Layer& layer = layers[i];
    const StateRow row = layer.rows[shape];
    const std::uint32_t run_length = layer.layouts[row.layout].run_length;
    const std::uint32_t run = (state - row.first_state) / run_length;
    const std::uint32_t along = (state - row.first_state) % run_length;
    for (const Move& move : layer.moves_from(shape)) {
      std::uint32_t at = move.first;
      while (at < move.last && layer.transitions[at].run < run) ++at;
      if (at == move.last || layer.transitions[at].run != run) continue;
      const StateRow target = layers[i + 1].rows[move.shape];
      const RowLayout& arrival = layers[i + 1].layouts[target.layout];
      visit(at, move.shape,
            target.first_state + arrival.place_of(layer.transitions[at]) +
                arrival.starts[along / arrival.stretch] + along % arrival.stretch);
    }
  }
};

// What a state takes, with its share of the shapes.
inline constexpr std::size_t kBytesPerState = 6;

// False if too many vertices are open at once for a shape to hold.
[[nodiscard]] bool fits_diagram(const DestinationGraph& graph, const XorScope& scope,
                                std::span<const Edge> order);

// Empty if it does not fit, or would take more than `memory` bytes or the budget.
[[nodiscard]] std::optional<Diagram> compile_diagram(const DestinationGraph& graph, const XorScope& scope,
                                                     std::span<const Edge> order, std::size_t memory,
                                                     Budget& budget, Parity parity = Parity::kUnoriented);

}  // namespace hitless::pricing
