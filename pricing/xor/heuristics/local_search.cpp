#include "pricing/xor/heuristics/local_search.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "model/work.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// A branch that takes a primary's edge sends it on a detour about as long again.
constexpr double kPrimaryPenalty = 1;
constexpr int kTries = 2;  // Sources tried on one base in one round.
constexpr float kTried = std::numeric_limits<float>::infinity();
constexpr std::size_t kBytesPerBase = 1000;  // Its routes and its entry in the map.

std::vector<Edge> parity_edges(const XorGroup& group) {
  std::vector<Edge> edges;
  edges.reserve(group.hops.size());
  for (const Hop& hop : group.hops) {
    if (hop.subgroup == kParity) edges.push_back(edge_of(hop.arc));
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

}  // namespace

std::vector<XorGroup> LocalSearch::propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                           Budget& budget) {
  std::vector<XorGroup> found;
  ++round_;
  if (bases_.size() * (kBytesPerBase + 8 * graph_->vertex_count()) > memory_) bases_.clear();
  for (const XorGroup* seed : seeds) {
    if (!seed->systematic) continue;
    for (int dropped = -1; dropped < std::ssize(seed->sources) && !budget.exhausted(); ++dropped) {
      const auto size = std::ssize(seed->sources) - (dropped >= 0 ? 1 : 0);
      if (size == 0 || size >= query.scope.max_signals) continue;
      Base& base = base_for(*seed, dropped, found, budget);
      if (std::exchange(base.round, round_) != round_) grow(base, query, found, budget);
    }
  }
  return found;
}

void LocalSearch::offer(const XorGroup& group, std::vector<XorGroup>& found) {
  double& cheapest = cheapest_.try_emplace(group.sources, kInfinity).first->second;
  if (group.cost >= cheapest) return;
  cheapest = group.cost;
  found.push_back(group);
}

LocalSearch::Base& LocalSearch::base_for(const XorGroup& seed, int dropped, std::vector<XorGroup>& found,
                                         Budget& budget) {
  Sources sources = seed.sources;
  if (dropped >= 0) sources.erase(sources.begin() + dropped);
  const auto [entry, is_new] = bases_.try_emplace(sources);
  Base& base = entry->second;
  budget.spend(work::kLookUpBase);
  if (!is_new) return base;

  base.group = dropped >= 0 ? without_signal(*graph_, seed, dropped) : seed;
  if (std::optional<XorGroup> better = complete(sources, parity_edges(base.group), budget))
    base.group = std::move(*better);
  offer(base.group, found);
  // The two new paths are costed apart, so the estimate errs low.
  flow_.relabel(budget);
  spread_from_tree(base.group, kPrimaryPenalty, budget);
  for (const Vertex v : graph_->vertices()) {
    base.estimate.add(static_cast<float>(base.group.cost + flow_.marginal_cost(v) + paths_.distance[v]));
  }
  base.toward = paths_.next;
  return base;
}

void LocalSearch::grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget) {
  const double earnings = query.earnings(base.group.sources);
  for (int tries = 0; tries < kTries; ++tries) {
    Vertex best = kDestination;
    double least = 0;
    for (const Vertex v : graph_->other_vertices()) {
      const double reduced_cost = base.estimate[v] - earnings - query.duals[v];
      if (reduced_cost < least && query.duals[v] > 0 && query.scope.has_room(base.group.sources, v)) {
        least = reduced_cost;
        best = v;
      }
    }
    budget.spend(work::kScanVertex * graph_->vertex_count());
    if (best == kDestination) return;
    base.estimate[best] = kTried;
    if (const std::optional<XorGroup> group = add_source(base, best, budget)) {
      offer(*group, found);
      if (query.improves(*group)) return;
    }
  }
}

// Joins the source to the parity tree. It first tries a branch that prefers to avoid the primaries, and then
// the shortest branch, around which they are rerouted.
std::optional<XorGroup> LocalSearch::add_source(const Base& base, Vertex source, Budget& budget) {
  const auto hang = [&](const PerVertex<Arc>& toward) {
    std::vector<Edge> tree = parity_edges(base.group);
    for (Vertex v = source; toward[v] != kNoArc; v = graph_->head(toward[v]))
      tree.push_back(edge_of(toward[v]));
    return complete(with(base.group.sources, source), std::move(tree), budget);
  };
  if (std::optional<XorGroup> grown = hang(base.toward)) return grown;
  spread_from_tree(base.group, 0, budget);
  return hang(paths_.next);
}

// Shortest paths to the group's parity tree that avoid the destination. An edge of a primary is dearer by
// `penalty` times its length.
void LocalSearch::spread_from_tree(const XorGroup& group, double penalty, Budget& budget) {
  costs_.assign(2 * graph_->edge_count(), 0);
  for (const Arc arc : costs_.ids()) costs_[arc] = graph_->length(arc);
  paths_.clear(*graph_);
  for (const Hop& hop : group.hops) {
    if (hop.subgroup == kParity) {
      paths_.distance[graph_->tail(hop.arc)] = 0;
    } else {
      costs_[hop.arc] = costs_[reverse(hop.arc)] = (1 + penalty) * graph_->length(hop.arc);
    }
  }
  for (const DestinationGraph::Exit& exit : graph_->exits(kDestination)) costs_[exit.arc] = kInfinity;
  paths_.spread(*graph_, costs_, budget);
}

// The cheapest group with this tree's crown. It leaves the primaries and the trunk in flow_.
std::optional<XorGroup> LocalSearch::complete(const Sources& sources, std::vector<Edge> tree,
                                              Budget& budget) {
  // Edges are numbered outwards, so the trunk mostly comes off in one pass.
  std::sort(tree.begin(), tree.end());
  tree_degree_.assign(graph_->vertex_count(), 0);
  for (const Vertex source : sources) ++tree_degree_[source];
  for (const Edge edge : tree) {
    ++tree_degree_[graph_->head(inward_arc(edge))];
    ++tree_degree_[graph_->tail(inward_arc(edge))];
  }
  const auto comes_off = [&](Edge edge) {
    int& nearer = tree_degree_[graph_->head(inward_arc(edge))];
    int& farther = tree_degree_[graph_->tail(inward_arc(edge))];
    if (nearer > 1 && farther > 1) return false;
    --nearer;
    --farther;
    return true;
  };
  while (std::erase_if(tree, comes_off) > 0) {
  }

  weights_ = graph_->lengths();
  for (const Edge edge : tree) weights_[edge] = kInfinity;
  flow_.reset(weights_, budget);
  budget.spend(work::kCompleteGroup + work::kCompleteGroupEdge * graph_->edge_count());
  if (!flow_.add_paths({sources.data(), sources.size()}, budget)) return std::nullopt;
  flow_.relabel(budget);
  Vertex trunk = sources.front();
  for (const Vertex v : graph_->other_vertices()) {
    if (tree_degree_[v] > 0 && flow_.marginal_cost(v) < flow_.marginal_cost(trunk)) trunk = v;
  }
  if (!flow_.add_path(trunk, budget)) return std::nullopt;
  return systematic_group(*graph_, sources, flow_.arcs(), tree, trunk);
}

}  // namespace hitless::pricing
