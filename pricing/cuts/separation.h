// Finds the rows of cut_lp.h that given capacities violate, by maximum flows: one for all the traffic, which
// is then extended by each source's spare unit, and rerouted around each edge that it loads.
#pragma once

#include <vector>

#include "pricing/cuts/cut_lp.h"

namespace hitless::pricing {

class Separator {
 public:
  Separator(const DestinationGraph& graph, double tolerance)
      : graph_(&graph), tolerance_(tolerance), base_(graph, tolerance), trial_(graph, tolerance) {}

  // Empty if the capacities satisfy every row, or if the budget ran out.
  [[nodiscard]] std::vector<Cut> find(const CutLp& lp, const ArcValues& capacity, Budget& budget);

 private:
  void block(MaxFlow& flow, Edge failed, const CutLp& lp, const ArcValues& capacity, Budget& budget);

  const DestinationGraph* graph_;
  double tolerance_;
  MaxFlow base_, trial_;
  std::vector<Cut> found_;
};

}  // namespace hitless::pricing
