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

Grafts::Grafts(const DestinationGraph& graph, Scheme scheme, const XorGroup& base)
    : graph_(graph),
      coherent_(shares_spans(scheme)),
      base_(base),
      labels_(graph.edge_count(), kAnyLabel),
      costs_(2 * graph.edge_count()) {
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
void Grafts::spread(int subgroup, Path path, std::span<const Hop> avoided, Budget& budget) {
  const SubgroupSet side = path == Path::kPrimary ? SubgroupSet{1} << subgroup : trees_[subgroup];
  for (const Arc arc : costs_.ids()) {
    const double cost = charges_ != nullptr ? (*charges_)[arc] : graph_.length(arc);
    costs_[arc] = (labels_[edge_of(arc)] & side) != 0 ? cost : kInfinity;
  }
  paths_.clear(graph_);
  if (path == Path::kPrimary || coherent_) paths_.distance[kDestination] = 0;
  for (const Hop& hop : base_.hops) {
    if (path == Path::kPrimary || hop.subgroup != subgroup) continue;
    if (coherent_) {
      costs_[hop.arc] = 0;
    } else {
      paths_.distance[graph_.tail(hop.arc)] = 0;
    }
  }
  for (const Hop& hop : avoided) costs_[hop.arc] = costs_[reverse(hop.arc)] = kInfinity;
  for (const DestinationGraph::Exit& exit : graph_.exits(kDestination)) costs_[exit.arc] = kInfinity;
  paths_.spread(graph_, costs_, budget);
  budget.spend(work::kGraftArc * costs_.size());
}

void Grafts::follow(Vertex from, int subgroup, Path path, std::vector<Hop>& hops) const {
  const int signal = static_cast<int>(base_.sources.size());
  const int own = path == Path::kJoining
                      ? subgroup
                      : static_cast<int>(std::find(trees_.begin(), trees_.end(), 0) - trees_.begin());
  for (; paths_.next[from] != kNoArc; from = graph_.head(paths_.next[from]))
    hops.push_back({paths_.next[from], signal, own});
  auto hop = std::find_if(base_.hops.begin(), base_.hops.end(),
                          [&](const Hop& h) { return h.subgroup == subgroup && graph_.tail(h.arc) == from; });
  for (; from != kDestination; from = graph_.head((hop++)->arc)) hops.push_back({hop->arc, signal, own});
}

PerVertex<double> Grafts::lower_bounds(Budget& budget) {
  PerVertex<double> least(graph_.vertex_count(), kInfinity);
  for (const int subgroup : subgroups_) {
    spread(subgroup, Path::kPrimary, {}, budget);
    const PerVertex<double> primary = paths_.distance;
    spread(subgroup, Path::kJoining, {}, budget);
    for (const Vertex v : graph_.other_vertices())
      least[v] = std::min(least[v], primary[v] + paths_.distance[v]);
  }
  return least;
}

// Each path in turn goes first, and the other keeps clear of it.
std::optional<XorGroup> Grafts::add(Vertex source, double cutoff, Budget& budget) {
  std::optional<XorGroup> best;
  std::vector<Hop> hops;
  for (const int subgroup : subgroups_) {
    for (const auto& order :
         {std::array{Path::kPrimary, Path::kJoining}, std::array{Path::kJoining, Path::kPrimary}}) {
      hops.clear();
      double added = 0;
      for (const Path path : order) {
        spread(subgroup, path, hops, budget);
        if ((added += paths_.distance[source]) >= cutoff) break;
        follow(source, subgroup, path, hops);
      }
      if (added >= cutoff) continue;
      XorGroup grown = with_signal(graph_, base_, source, hops);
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
      PerVertex<double> estimate = Grafts(graph_, query.scope.scheme, group).lower_bounds(budget);
      found.push_back(group);
      bases.push_back({std::move(group), std::move(estimate)});
    }
    for (Base& base : bases) grow(base, query, found, budget);
  }
  return found;
}

void Insertion::grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget) const {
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
  if (auto grown = Grafts(graph_, query.scope.scheme, base.group).add(best, query.duals[best], budget))
    found.push_back(std::move(*grown));
}

}  // namespace hitless::pricing
