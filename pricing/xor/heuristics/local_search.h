// The fast heuristic: near the groups that the master uses, look for better ones by dropping a source, adding
// one, or both. It takes polynomial time at any degree, and finding nothing proves nothing.
//
// A parity tree has two parts. Its crown is the subtree that connects the sources to each other, and its
// trunk is the path from there to the destination. Given the crown, the cheapest primaries and trunk are one
// minimum-cost flow, so the search only has to choose crowns.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/graph/flow.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

class LocalSearch {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes.
  LocalSearch(const DestinationGraph& graph, std::size_t memory)
      : graph_(&graph), memory_(memory), flow_(graph) {}

  // Groups not returned before, improving or nearly so. They may include the seeds less one signal.
  [[nodiscard]] std::vector<XorGroup> propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                              Budget& budget);

 private:
  // A group, and an estimate of its cost with one more signal from each vertex. Neither depends on the duals.
  struct Base {
    XorGroup group;
    PerVertex<float> estimate;  // Infinite once tried.
    PerVertex<Arc> toward;      // The first arc of a path to its parity tree.
    int round = 0;
  };

  Base& base_for(const XorGroup& seed, int dropped, std::vector<XorGroup>& found, Budget& budget);
  void grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget);
  [[nodiscard]] std::optional<XorGroup> add_source(const Base& base, Vertex source, Budget& budget);
  void spread_from_tree(const XorGroup& group, double penalty, Budget& budget);
  [[nodiscard]] std::optional<XorGroup> complete(const Sources& sources, std::vector<Edge> tree,
                                                 Budget& budget);
  void offer(const XorGroup& group, std::vector<XorGroup>& found);

  const DestinationGraph* graph_;
  std::size_t memory_;
  std::unordered_map<Sources, Base, MultisetHash> bases_;
  std::unordered_map<Sources, double, MultisetHash> cheapest_;
  int round_ = 0;
  Flow flow_;
  PerEdge<double> weights_;
  ArcValues costs_;
  Paths paths_;
  PerVertex<int> tree_degree_;  // A vertex's tree edges and signals.
};

}  // namespace hitless::pricing
