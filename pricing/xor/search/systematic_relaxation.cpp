#include "pricing/xor/search/systematic_relaxation.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>
#include <utility>

#include "model/work.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {

SystematicRelaxation::SystematicRelaxation(const DestinationGraph& graph)
    : multipliers(graph.edge_count()),
      graph_(&graph),
      primary_weights_(graph.edge_count()),
      parity_weights_(graph.edge_count()),
      trees_(graph),
      flow_(graph),
      spare_flow_(graph),
      marginal_(graph.vertex_count()) {}

// With the flow's duals as multipliers, the labels of `paths` are distances at the new weights. That bounds
// the primaries, which need not be routed unless trace() asks for them.
void SystematicRelaxation::start(const Sources& prefix, const Flow& paths, Budget& budget) {
  prefix_ = prefix;
  terminals_.assign(1, kDestination);
  std::unique_copy(prefix.begin(), prefix.end(), std::back_inserter(terminals_));
  roles.assign(graph_->edge_count(), Role::kOpen);
  for (const Edge edge : graph_->edges()) multipliers[edge] = paths.capacity_dual(edge);
  set_weights();
  trees_.compute(terminals_, parity_weights_, budget);
  routed_ = false;
  base_ = constant_;
  for (const Vertex source : prefix) base_ += trees_.cost(1, source);
  for (const Vertex v : graph_->other_vertices()) {
    marginal_[v] = paths.marginal_cost(v) < kInfinity ? trees_.cost(1, v) : kInfinity;
  }
}

// An edge given to the parity is paid for at once, and is then free to it.
void SystematicRelaxation::set_weights() {
  constant_ = 0;
  for (const Edge edge : graph_->edges()) {
    const double length = graph_->lengths()[edge];
    if (roles[edge] == Role::kOpen) {
      primary_weights_[edge] = parity_weights_[edge] = length + multipliers[edge];
      constant_ -= multipliers[edge];
    } else {
      const bool parity = roles[edge] == Role::kGiven;
      primary_weights_[edge] = parity ? kInfinity : length;
      parity_weights_[edge] = parity ? 0 : kInfinity;
      constant_ += parity ? length : 0;
    }
  }
}

void SystematicRelaxation::route_prefix(Budget& budget) {
  flow_.reset(primary_weights_, budget);
  routed_ = flow_.add_paths({prefix_.data(), prefix_.size()}, budget);
  if (routed_) flow_.relabel(budget);
}

void SystematicRelaxation::evaluate(Budget& budget) {
  set_weights();
  trees_.compute(terminals_, parity_weights_, budget);
  route_prefix(budget);
  base_ = routed_ ? constant_ + flow_.cost() : kInfinity;
  for (const Vertex v : graph_->other_vertices()) marginal_[v] = routed_ ? flow_.marginal_cost(v) : kInfinity;
}

void SystematicRelaxation::trace(Vertex last, Budget& budget) {
  if (!routed_) route_prefix(budget);
  last_ = last;
  spare_flow_ = flow_;
  [[maybe_unused]] const bool found = spare_flow_.add_path(last, budget);
  assert(found);
  tree_.clear();
  trees_.trace(trees_.all(), last, tree_);
  uses_.assign(graph_->edge_count(), 0);
  for (const Edge edge : tree_) uses_[edge] = 1;
  for (const Edge edge : graph_->edges()) uses_[edge] += spare_flow_.arcs()[edge] != kNoArc ? 1 : 0;
  budget.spend(work::kTraceEdge * graph_->edge_count() + work::kTraceTreeEdge * std::ssize(tree_));
}

std::optional<XorGroup> SystematicRelaxation::repair(double cutoff, Budget& budget) {
  repair_weights_ = graph_->lengths();
  double cost = 0;
  for (const Edge edge : tree_) {
    if (repair_weights_[edge] < kInfinity) cost += std::exchange(repair_weights_[edge], kInfinity);
  }
  const Sources sources = with(prefix_, last_);
  spare_flow_.reset(repair_weights_, budget);
  if (!spare_flow_.add_paths({sources.data(), sources.size()}, budget) ||
      cost + spare_flow_.cost() >= cutoff) {
    return std::nullopt;
  }
  return systematic_group(*graph_, sources, spare_flow_.arcs(), tree_);
}

bool SystematicRelaxation::step(double gain) {
  const auto slope = [&](Edge edge) {
    const int movable =
        static_cast<int>(roles[edge] == Role::kOpen) & static_cast<int>(uses_[edge] + multipliers[edge] > 0);
    return movable * (uses_[edge] - 1);
  };
  int norm = 0;
  for (const Edge edge : graph_->edges()) norm += slope(edge) * slope(edge);
  if (norm == 0) return false;
  const double length = gain / norm;
  for (const Edge edge : graph_->edges()) {
    const double moved = multipliers[edge] + slope(edge) * length;
    multipliers[edge] = (moved + std::abs(moved)) / 2;  // Not below 0, and no branch.
  }
  return true;
}

}  // namespace hitless::pricing
