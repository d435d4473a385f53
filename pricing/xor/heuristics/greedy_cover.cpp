#include "pricing/xor/heuristics/greedy_cover.h"

#include <algorithm>
#include <utility>

#include "model/work.h"
#include "pricing/graph/local_flow.h"
#include "pricing/xor/systematic.h"
#include "pricing/xor/xor_column.h"

namespace hitless::pricing {
namespace {

constexpr int kJoinersListed = 6;
constexpr int kJoinersTried = 3;       // A search that ends close to its source does not count.
constexpr int kCloseSearch = 6;        // In vertices.
constexpr double kBranchWeight = 1.5;  // A long branch also walls in the primaries.
// Shares of a source's 1+1. With less, it would do better in a later group; with more, no other is tried.
constexpr double kLeastJoinSaving = 0.15;
constexpr double kGoodJoinSaving = 0.3;

// A group is a crown and a flow, as in local_search.h. The flow has a path from each source, and one from the
// crown's root, which is the trunk. A new source hangs a branch on the crown or on any path out of the root.
// That path, as far as the branch, then joins the crown, and the flow needs only the new primary.
class GreedyCover {
 public:
  GreedyCover(const DestinationGraph& graph, const PerRow<ColumnPtr>& pairs, PerVertex<Units> traffic,
              int max_signals, Budget& budget)
      : graph_(graph),
        pairs_(pairs),
        left_(std::move(traffic)),
        max_signals_(max_signals),
        budget_(budget),
        flow_(graph),
        near_(graph.vertex_count()),
        branch_(graph.vertex_count(), 0) {}

  ColumnCounts run() {
    ColumnCounts solution;
    for (Vertex leader{graph_.vertex_count() - 1}; leader != kDestination;) {
      if (left_[leader] == 0) {
        leader = Vertex{index(leader) - 1};
      } else if (budget_.exhausted() || !build(leader)) {
        solution.emplace_back(pairs_[row_of(leader)], std::exchange(left_[leader], 0));
      } else {
        Units count = kMaxUnits;
        for (const Vertex v : sources_) count = std::min(count, left_[v] / signals_from(v));
        for (const Vertex v : sources_) left_[v] -= count;
        XorGroup group = systematic_group(graph_, sources_, flow_.arcs(), crown_, root_);
        budget_.spend(work::kGreedyHop * std::ssize(group.hops) + graph_.edge_count());
        solution.emplace_back(make_column(std::move(group)), count);
      }
    }
    return solution;
  }

 private:
  struct Joiner {
    Vertex source{};
    double saving = 0;  // At most.
  };

  [[nodiscard]] double pair_cost(Vertex v) const { return pairs_[row_of(v)]->cost; }
  [[nodiscard]] Units signals_from(Vertex v) const { return std::count(sources_.begin(), sources_.end(), v); }

  // False if no source joins the leader.
  bool build(Vertex leader) {
    if (max_signals_ < 2) return false;
    flow_.reset();
    sources_.assign(1, root_ = leader);
    crown_.clear();
    for (int path = 0; path < 2; ++path) {
      if (flow_.find_path(leader, budget_) < kInfinity) flow_.add_path();
    }
    while (std::ssize(sources_) < max_signals_ && grow(leader)) {
    }
    return sources_.size() > 1;
  }

  bool grow(Vertex leader) {
    list_joiners(leader);
    const Joiner* best = nullptr;
    double most = 0;
    int tried = 0;
    for (const Joiner& joiner : joiners_) {
      if (joiner.saving <= most || tried >= kJoinersTried) break;
      const double saving = try_joiner(joiner.source);
      const bool is_far_search = flow_.reach() > kCloseSearch;
      if (saving > std::max(most, kGoodJoinSaving * pair_cost(joiner.source))) return admit(joiner.source);
      unhang();
      if (saving == -kInfinity && 2 * flow_.reach() > graph_.vertex_count()) {
        // The cut that is full lies round the destination, and will stop the later groups too.
        max_signals_ = static_cast<int>(sources_.size());
        break;
      }
      tried += is_far_search ? 1 : 0;
      const double least = sources_.size() > 1 ? kLeastJoinSaving * pair_cost(joiner.source) : 0;
      if (saving <= std::max(most, least)) continue;
      most = saving;
      best = &joiner;
    }
    return best != nullptr && try_joiner(best->source) > 0 && admit(best->source);
  }

