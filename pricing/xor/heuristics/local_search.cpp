#include "pricing/xor/heuristics/local_search.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "model/work.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

constexpr int kTries = 3;  // Sources tried on one base in one round.
constexpr float kTried = std::numeric_limits<float>::infinity();
constexpr std::size_t kBytesPerBase = 1000;  // Its routes and its entry in the map.

template <class Item, class Visit>
void for_each_batch(std::vector<Item>& items, Budget& budget, const Visit& visit) {
  for (std::size_t first = 0; first < items.size() && !budget.exhausted(); first += PathBatch::kLanes)
    visit(std::span(items).subspan(first, std::min<std::size_t>(PathBatch::kLanes, items.size() - first)));
}

}  // namespace

std::vector<XorGroup> LocalSearch::propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                           Budget& budget) {
  ++round_;
  if (bases_.size() * (kBytesPerBase + 8 * graph_->vertex_count()) > memory_) bases_.clear();
  std::vector<Base*> bases;
  std::vector<Trial> trials;
  for (const XorGroup* seed : seeds) {
    for (int dropped = -1; seed->systematic && dropped < std::ssize(seed->sources); ++dropped) {
      Sources sources = seed->sources;
      if (dropped >= 0) sources.erase(sources.begin() + dropped);
      if (sources.empty() || std::ssize(sources) >= query.scope.max_signals) continue;
      Base& base = bases_[sources];
      budget.spend(work::kLookUpBase);
      if (std::exchange(base.round, round_) == round_) continue;
      bases.push_back(&base);
      if (base.estimate.empty())
        trials.push_back({&base, kDestination, std::move(sources), tree_of(*seed, dropped).crown});
    }
  }
  std::vector<XorGroup> found;
  for_each_batch(trials, budget, [&](std::span<Trial> batch) { prepare(batch, found, budget); });
  if (budget.exhausted()) return found;

  // A new source first takes a branch that prefers to avoid the primaries, and then the shortest branch,
  // around which they are rerouted.
  trials.clear();
  trials.reserve(kTries * bases.size());
  for (Base* base : bases) choose_sources(*base, query, trials, budget);
  for_each_batch(trials, budget, [&](std::span<Trial> batch) { grow(batch, query, found, budget); });
  std::erase_if(trials, [](const Trial& trial) { return trial.cost < kInfinity; });
  for_each_batch(trials, budget, [&](std::span<Trial> batch) {
    hang_by_shortest_branches(batch, budget);
    grow(batch, query, found, budget);
  });
  return found;
}

// The two new paths are costed apart, so the estimates err low.
void LocalSearch::prepare(std::span<Trial> batch, std::vector<XorGroup>& found, Budget& budget) {
  complete(batch, budget);
  paths_.spread_from_destination(budget);
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    Base& base = *batch[lane].base;
    base.estimate.assign(graph_->vertex_count(), kTried);
    if (batch[lane].cost == kInfinity) continue;
    base.group = build(batch[lane], lane, budget);
    base.tree = tree_of(base.group, -1);
    if (record(base.group.sources, base.group.cost)) found.push_back(base.group);
    for (const Vertex v : graph_->other_vertices())
      base.estimate[v] = static_cast<float>(base.group.cost + paths_.distance(lane, v));
  }
  spread_from_trees(batch, /*avoids_primaries=*/true, budget);
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    Base& base = *batch[lane].base;
    base.toward.assign(graph_->vertex_count(), kNoArc);
    for (const Vertex v : graph_->other_vertices()) {
      base.estimate[v] += static_cast<float>(paths_.distance(lane, v));
      base.toward[v] = paths_.next(lane, v);
    }
    budget.spend(2 * work::kScanVertex * graph_->vertex_count());
  }
}

void LocalSearch::choose_sources(Base& base, const XorQuery& query, std::vector<Trial>& trials,
                                 Budget& budget) const {
  const Sources& sources = base.group.sources;
  std::array<std::pair<double, Vertex>, kTries> best{};  // By the estimate less the dual, least first.
  best.fill({query.earnings(sources), kDestination});
  for (const Vertex v : graph_->other_vertices()) {
    const double value = base.estimate[v] - query.duals[v];
    if (value >= best.back().first || query.duals[v] <= 0 || !query.scope.has_room(sources, v)) continue;
    best.back() = {value, v};
    for (int i = kTries - 1; i > 0 && best[i].first < best[i - 1].first; --i) std::swap(best[i], best[i - 1]);
  }
  budget.spend(work::kScanVertex * graph_->vertex_count());
  for (const auto& [value, source] : best) {
    if (source == kDestination) return;
    hang(trials.emplace_back(Trial{&base, source, with(sources, source)}),
         [&](Vertex v) { return base.toward[v]; });
  }
}

// A group that does not improve is not built. Its cost becomes the estimate, so it is tried again only
// at duals that would pay for it.
void LocalSearch::grow(std::span<Trial> batch, const XorQuery& query, std::vector<XorGroup>& found,
                       Budget& budget) {
  complete(batch, budget);
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    const Trial& trial = batch[lane];
    const bool improves = query.improves(trial.sources, trial.cost);
    trial.base->estimate[trial.added] = improves ? kTried : static_cast<float>(trial.cost);
    if (improves && record(trial.sources, trial.cost)) found.push_back(build(trial, lane, budget));
  }
}

