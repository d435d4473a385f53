#include "pricing/xor/search/coherent_routing.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "model/work.h"
#include "pricing/pricer.h"
#include "pricing/xor/streams.h"

namespace hitless::pricing {
namespace {

// Path 2i is signal i in the first of its subgroups, and path 2i + 1 is that signal in the second.
class PathSearch {
 public:
  PathSearch(const DestinationGraph& graph, const Sources& sources, const IdVector<Arc, int>& capacity,
             double cutoff)
      : graph_(graph),
        group_{sources},
        room_(capacity),
        subgroups_(capacity.size(), 0),
        labels_(graph.edge_count(), ~SubgroupSet{0}),
        paths_at_(graph.vertex_count(), 0),
        cutoff_(cutoff),
        result_{std::nullopt, cutoff} {
    for (const Arc arc : capacity.ids()) paid_ += std::max(0, capacity[arc]) * graph.length(arc);
  }

  // The capacities alone mostly hold a group, and allow far fewer paths, so they are tried first.
  CoherentRouter::Result run(std::span<const CodeTree> codes, Work for_each_code, Budget& budget) {
    allow_extra(0);
    try_each(codes, for_each_code, budget);
    if (allow_extra(cutoff_ - paid_)) try_each(codes, for_each_code, budget);
    if (budget.exhausted()) result_.bound = std::min(result_.bound, paid_);
    return std::move(result_);
  }

 private:
  // Lists the arcs that have room, or cost no more than `most`. Returns whether any with a length does.
  bool allow_extra(double most) {
    most_extra_ = most;
    bool any = false;
    exits_.assign(graph_.vertex_count(), {});
    for (const Arc arc : room_.ids()) {
      const bool is_affordable = room_[arc] != CoherentRouter::kBarred && graph_.length(arc) <= most;
      if (is_affordable || room_[arc] > 0) exits_[graph_.tail(arc)].push_back({arc, graph_.head(arc)});
      any = any || (is_affordable && graph_.length(arc) > 0);
    }
    return any;
  }

  void try_each(std::span<const CodeTree> codes, Work for_each_code, Budget& budget) {
    for (const CodeTree& code : codes) {
      if (cutoff_ <= paid_ || budget.exhausted()) return;
      code_ = &code;
      budget_ = budget.part(for_each_code);
      extend(0, group_.sources.front(), 0);
      budget.spend(budget_.spent());
      if (budget_.exhausted()) result_.bound = std::min(result_.bound, paid_);
    }
  }

  void finish(double price) {
    budget_.spend(work::kTurnTest * std::ssize(group_.hops));
    result_.bound = std::min(result_.bound, price);
    if (!is_realisable(graph_, group_)) return;
    group_.cost = cost_of(graph_, group_.hops);
    result_.group = group_;
    cutoff_ = price * (1 - kSameCost);
  }

  // `extra` is what the paths so far pay beyond the capacities.
  void extend(int path, Vertex from, double extra) {
    if (from == kDestination) {
      const bool is_last = path + 1 == 2 * code_->signal_count();
      return is_last ? finish(paid_ + extra) : extend(path + 1, group_.sources[(path + 1) / 2], extra);
    }
    if (budget_.exhausted()) return;
    budget_.spend(work::kPathStep);
    const std::uint32_t own = 1U << path;
    const int subgroup = code_->ends(path / 2).at(path % 2);
    const SubgroupSet side = code_->side(path / 2, subgroup);
    paths_at_[from] |= own;
    for (const auto& [arc, head] : exits_[from]) {
      const SubgroupSet label = labels_[edge_of(arc)];
      if ((label & side) == 0 || (paths_at_[head] & own) != 0) continue;
      const SubgroupSet others = subgroups_[arc];
      const int units = (others >> subgroup & 1U) == 0 ? 1 : 0;
      const double more = units > 0 && room_[arc] <= 0 ? extra + graph_.length(arc) : extra;
      if (more > most_extra_ || paid_ + more >= cutoff_) continue;
      labels_[edge_of(arc)] = label & side;
      subgroups_[arc] = others | SubgroupSet{1} << subgroup;
      room_[arc] -= units;
      group_.hops.push_back({arc, path / 2, subgroup});
      extend(path, head, more);
      group_.hops.pop_back();
      room_[arc] += units;
      subgroups_[arc] = others;
      labels_[edge_of(arc)] = label;
    }
    paths_at_[from] &= ~own;
  }

  const DestinationGraph& graph_;
  XorGroup group_;
  IdVector<Arc, int> room_;
  IdVector<Arc, SubgroupSet> subgroups_;
  PerEdge<SubgroupSet> labels_;  // What the sides of its paths have in common.
  PerVertex<std::uint32_t> paths_at_;
  PerVertex<boost::container::small_vector<DestinationGraph::Exit, 3>> exits_;
  double paid_ = 0;  // For the capacities.
  double cutoff_;
  CoherentRouter::Result result_;
  // For the code tree in hand.
  const CodeTree* code_ = nullptr;
  double most_extra_ = 0;
  Budget budget_;
};

}  // namespace

CoherentRouter::Result CoherentRouter::route(const Sources& sources, const IdVector<Arc, int>& capacity,
                                             double cutoff, Work for_each_code, Budget& budget) {
  if (std::ssize(sources) > kMaxSignals) return {};
  std::vector<int> kinds;
  for (const Vertex source : sources)
    kinds.push_back(static_cast<int>(std::find(sources.begin(), sources.end(), source) - sources.begin()));
  const auto [codes, is_new] = codes_.try_emplace(kinds);
  if (is_new) codes->second = all_code_trees(kinds);
  return PathSearch(graph_, sources, capacity, cutoff).run(codes->second, for_each_code, budget);
}

}  // namespace hitless::pricing
