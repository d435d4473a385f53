// Solves the problem of steiner_network.h exactly, by A* search.
//
// A state gives the vertex that each signal has reached. A move takes any signals that are at one vertex
// along one arc, at that stream's price, and the goal has them all at the destination. Streams that do not
// feed each other in a circle can be put in order as moves, so a shortest path between states is optimal
// whatever the routes look like (as in Feldman and Ruhl, 2006). There are n^t states for t signals on n
// vertices, and the bound of astar_bound.h keeps the search to few of them.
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
  // Returns a lower bound on the optimum. If that is below `cutoff`, it is the cost of `moves`, unless the
  // search ran out of work or memory. Otherwise `moves` is left alone.
  double solve(const SteinerNetworkProblem& problem, double cutoff, std::vector<StreamMove>& moves,
               Budget& budget);

 private:
  using State = std::uint64_t;
  struct Label {
    State state = 0;
    double estimate = 0;  // The cost so far, plus the bound on the rest.
    int parent = 0;
    StreamMove move;
  };

  // A move, how much it raises the estimate, and the bits of the state that it flips.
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
  std::vector<std::pair<int, int>> listed_;  // By set, and then by vertex: a range of the options.
  double noise_ = 0;                         // A smaller reduced cost is rounding.
  double max_reduced_cost_ = 0;              // A larger one would pass the cutoff.
  std::vector<Label> labels_;
  std::vector<int> slots_;  // A hash table of the labels, by state.
  std::vector<Open> open_;  // A heap.
  std::vector<int> tied_;   // Open labels that tie with the last one taken, and so need no heap.
  Work work_ = 0;
};

}  // namespace hitless::pricing
