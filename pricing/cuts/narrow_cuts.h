// Separation for the paper's bound, which counts only cuts of a few spans, in both directions.
//
// For each edge that may fail, it searches the sets that hold one of its ends, deciding one neighbour at a
// time. Two flows prune the search: one shows that every cut further on has too many spans, and one that none
// is short of capacity. A set in several pieces needs no more than its pieces do,
// so only connected ones are met.
#pragma once

#include <cstdint>
#include <vector>

#include "pricing/cuts/cut_lp.h"

namespace hitless::pricing {

class NarrowCuts {
 public:
  NarrowCuts(const DestinationGraph& graph, int max_spans, double tolerance)
      : graph_(graph), max_spans_(max_spans), tolerance_(tolerance) {}

  // Empty if the LP's capacities satisfy every such cut, or if the budget ran out.
  [[nodiscard]] std::vector<Cut> find(const CutLp& lp, Budget& budget);

 private:
  enum class Side : std::uint8_t { kOpen, kInside, kOutside };

  // Unit paths from inside to outside, and the traffic.
  struct Flows {
    MaxFlow paths;
    MaxFlow traffic;
  };

  void decide(Flows& flows, Vertex v, Side side);
  void explore(Flows flows, Budget& budget);
  [[nodiscard]] Vertex next_open() const;

  const DestinationGraph& graph_;
  int max_spans_;
  double tolerance_;
  const CutLp* lp_ = nullptr;
  PerVertex<Side> sides_;
  Edge failed_ = kNoEdge;
  std::vector<Cut> found_;
  std::size_t quota_ = 0;
};

}  // namespace hitless::pricing
