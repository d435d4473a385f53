// A Lagrangian bound on the cheapest coherent group with a given code tree.
//
// Paths may share a span when their sides (code_tree.h) have a subgroup in common, which we call the span's
// label. Cut some edges of the code tree, so that it falls into pieces. A stream that holds all the cut edges
// at its piece forces the label into that piece, so at most one such stream can use a span: a clique
// constraint. Each clique gets a multiplier u >= 0 on each span. Without the labels, each subgroup is then a
// problem of its own (steiner_network.h), in which a stream pays the length and the multipliers of its
// cliques:
//   cost >= sum over subgroups of the cheapest Steiner network at those prices, less the sum of all u.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pricing/xor/code_tree.h"
#include "pricing/xor/group.h"
#include "pricing/xor/search/steiner_network_search.h"
#include "pricing/xor/search/steiner_tree_heuristic.h"

namespace hitless::pricing {

// The arcs that routing may use, renumbered as a subgraph.
struct RoutingRegion {
  RoutingRegion(const DestinationGraph& graph, const Sources& all_sources, std::span<const Arc> allowed);

  Sources sources;
  Subgraph subgraph;
  std::vector<int> starts;  // By signal.
  // By arc of the subgraph. Spans are numbered within the region.
  std::vector<Arc> arcs;
  std::vector<double> lengths;
  std::vector<int> spans;
  int span_count = 0;
};

// Kept together so that their scratch space serves one subgroup after another.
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
  // Routes each subgroup as a tree, which gives no bound, and then exactly, for as long as the total stays at
  // `enough` or more.
  Value evaluate(double enough, SubgroupSolvers& solvers, Budget& budget);

  // These need a finite evaluation.
  [[nodiscard]] std::optional<Conflict> worst_conflict() const;
  // The routes, which are a coherent group if there is no conflict.
  [[nodiscard]] std::vector<Hop> hops() const;
  // One subgradient step, long enough to raise the bound by `gain` if it were linear. False if the
  // multipliers are optimal.
  bool step(double gain);

  std::vector<double> multipliers;  // By span, and then by clique.
  std::vector<SubgroupSet> labels;  // For each span, the labels that branching still allows.

 private:
  struct Subgroup {
    std::vector<int> signals;  // Bit i of a SignalSet stands for the i-th.
    std::vector<int> starts;
    std::vector<SubgroupSet> allowed;  // By signal set: the labels that its stream allows.
    // By signal set: those that its stream is in.
    std::vector<boost::container::small_vector<int, 4>> cliques;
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
