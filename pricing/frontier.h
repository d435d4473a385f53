// The states of the diagram, and the rule that takes one to the next.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pricing/diagram.h"

namespace hitless::pricing {

// Each open vertex has a slot: four bits of each word. The top four bits of the words hold what is global.
struct Frontier {
  std::uint64_t balances = 0;  // In two's complement. On top: the signals so far, if they are capped.
  std::uint64_t pieces = 0;    // 0 off the tree, or 1 + the lowest slot on the same piece. On top: flags.
  bool operator==(const Frontier&) const = default;
};

// All that deciding one edge needs to know, whatever the state.
class Transition {
 public:
  enum class Result : std::uint8_t { kDead, kAlive, kOverflow };

  // One for each edge of the order. Empty if the slots do not suffice.
  static std::optional<std::vector<Transition>> plan(const Basin& basin, const Scope& scope,
                                                     std::span<const Edge> order);

  // Changes the state, and fills in the effect, for the use that the effect names.
  Result apply(Frontier& state, Effect& effect) const;

 private:
  struct End {
    int slot = -1;  // None for the destination.
    int undecided = 0;
    int most_signals = 0;
  };

  [[nodiscard]] Result send(Frontier& state, int outflow) const;
  [[nodiscard]] bool join(Frontier& state) const;
  [[nodiscard]] bool close(Frontier& state, const End& end, int& signals) const;

  std::array<End, 2> ends_;  // Nearer, farther.
  int most_signals_ = 0;
  bool counts_signals_ = false;
  int links_left_ = 0;  // Into the destination, after this edge.
  bool is_last_ = false;
};

}  // namespace hitless::pricing
