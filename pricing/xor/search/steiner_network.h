// What a game of tokens.h is played on.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace hitless::pricing {

inline constexpr int kMaxRoutedSignals = 6;  // Six signals have 2,401 code trees, and seven have 32,768.
inline constexpr int kVertexBits = 64 / kMaxRoutedSignals;  // A position is packed into one word.

// A small graph. BasisStatus 0 is the destination, and lower places are nearer to it.
struct Subgraph {
  struct LocalArc {
    int from = 0;
    int to = 0;

    [[nodiscard]] std::pair<int, int> ends(bool forwards) const {
      return forwards ? std::pair(from, to) : std::pair(to, from);
    }
  };
  int vertex_count = 0;
  std::vector<LocalArc> arcs;

  [[nodiscard]] bool fits_search() const { return vertex_count <= 1 << kVertexBits; }
};

using SignalSet = std::uint32_t;

struct SteinerNetworkProblem {
  const Subgraph& subgraph;
  std::span<const int> starts;  // By token.
  std::span<const double>
      prices;  // By set, and then by lane. Above 0, and infinite where the move is barred.

  [[nodiscard]] int signal_count() const { return static_cast<int>(starts.size()); }
  [[nodiscard]] double price(SignalSet set, int arc) const {
    return prices[set * subgraph.arcs.size() + arc];
  }
};

struct StreamMove {
  int arc = 0;
  SignalSet signals = 0;
};

}  // namespace hitless::pricing
