// The cheapest routes for one coherent subgroup, where a stream's price on an arc depends
// on which signals it holds.
//
// Such routes need not be a tree: signals may part and join again, or join others. Put a token on each
// signal's source. A move takes any tokens that stand together along one arc, at that stream's price, and the
// game ends with all at the destination. Streams that do not feed each other in a circle can be played in
// order, so the cheapest game is exact whatever the shape (as in Feldman and Ruhl, 2006). There are n^t
// positions for t tokens, and an A* search guided by fares.h visits few of them.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "model/budget.h"
#include "pricing/xor/search/fares.h"

namespace hitless::pricing {

class TokenSearch {
 public:
  // Returns a bound on the game's cost. If that is below `most`, it is the cost of `moves`, unless the search
  // ran out of work or room. Otherwise `moves` is left alone.
  double play(const Game& game, double most, std::vector<TokenMove>& moves, Budget& budget);

 private:
  using Position = std::uint64_t;
  struct Label {
    Position position = 0;
    double promise = 0;  // What it cost to get here, plus the fares to go.
    int parent = 0;
    TokenMove move;
  };

  // A move, how much it adds to a promise, and the bits of a position that it flips.
  struct Option {
    double loss = 0;
    Position change = 0;
    int lane = 0;
  };
  struct Open {
    double promise = 0;
    int label = 0;
    bool operator<(const Open& other) const { return promise > other.promise; }
  };

  void start(const Game& game, double bound);
  [[nodiscard]] int take_next();
  void expand(const Game& game, int parent, double most);
  [[nodiscard]] std::span<const Option> options_of(const Game& game, TokenSet set, int place);
  void reach(const Label& label, bool is_level);
  [[nodiscard]] int& slot_of(Position position);

  Fares fares_;
  std::vector<std::vector<int>> lanes_from_;
  std::vector<Option> options_;
  std::vector<std::pair<int, int>> listed_;  // By set, and then by place: a range of the options.
  double noise_ = 0;                         // A smaller loss is rounding.
  double room_ = 0;                          // A larger one is too much.
  std::vector<Label> labels_;
  std::vector<int> slots_;  // A hash table of the labels, by position.
  std::vector<Open> open_;  // A heap.
  std::vector<int> level_;  // Open labels as promising as the last one taken, which need no heap.
  Work work_ = 0;
};

}  // namespace hitless::pricing
