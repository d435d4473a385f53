// A decision diagram: every group of a scheme is a path through a layered graph, which does not depend on the
// duals. It is built by frontier-based search.
//
// Layer i decides how the i-th edge of an order is used. A vertex is open from its first edge to its last,
// and the open vertices are the frontier. Two partial groups that look alike on the frontier are one state.
// What a state must remember is up to the scheme's rules (rules.h). The coherent scheme has none, since there
// a span may hold any mix of streams.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <boost/core/noinit_adaptor.hpp>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// Prices that differ by direction need to know which way the parity runs, which takes more states.
enum class Parity : std::uint8_t { kUnoriented, kOriented };

// Where the parity is oriented, kInParity runs inward. Elsewhere the last use does not occur.
enum class EdgeUse : std::uint8_t { kUnused, kInward, kOutward, kInParity, kOutwardParity };
inline constexpr int kEdgeUses = 4;
inline constexpr int kOrientedEdgeUses = 5;

// What a move does: the edge's use, and the signals that start at its nearer and its farther end.
struct Effect {
  EdgeUse use = EdgeUse::kUnused;
  std::array<int, 2> signals{};
};

// A state of the next layer, and the number of an effect in this one.
class Move {
 public:
  static constexpr std::size_t kMaxStates = 1 << 24;
  static constexpr std::size_t kMaxEffects = 1 << 8;

  Move() = default;
  Move(std::uint32_t state, std::uint32_t effect) : bits_(state << 8U | effect) {}
  [[nodiscard]] std::uint32_t state() const { return bits_ >> 8U; }
  [[nodiscard]] std::uint32_t effect() const { return bits_ & 0xFFU; }

 private:
  std::uint32_t bits_;
};

// Growing it writes nothing, so its pages are first touched by the threads that fill it.
template <class T>
using Unfilled = std::vector<T, boost::noinit_adaptor<std::allocator<T>>>;

struct Layer {
  Edge edge{};
  std::vector<Effect> effects;
  Unfilled<Move> moves;
  Unfilled<std::uint32_t> first_move{0};  // By state, and one more for the end.

  [[nodiscard]] std::size_t state_count() const { return first_move.size() - 1; }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Move) * moves.capacity() + sizeof(std::uint32_t) * first_move.capacity();
  }
  [[nodiscard]] std::span<const Move> moves_from(std::size_t state) const {
    return {moves.data() + first_move[state], moves.data() + first_move[state + 1]};
  }
};

// Paths run from state 0 of the first layer to state 0 after the last. Every state is on one.
struct Diagram {
  std::vector<Layer> layers;

  [[nodiscard]] std::size_t bytes() const;  // With a label for each state.
};

// What a state takes, with its share of the scratch space for compiling and pricing.
inline constexpr std::size_t kBytesPerState = 30;

// False if too many vertices are open at once for a state to hold.
[[nodiscard]] bool fits_diagram(const DestinationGraph& graph, const XorScope& scope,
                                std::span<const Edge> order);

// Empty if it does not fit, or would take more than `memory` bytes or the budget.
[[nodiscard]] std::optional<Diagram> compile_diagram(const DestinationGraph& graph, const XorScope& scope,
                                                     std::span<const Edge> order, std::size_t memory,
                                                     Budget& budget, Parity parity = Parity::kUnoriented);

}  // namespace hitless::pricing
