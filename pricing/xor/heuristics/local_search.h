// The fast heuristic: near the groups that the master uses, look for better ones by dropping a source, adding
// one, or both. It takes polynomial time at any degree, and finding nothing proves nothing.
//
// A parity tree has two parts. Its crown is the subtree that connects the sources to each other, and its
// trunk is the path from there to the destination. Given the crown, the cheapest primaries and trunk are one
// minimum-cost flow, so the search only has to choose crowns. It solves those flows a batch at a time.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/graph/path_batch.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

class LocalSearch {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes. `paths` is at the spans' lengths.
  LocalSearch(const DestinationGraph& graph, PathBatch& paths, std::size_t memory)
      : graph_(&graph), memory_(memory), paths_(paths), uses_(graph.edge_count(), 0) {}

  // Groups not returned before: improving ones, and the seeds rerouted, whole or less one signal.
  [[nodiscard]] std::vector<XorGroup> propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                              Budget& budget);

 private:
  using Edges = boost::container::small_vector<Edge, 40>;

  struct ParityTree {
    Edges crown;
    std::vector<Arc> trunk;  // In order, to the destination.
  };

  // A group, and an estimate of its cost with one more signal from each vertex. Neither depends on the duals.
  struct Base {
    XorGroup group;
    ParityTree tree;
    PerVertex<float> estimate;  // Infinite where there is nothing more to try. Empty until it is prepared.
    PerVertex<Arc> toward;      // The first arc of a path to its parity tree.
    int round = 0;
  };

  // A crown to complete: a base's own, or one with a further source.
  struct Trial {
    Base* base = nullptr;
    Vertex added = kDestination;
    Sources sources;
    Edges crown;
    double cost = 0;  // Infinite if there is no such group.
    Vertex root{};    // Where the trunk starts.
  };

  void prepare(std::span<Trial> batch, std::vector<XorGroup>& found, Budget& budget);
  void choose_sources(Base& base, const XorQuery& query, std::vector<Trial>& trials, Budget& budget) const;
  void grow(std::span<Trial> batch, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget);
  void hang_by_shortest_branches(std::span<Trial> batch, Budget& budget);
  template <class Toward>
  void hang(Trial& trial, const Toward& toward) const;
  void spread_from_trees(std::span<const Trial> batch, bool avoids_primaries, Budget& budget);
  void complete(std::span<Trial> batch, Budget& budget);
  [[nodiscard]] Vertex nearest_on_crown(const Trial& trial, int lane) const;
  [[nodiscard]] XorGroup build(const Trial& trial, int lane, Budget& budget) const;
  [[nodiscard]] ParityTree tree_of(const XorGroup& group, int dropped);
  [[nodiscard]] bool record(const Sources& sources, double cost);

  const DestinationGraph* graph_;
  std::size_t memory_;
  std::unordered_map<Sources, Base, MultisetHash> bases_;
  std::unordered_map<Sources, double, MultisetHash> cheapest_;  // Of the groups returned.
  int round_ = 0;
  PathBatch& paths_;
  PerEdge<int> uses_;  // Zero between calls of tree_of().
};

}  // namespace hitless::pricing
