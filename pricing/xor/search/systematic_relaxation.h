// A Lagrangian bound on the cheapest systematic group for a multiset S of sources. The primaries are a flow
// and the parity is a Steiner tree, and all that ties them is that they share no edge. Relax that with a
// multiplier u_e >= 0 on each edge:
//   cost(S) >= flow(S) + tree(S) - sum_e u_e,  with flow and tree at weights length + u.
// One evaluation for a prefix P bounds P + v for every vertex v. The multipliers move by subgradient steps.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pricing/graph/flow.h"
#include "pricing/graph/steiner.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

class SystematicRelaxation {
 public:
  // Whether branching has given an edge to the parity.
  enum class Role : std::uint8_t { kOpen, kGiven, kDenied };

  explicit SystematicRelaxation(const DestinationGraph& graph);

  // Sets the prefix, opens every edge, and evaluates. `paths` is a cheapest flow, with its labels up to date,
  // from the prefix and once more from one of its sources. Every group holds such paths, so the flow's duals
  // are good starting multipliers.
  void start(const Sources& prefix, const Flow& paths, Budget& budget);
  void evaluate(Budget& budget);

  // As of the last evaluation.
  [[nodiscard]] double bound(Vertex last) const {
    return base_ + primary_cost(last) + trees_.cost(trees_.all(), last);
  }
  // Each further source raises a bound by at least this.
  [[nodiscard]] double primary_cost(Vertex v) const { return marginal_[v]; }

  // Works out the flow and the tree behind a finite bound, for the calls below.
  void trace(Vertex last, Budget& budget);
  [[nodiscard]] const std::vector<Edge>& tree() const { return tree_; }
  // Whether both the flow and the tree use it.
  [[nodiscard]] bool is_contested(Edge edge) const { return uses_[edge] > 1; }
  // The tree with the cheapest primaries that avoid it, if they cost less than `cutoff` together.
  [[nodiscard]] std::optional<XorGroup> repair(double cutoff, Budget& budget);
  // One subgradient step, long enough to raise the bound by `gain` if it were linear. False if the
  // multipliers are optimal.
  bool step(double gain);

  PerEdge<double> multipliers;
  PerEdge<Role> roles;

 private:
  void set_weights();
  void route_prefix(Budget& budget);

  const DestinationGraph* graph_;
  Sources prefix_;
  std::vector<Vertex> terminals_;
  PerEdge<double> primary_weights_, parity_weights_, repair_weights_;
  SteinerTable trees_;
  Flow flow_, spare_flow_;
  bool routed_ = false;
  double constant_ = 0;
  double base_ = 0;
  PerVertex<double> marginal_;
  Vertex last_{};
  std::vector<Edge> tree_;
  PerEdge<int> uses_;
};

}  // namespace hitless::pricing
