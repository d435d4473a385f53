// A bound on the cheapest coherent group with a given code tree.
//
// Paths may share a span when their sides have a subgroup in common: the span's label. Cut some edges of the
// code tree, so that it falls into pieces. A stream that holds all the cut edges at its piece pins the label
// to that piece, so at most one such stream can use a span. Each such clique gets a toll on each span, and
// without the labels the subgroups are independent token games:
//   cost >= sum over subgroups of the cheapest game at prices length + tolls, less the sum of all tolls.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pricing/xor/code_tree.h"
#include "pricing/xor/group.h"
#include "pricing/xor/search/steiner_network_search.h"
#include "pricing/xor/search/steiner_tree_heuristic.h"

namespace hitless::pricing {

// The arcs that routing may use, renumbered as a board.
struct RoutingRegion {
  RoutingRegion(const DestinationGraph& graph, const Sources& all_sources, std::span<const Arc> allowed);

  Sources sources;
  Subgraph subgraph;
  std::vector<int> starts;  // By signal.
  // By lane. Its span is numbered among those of the arena.
  std::vector<Arc> arcs;
  std::vector<double> lengths;
  std::vector<int> spans;
  int span_count = 0;
};

// Their scratch space serves one game after another.
struct SubgroupSolvers {
  SteinerTreeHeuristic trees;
  SteinerNetworkSearch search;
};

class CoherentRelaxation {
 public:
  // Where two paths that are not coherent meet.
  // One of them needs the label within `side`, and the other outside it.
  struct Conflict {
    int span = 0;
    SubgroupSet side = 0;
  };

  // `scale` is about the cost of a group.
  CoherentRelaxation(const RoutingRegion& region, CodeTree code, double scale);

  struct Value {
    double cost = 0;
    bool is_bound = false;
  };
  // Subgroups are routed as trees, and then in earnest for as long as the cost stays at `enough` or more.
  Value evaluate(double enough, SubgroupSolvers& solvers, Budget& budget);

  // These need a finite evaluation.
  [[nodiscard]] std::optional<Conflict> worst_conflict() const;
  // The routes, which are a coherent group if there is no conflict.
  [[nodiscard]] std::vector<Hop> hops() const;
  // Moves the tolls far enough to raise the bound by `gain`, were it linear. False if they are optimal.
  bool step(double gain);

  std::vector<double> multipliers;  // By span, and then by clique.
  std::vector<SubgroupSet> labels;  // What branching has left for each span.

 private:
  struct Subgroup {
    std::vector<int> signals;  // Token i is the i-th.
    std::vector<int> starts;
    std::vector<SubgroupSet> allowed;  // By token set: the labels that its stream allows.
    std::vector<boost::container::small_vector<int, 4>>
        cliques;  // By token set: those that its stream is in.
    std::vector<double> prices;
    double cost = -1;
    bool is_bound = false;
    std::vector<StreamMove> moves;
  };

  void find_cliques();
  std::vector<int> stale_arcs();
  bool set_prices(Subgroup& subgroup, std::span<const int> arcs) const;

  const RoutingRegion* region_;
  CodeTree code_;
  double scale_;
  std::vector<Subgroup> subgroups_;
  int cliques_ = 0;
  std::vector<double> priced_multipliers_;
  std::vector<SubgroupSet> priced_labels_;
};

}  // namespace hitless::pricing
