// The failures of several edges that traffic between any two vertices must survive, unless they separate the
// two. A single edge separates none, since the graph has no bridge.
#pragma once

#include <span>
#include <vector>

#include "hitless/failures.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct PairFailure {
  std::vector<Edge> edges;
  PerVertex<int> part;  // Of what remains. The largest is 0.

  [[nodiscard]] bool separates(Vertex a, Vertex b) const { return part[a] != part[b]; }
};

class PairFailures {
 public:
  PairFailures(const DestinationGraph& graph, std::span<const Failure> listed);

  // Each once.
  [[nodiscard]] const std::vector<PairFailure>& all() const { return all_; }
  [[nodiscard]] bool empty() const { return all_.empty(); }
  // The numbers of those that take this edge.
  [[nodiscard]] const std::vector<int>& taking(Edge edge) const { return taking_[edge]; }

 private:
  std::vector<PairFailure> all_;
  PerEdge<std::vector<int>> taking_;
};

}  // namespace hitless::pricing
