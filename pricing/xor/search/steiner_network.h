// The directed Steiner network problem that routes one coherent subgroup. Each signal needs a path from its
// start to the destination. Signals that take an arc together form one stream, whose price depends on which
// signals it holds. The cheapest routes need not be a tree: signals may part and join again, or join others.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace hitless::pricing {

inline constexpr int kMaxRoutedSignals = 6;  // Six signals have 2,401 code trees, and seven have 32,768.
// A search state packs every signal's vertex into one word.
inline constexpr int kVertexBits = 64 / kMaxRoutedSignals;

// A small graph with numbers of its own. Vertex 0 is the destination, and lower vertices are nearer to it.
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

// Bit i stands for signal i.
using SignalSet = std::uint32_t;

struct SteinerNetworkProblem {
  const Subgraph& subgraph;
  std::span<const int> starts;  // The vertex of each signal.
  // By set of signals, and then by arc. Above 0, and infinite where that stream is barred.
  std::span<const double> prices;

  [[nodiscard]] int signal_count() const { return static_cast<int>(starts.size()); }
  [[nodiscard]] double price(SignalSet set, int arc) const {
    return prices[set * subgraph.arcs.size() + arc];
  }
};

// Some signals cross an arc as one stream.
struct StreamMove {
  int arc = 0;
  SignalSet signals = 0;
};

}  // namespace hitless::pricing