void LocalSearch::hang_by_shortest_branches(std::span<Trial> batch, Budget& budget) {
  spread_from_trees(batch, /*avoids_primaries=*/false, budget);
  for (int lane = 0; lane < std::ssize(batch); ++lane)
    hang(batch[lane], [&](Vertex v) { return paths_.next(lane, v); });
}

// Sets the crown: the base's, a branch from the new source, and the trunk as far as where that meets it.
template <class Toward>
void LocalSearch::hang(Trial& trial, const Toward& toward) const {
  const auto& [crown, trunk] = trial.base->tree;
  trial.crown = crown;
  Vertex v = trial.added;
  for (Arc arc = toward(v); arc != kNoArc; arc = toward(v = graph_->head(arc)))
    trial.crown.push_back(edge_of(arc));
  const auto met = std::ranges::find_if(trunk, [&](Arc arc) { return graph_->tail(arc) == v; });
  if (met != trunk.end()) std::transform(trunk.begin(), met, std::back_inserter(trial.crown), edge_of);
}

// Shortest paths to the bases' parity trees that avoid the destination. A branch that takes a primary's edge
// sends it on a detour about as long again.
void LocalSearch::spread_from_trees(std::span<const Trial> batch, bool avoids_primaries, Budget& budget) {
  paths_.reset_costs(budget);
  paths_.clear_goals();
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    for (const Hop& hop : batch[lane].base->group.hops) {
      if (hop.subgroup == kParity) {
        paths_.add_goal(lane, graph_->tail(hop.arc));
      } else if (avoids_primaries) {
        paths_.double_cost(lane, edge_of(hop.arc));
      }
    }
    for (const DestinationGraph::Exit& exit : graph_->exits(kDestination)) paths_.close(lane, exit.arc);
  }
  paths_.spread(budget);
}

// Finds the cheapest group with each crown, and leaves its primaries and trunk as the flow of its lane.
void LocalSearch::complete(std::span<Trial> batch, Budget& budget) {
  paths_.reset_costs(budget);
  std::size_t most_signals = 0;
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    Trial& trial = batch[lane];
    most_signals = std::max(most_signals, trial.sources.size());
    trial.cost = 0;
    for (const Edge edge : trial.crown) {
      paths_.close(lane, edge);
      trial.cost += graph_->lengths()[edge];
    }
    budget.spend(work::kTryCrown);
  }
  for (std::size_t path = 0; path <= most_signals; ++path) {
    paths_.spread_from_destination(budget);
    for (int lane = 0; lane < std::ssize(batch); ++lane) {
      Trial& trial = batch[lane];
      if (path > trial.sources.size() || trial.cost == kInfinity) continue;
      trial.root = path < trial.sources.size() ? trial.sources[path] : nearest_on_crown(trial, lane);
      trial.cost += paths_.add_path(lane, trial.root, budget);
    }
  }
}

Vertex LocalSearch::nearest_on_crown(const Trial& trial, int lane) const {
  std::pair nearest(paths_.distance(lane, trial.sources.front()), trial.sources.front());
  for (const Edge edge : trial.crown) {
    for (const Vertex v : graph_->ends(edge)) {
      if (const double distance = paths_.distance(lane, v); distance < nearest.first) nearest = {distance, v};
    }
  }
  return nearest.second;
}

XorGroup LocalSearch::build(const Trial& trial, int lane, Budget& budget) const {
  budget.spend(work::kBuildGroup + work::kBuildGroupEdge * graph_->edge_count());
  return systematic_group(*graph_, trial.sources, paths_.flow(lane), {trial.crown.data(), trial.crown.size()},
                          trial.root);
}

// The trunk is the arcs that the parity of every signal takes.
LocalSearch::ParityTree LocalSearch::tree_of(const XorGroup& group, int dropped) {
  const auto counts = [&](const Hop& hop) { return hop.subgroup == kParity && hop.signal != dropped; };
  const auto signals = std::ssize(group.sources) - (dropped >= 0 ? 1 : 0);
  for (const Hop& hop : group.hops) uses_[edge_of(hop.arc)] += counts(hop) ? 1 : 0;
  ParityTree tree;
  for (const Hop& hop : group.hops) {
    const int uses = counts(hop) ? std::exchange(uses_[edge_of(hop.arc)], 0) : 0;
    if (uses == signals) {
      tree.trunk.push_back(hop.arc);
    } else if (uses > 0) {
      tree.crown.push_back(edge_of(hop.arc));
    }
  }
  return tree;
}

// Whether no group as cheap has been returned for these sources.
bool LocalSearch::record(const Sources& sources, double cost) {
  double& cheapest = cheapest_.try_emplace(sources, kInfinity).first->second;
  if (cost >= cheapest * (1 - kSameCost)) return false;
  cheapest = cost;
  return true;
}

}  // namespace hitless::pricing
