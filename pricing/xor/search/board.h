// What a game of tokens.h is played on.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace hitless::pricing {

inline constexpr int kMaxTokens = 6;  // Six signals have 2,401 code trees, and seven have 32,768.
inline constexpr int kPlaceBits = 64 / kMaxTokens;  // A position is packed into one word.

// A small graph. BasisStatus 0 is the destination, and lower places are nearer to it.
struct Board {
  struct Lane {
    int from = 0;
    int to = 0;

    [[nodiscard]] std::pair<int, int> ends(bool forwards) const {
      return forwards ? std::pair(from, to) : std::pair(to, from);
    }
  };
  int places = 0;
  std::vector<Lane> lanes;

  [[nodiscard]] bool is_playable() const { return places <= 1 << kPlaceBits; }
};

using TokenSet = std::uint32_t;

struct Game {
  const Board& board;
  std::span<const int> starts;  // By token.
  std::span<const double>
      prices;  // By set, and then by lane. Above 0, and infinite where the move is barred.

  [[nodiscard]] int tokens() const { return static_cast<int>(starts.size()); }
  [[nodiscard]] double price(TokenSet set, int lane) const { return prices[set * board.lanes.size() + lane]; }
};

struct TokenMove {
  int lane = 0;
  TokenSet tokens = 0;
};

}  // namespace hitless::pricing
