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
#include "pricing/xor/search/astar_bound.h"

namespace hitless::pricing {

class SteinerNetworkSearch {
 public:
  // Returns a bound on the game's cost. If that is below `most`, it is the cost of `moves`, unless the search
  // ran out of work or room. Otherwise `moves` is left alone.
  double solve(const SteinerNetworkProblem& problem, double cutoff, std::vector<StreamMove>& moves,
               Budget& budget);

 private:
  using State = std::uint64_t;
  struct Label {
    State state = 0;
    double estimate = 0;  // What it cost to get here, plus the fares to go.
    int parent = 0;
    StreamMove move;
  };

  // A move, how much it adds to a promise, and the bits of a position that it flips.
  struct MoveOption {
    double reduced_cost = 0;
    State change = 0;
    int arc = 0;
  };
  struct Open {
    double estimate = 0;
    int label = 0;
    bool operator<(const Open& other) const { return estimate > other.estimate; }
  };

  void start(const SteinerNetworkProblem& problem, double bound);
  [[nodiscard]] int take_next();
  void expand(const SteinerNetworkProblem& problem, int parent, double cutoff);
  [[nodiscard]] std::span<const MoveOption> options_of(const SteinerNetworkProblem& problem, SignalSet set,
                                                       int vertex);
  void reach(const Label& label, bool is_tied);
  [[nodiscard]] int& slot_of(State state);

  AStarBound remaining_;
  std::vector<std::vector<int>> arcs_from_;
  std::vector<MoveOption> options_;
  std::vector<std::pair<int, int>> listed_;  // By set, and then by place: a range of the options.
  double noise_ = 0;                         // A smaller loss is rounding.
  double max_reduced_cost_ = 0;              // A larger one is too much.
  std::vector<Label> labels_;
  std::vector<int> slots_;  // A hash table of the labels, by position.
  std::vector<Open> open_;  // A heap.
  std::vector<int> tied_;   // Open labels as promising as the last one taken, which need no heap.
  Work work_ = 0;
};

}  // namespace hitless::pricing