  // Searches outwards from where a branch may hang, favouring far vertices, which have most to save.
  void list_joiners(Vertex leader) {
    const auto offer = [&](Vertex v, double branch, Arc arc, double floor) {
      const double nearer = std::max(0.0, graph_.distance(leader) - graph_.distance(v));
      if (v == kDestination || !near_.offer(v, std::max(floor, nearer + kBranchWeight * branch), arc))
        return false;
      branch_[v] = branch;
      return true;
    };
    near_.clear();
    offer(root_, 0, kNoArc, 0);
    for (const Edge edge : crown_) {
      for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))})
        offer(graph_.head(arc), 0, kNoArc, 0);
    }
    for (along_.assign(1, root_); !along_.empty();) {
      const Vertex v = along_.back();
      along_.pop_back();
      for (const auto& [arc, head] : graph_.exits(v)) {
        if (flow_.arcs()[edge_of(arc)] == arc && offer(head, 0, arc, 0)) along_.push_back(head);
      }
      budget_.spend(work::kHeapVertex);
    }
    joiners_.clear();
    while (!near_.empty() && std::ssize(joiners_) < kJoinersListed) {
      const Vertex v = near_.pop();
      if (near_.key(v) > pair_cost(leader) - graph_.distance(leader)) break;
      budget_.spend(work::kHeapVertex);
      if (left_[v] > signals_from(v) && signals_from(v) + 1 < graph_.degree(v))
        joiners_.push_back({v, pair_cost(v) - branch_[v] - flow_.least_cost(v)});
      for (const auto& [arc, head] : graph_.exits(v)) {
        if (flow_.is_free(edge_of(arc))) offer(head, branch_[v] + graph_.length(arc), arc, near_.key(v));
      }
    }
    std::sort(joiners_.begin(), joiners_.end(), [](const Joiner& a, const Joiner& b) {
      return a.saving != b.saving ? a.saving > b.saving : a.source < b.source;
    });
  }

  // Hangs the source's branch, and returns what it would save. admit() or unhang() must follow.
  double try_joiner(Vertex source) {
    hung_.clear();
    for (Arc arc = near_.arc(source); arc != kNoArc; arc = near_.arc(graph_.tail(arc))) {
      hung_.emplace_back(edge_of(arc), flow_.arcs()[edge_of(arc)]);
      flow_.close(edge_of(arc));
    }
    return pair_cost(source) - branch_[source] - flow_.find_path(source, budget_);
  }

  void unhang() {
    for (const auto& [edge, carried] : hung_) flow_.reopen(edge, carried);
  }

  bool admit(Vertex source) {
    flow_.add_path();
    sources_ = with(std::move(sources_), source);
    for (auto step = hung_.rbegin(); step != hung_.rend(); ++step) {
      crown_.push_back(step->first);
      if (step->second != kNoArc) root_ = graph_.head(step->second);
    }
    return true;
  }

  const DestinationGraph& graph_;
  const PerRow<ColumnPtr>& pairs_;
  PerVertex<Units> left_;
  int max_signals_;
  Budget& budget_;

  Sources sources_;
  std::vector<Edge> crown_;
  Vertex root_{};
  LocalFlow flow_;

  VertexHeap near_;           // Each arc leads away from the crown.
  PerVertex<double> branch_;  // The length of free edges on the way to each vertex that is near.
  std::vector<Vertex> along_;
  std::vector<Joiner> joiners_;
  std::vector<std::pair<Edge, Arc>> hung_;  // From the source back, with what each edge carried.
};

}  // namespace

ColumnCounts cover_greedily(const DestinationGraph& graph, const PerRow<ColumnPtr>& pairs,
                            PerVertex<Units> traffic, int max_signals, Budget& budget) {
  return GreedyCover(graph, pairs, std::move(traffic), max_signals, budget).run();
}

}  // namespace hitless::pricing
