#include "pricing/xor/nonsystematic.h"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include "model/work.h"

namespace hitless::pricing {
namespace {

using Turns = boost::container::small_vector<int, 4>;

// Items are the arcs and then the signals. Disjoint paths are a matching of items to the arcs that follow
// them, in which an arc that nothing takes follows itself.
class TurnGraph {
 public:
  TurnGraph(const DestinationGraph& graph, const Sources& sources, std::span<const Arc> arcs)
      : graph_(graph),
        arcs_(arcs),
        arc_count_(static_cast<int>(arcs.size())),
        turns_(arcs.size() + sources.size()) {
    for (int item = 0; item < std::ssize(turns_); ++item) {
      const Vertex at = item < arc_count_ ? graph.head(arcs[item]) : sources[item - arc_count_];
      for (int next = 0; next < arc_count_; ++next) {
        if (graph.tail(arcs[next]) == at) turns_[item].push_back(next);
      }
    }
  }

  void drop_spare_turns(Budget& budget) {
    for (int item = 0; item < std::ssize(turns_); ++item) {
      Turns& turns = turns_[item];
      const std::size_t needed = item < arc_count_ ? 1 : 2;
      for (std::size_t i = turns.size(); i-- > 0 && turns.size() > needed;) {
        const int dropped = std::exchange(turns[i], turns.back());
        turns.pop_back();
        if (!holds_code()) turns.push_back(dropped);
        budget.spend(work::kTurnTest * std::ssize(turns_) * (std::ssize(turns_) - arc_count_));
      }
    }
    assert(holds_code());
  }

  // A subgroup is all that ends in one link into the destination.
  [[nodiscard]] std::vector<Hop> hops() const {
    std::vector<Hop> hops;
    std::vector<Arc> last_links;
    for (int signal = 0; signal < std::ssize(turns_) - arc_count_; ++signal) {
      for (int arc : turns_[arc_count_ + signal]) {
        const std::size_t first = hops.size();
        for (hops.push_back({arcs_[arc], signal}); !is_last(arc);)
          hops.push_back({arcs_[arc = turns_[arc].front()], signal});
        const auto subgroup =
            std::find(last_links.begin(), last_links.end(), arcs_[arc]) - last_links.begin();
        if (subgroup == std::ssize(last_links)) last_links.push_back(arcs_[arc]);
        for (std::size_t i = first; i < hops.size(); ++i) hops[i].subgroup = static_cast<int>(subgroup);
      }
    }
    return hops;
  }

 private:
  static constexpr int kFree = -1;

  [[nodiscard]] bool is_last(int arc) const { return graph_.head(arcs_[arc]) == kDestination; }

  bool holds_code() {
    follows_.clear();
    for (int arc = 0; arc < arc_count_; ++arc) follows_.push_back(is_last(arc) ? kFree : arc);
    for (const bool keep : {true, false}) {
      for (int signal = arc_count_; signal < std::ssize(turns_); ++signal) {
        seen_.assign(arc_count_, 0);
        if (!extend(signal, keep)) return false;
      }
    }
    return true;
  }

  // Looks for an augmenting path from the item, and takes it if `keep`.
  bool extend(int item, bool keep) {
    const auto take = [&](int arc) {
      if (std::exchange(seen_[arc], 1) != 0 || (follows_[arc] != kFree && !extend(follows_[arc], keep)))
        return false;
      if (keep) follows_[arc] = item;
      return true;
    };
    return std::any_of(turns_[item].begin(), turns_[item].end(), take) || (item < arc_count_ && take(item));
  }

  const DestinationGraph& graph_;
  std::span<const Arc> arcs_;
  int arc_count_;
  std::vector<Turns> turns_;
  std::vector<int> follows_;  // For each arc, the item matched to it.
  std::vector<int> seen_;
};

}  // namespace

XorGroup nonsystematic_group(const DestinationGraph& graph, const Sources& sources, std::span<const Arc> arcs,
                             Budget& budget) {
  TurnGraph turns(graph, sources, arcs);
  turns.drop_spare_turns(budget);
  XorGroup group{sources, 0, turns.hops()};
  group.cost = cost_of(graph, group.hops);
  return group;
}

}  // namespace hitless::pricing
