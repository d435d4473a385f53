// Every systematic group, as a path through a layered graph that does not depend on the duals.
//
// Layer i decides the i-th edge of an order: unused, a primary either way, or parity. Two partial groups that
// look alike from the undecided edges are one state. What they can see is, for each open vertex, its balance
// (primaries out less primaries in) and which piece of the parity tree it is on. A vertex that closes with
// balance k > 0 starts k signals, and must be on the tree. The tree must end in one piece, with one link into
// the destination, so that each path is exactly one group.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pricing/pricer.h"

namespace hitless::pricing {

enum class EdgeUse : std::uint8_t { kUnused, kInward, kOutward, kParity };
inline constexpr int kEdgeUses = 4;

// What a move does: the edge's use, and the signals that start at its nearer and its farther end.
struct Effect {
  EdgeUse use = EdgeUse::kUnused;
  std::array<int, 2> signals{};
  bool operator==(const Effect&) const = default;
};

// A state of the next layer, and the number of an effect in this one. Effect 0 means that there is no move.
class Move {
 public:
  static constexpr std::size_t kMostStates = 1 << 24;
  static constexpr std::size_t kMostEffects = 1 << 8;

  Move() = default;
  Move(std::uint32_t state, std::uint32_t effect) : bits_(state << 8U | effect) {}
  [[nodiscard]] std::uint32_t state() const { return bits_ >> 8U; }
  [[nodiscard]] std::uint32_t effect() const { return bits_ & 0xFFU; }
  [[nodiscard]] bool exists() const { return effect() != 0; }

 private:
  std::uint32_t bits_ = 0;
};

struct Layer {
  Edge edge{};
  std::vector<Effect> effects;
  std::vector<std::array<Move, kEdgeUses>> moves;  // By state.
};

// Paths run from state 0 of the first layer to state 0 after the last. Every state is on one.
struct Diagram {
  std::vector<Layer> layers;

  [[nodiscard]] std::size_t state_count() const;
};

// What a state takes, with its share of the scratch space for compiling and pricing.
inline constexpr std::size_t kBytesPerState = 40;

// Empty if it would take more than `memory` bytes or the budget, or if too many vertices are open at once.
[[nodiscard]] std::optional<Diagram> compile_diagram(const Basin& basin, const Scope& scope,
                                                     std::span<const Edge> order, std::size_t memory,
                                                     Budget& budget);

}  // namespace hitless::pricing
