#include "pricing/xor/heuristics/insertion.h"

#include <algorithm>
#include <utility>

#include "model/work.h"
#include "pricing/xor/streams.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

constexpr SubgroupSet kAnyLabel = ~SubgroupSet{0};
constexpr std::size_t kBytesPerSubgroup = 1000;  // Its routes and its entry in the map.

}  // namespace

bool Grafts::can_take(Scheme scheme, const XorGroup& base) {
  return (!is_systematic(scheme) || base.systematic) &&
         std::all_of(base.hops.begin(), base.hops.end(),
                     [](const Hop& hop) { return hop.subgroup + 1 < CodeTree::kMaxSubgroups; });
}

Grafts::Grafts(const DestinationGraph& graph, Scheme scheme, const XorGroup& base, PathBatch& paths)
    : graph_(graph),
      coherent_(shares_spans(scheme)),
      base_(base),
      labels_(graph.edge_count(), kAnyLabel),
      paths_(paths) {
  std::vector<CodeTree::Ends> ends(base.sources.size(), {-1, -1});
  for (const Hop& hop : base.hops) {
    CodeTree::Ends& own = ends[hop.signal];
    own[own[0] < 0 || own[0] == hop.subgroup ? 0 : 1] = hop.subgroup;
  }
  const CodeTree code(std::move(ends));
  for (const Hop& hop : base.hops)
    labels_[edge_of(hop.arc)] &= coherent_ ? code.side(hop.signal, hop.subgroup) : 0;
  trees_.resize(CodeTree::kMaxSubgroups);
  for (int signal = 0; signal < code.signal_count(); ++signal) {
    const auto [a, b] = code.ends(signal);
    for (const int subgroup : {a, b}) {
      if (std::exchange(trees_[subgroup], code.side(signal, a) | code.side(signal, b)) == 0)
        subgroups_.push_back(subgroup);
    }
  }
  if (is_systematic(scheme) && base.sources.size() > 1) subgroups_ = {kParity};
}

// The primary is a new leaf of the code tree, so it is coherent with just the paths whose sides hold the
// subgroup that it hangs from. The joining path's side is the whole of that tree.
void Grafts::set_lane(int lane, int subgroup, Path path, std::span<const Hop> avoided) {
  const SubgroupSet side = path == Path::kPrimary ? SubgroupSet{1} << subgroup : trees_[subgroup];
  for (const Hop& hop : base_.hops) {
    if ((labels_[edge_of(hop.arc)] & side) == 0) paths_.close(lane, edge_of(hop.arc));
  }
  if (path == Path::kPrimary || coherent_) paths_.add_goal(lane, kDestination);
  for (const Hop& hop : base_.hops) {
    if (path == Path::kPrimary || hop.subgroup != subgroup) continue;
    if (coherent_) {
      paths_.make_free(lane, hop.arc);
    } else {
      paths_.add_goal(lane, graph_.tail(hop.arc));
    }
  }
  for (const Hop& hop : avoided) paths_.close(lane, edge_of(hop.arc));
  for (const DestinationGraph::Exit& exit : graph_.exits(kDestination)) paths_.close(lane, exit.arc);
}

// Two lanes go to each subgroup, from the first: one for its primary, and one for its joining path.
int Grafts::spread_apart(std::size_t first, Budget& budget) {
  const int lanes = std::min(PathBatch::kLanes, 2 * static_cast<int>(subgroups_.size() - first));
  paths_.reset_costs(budget);
  paths_.clear_goals();
  for (int lane = 0; lane < lanes; ++lane) set_lane(lane, subgroups_[first + lane / 2], path_in(lane), {});
  paths_.spread(budget);
  budget.spend(work::kGraftHop * lanes * std::ssize(base_.hops));
  return lanes;
}

void Grafts::follow(int lane, Vertex from, int subgroup, Path path, std::vector<Hop>& hops) const {
  const int signal = static_cast<int>(base_.sources.size());
  const int own = path == Path::kJoining
                      ? subgroup
                      : static_cast<int>(std::find(trees_.begin(), trees_.end(), 0) - trees_.begin());
  for (; paths_.next(lane, from) != kNoArc; from = graph_.head(paths_.next(lane, from)))
    hops.push_back({paths_.next(lane, from), signal, own});
  auto hop = std::find_if(base_.hops.begin(), base_.hops.end(),
                          [&](const Hop& h) { return h.subgroup == subgroup && graph_.tail(h.arc) == from; });
  for (; from != kDestination; from = graph_.head((hop++)->arc)) hops.push_back({hop->arc, signal, own});
}

PerVertex<double> Grafts::estimates(Budget& budget) {
  PerVertex<double> least(graph_.vertex_count(), kInfinity);
  for (std::size_t first = 0; first < subgroups_.size(); first += PathBatch::kLanes / 2) {
    const int lanes = spread_apart(first, budget);
    for (const Vertex v : graph_.other_vertices()) {
      for (int lane = 0; lane < lanes; lane += 2)
        least[v] = std::min(least[v], paths_.distance(lane, v) + paths_.distance(lane + 1, v));
    }
  }
  return least;
}

// Each path in turn goes first, and the other keeps clear of it.
std::vector<Grafts::Routes> Grafts::route(std::size_t first, Vertex source, double cutoff, Budget& budget) {
  std::vector<Routes> routes;
  const int lanes = spread_apart(first, budget);
  for (int lane = 0; lane < lanes; ++lane) {
    if (paths_.distance(lane, source) + paths_.distance(lane ^ 1, source) >= cutoff) continue;
    Routes& own = routes.emplace_back(
        Routes{paths_.exact_distance(lane, source), subgroups_[first + lane / 2], path_in(lane ^ 1)});
    own.hops.reserve(base_.hops.size());
    follow(lane, source, own.subgroup, path_in(lane), own.hops);
  }
  if (routes.empty()) return routes;
  paths_.reset_costs(budget);
  paths_.clear_goals();
  for (int lane = 0; const Routes& own : routes) set_lane(lane++, own.subgroup, own.second, own.hops);
  paths_.spread(budget);
  for (int lane = 0; Routes & own : routes) {
    own.added += paths_.exact_distance(lane, source);
    if (own.added < cutoff) follow(lane, source, own.subgroup, own.second, own.hops);
    ++lane;
  }
  budget.spend(2 * work::kGraftHop * std::ssize(routes) * std::ssize(base_.hops));
  return routes;
}

std::optional<XorGroup> Grafts::add(Vertex source, double cutoff, Budget& budget) {
  std::optional<XorGroup> best;
  for (std::size_t first = 0; first < subgroups_.size(); first += PathBatch::kLanes / 2) {
    std::vector<Routes> routes = route(first, source, cutoff, budget);
    while (!routes.empty()) {
      Routes& cheapest = *std::ranges::min_element(routes, {}, &Routes::added);
      const double added = std::exchange(cheapest.added, kInfinity);
      if (added >= cutoff) break;
      XorGroup grown = with_signal(graph_, base_, source, cheapest.hops);
      if (coherent_ && !is_realisable(graph_, grown)) continue;
      cutoff = added;
      best = std::move(grown);
    }
  }
  return best;
}

std::vector<XorGroup> Insertion::propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                         Budget& budget) {
  std::vector<XorGroup> found;
  if (bases_.size() * query.scope.max_signals * (kBytesPerSubgroup + sizeof(double) * graph_.vertex_count()) >
      memory_)
    bases_.clear();
  for (const XorGroup* seed : seeds) {
    if (budget.exhausted()) break;
    const auto [entry, is_new] = bases_.try_emplace(seed);
    std::vector<Base>& bases = entry->second;
    for (int dropped = -1;
         is_new && dropped < std::ssize(seed->sources) && Grafts::can_take(Scheme::kNsdc, *seed); ++dropped) {
      XorGroup group = dropped < 0 ? *seed : without_signal(graph_, *seed, dropped);
      if (group.sources.empty() || std::ssize(group.sources) >= query.scope.max_signals) continue;
      if (dropped >= 0 && shares_spans(query.scope.scheme) && !is_realisable(graph_, group)) continue;
      PerVertex<double> estimate = Grafts(graph_, query.scope.scheme, group, paths_).estimates(budget);
      found.push_back(group);
      bases.push_back({std::move(group), std::move(estimate)});
    }
    for (Base& base : bases) grow(base, query, found, budget);
  }
  return found;
}

void Insertion::grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget) {
  Vertex best = kDestination;
  double least = -query.reduced_cost(base.group) - kTolerance * base.group.cost;
  for (const Vertex v : graph_.other_vertices()) {
    if (base.estimate[v] - query.duals[v] < least && query.scope.has_room(base.group.sources, v)) {
      least = base.estimate[v] - query.duals[v];
      best = v;
    }
  }
  budget.spend(work::kScanVertex * graph_.vertex_count());
  if (best == kDestination) return;
  base.estimate[best] = kInfinity;
  if (auto grown =
          Grafts(graph_, query.scope.scheme, base.group, paths_).add(best, query.duals[best], budget))
    found.push_back(std::move(*grown));
}

}  // namespace hitless::pricing
