// Exact pricing of p-cycles, by depth-first branch-and-bound. A path from the start is extended only while it
// can still get back, and could still improve. A vertex that it might yet visit earns at most the duals of
// its edges to the path and half of those to other such vertices, and pays at least half of its cheapest arcs
// in and out. Counting every vertex that would gain gives the bound.
#include <algorithm>
#include <cstdint>
#include <utility>

#include "model/work.h"
#include "pricing/cycles/cycle.h"
#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kEnough = 50;  // The heuristic makes more of these than more searching would.

class CycleEnumerator {
 public:
  CycleEnumerator(const DestinationGraph& graph, const CyclePrices& prices, Budget& budget)
      : graph_(graph),
        links_(prices.links),
        duals_(prices.duals),
        budget_(budget),
        state_(graph.vertex_count(), State::kFree),
        seen_(graph.vertex_count(), 0) {}

  CycleSearch run() {
    for (const Vertex start : graph_.vertices()) {
      state_[start_ = start] = State::kOnPath;
      extend(start, 0);
      state_[start] = State::kDone;
    }
    const bool complete = !must_stop();
    return {std::move(found_), complete};
  }

 private:
  enum class State : std::uint8_t { kFree, kOnPath, kDone };

  bool must_stop() { return found_.size() >= kEnough || budget_.exhausted(); }
  // Lengths count a little more, so that only cycles which improve by the tolerance come out below 0.
  [[nodiscard]] double price(Arc arc) const { return links_[arc] * (1 + kTolerance) + duals_[arc]; }
  [[nodiscard]] double prize(Arc arc) const { return duals_[arc] + duals_[reverse(arc)]; }

  // The most that the rest of a cycle can gain; minus infinity if there is no way back.
  double max_gain(Vertex at) {
    queue_.assign(1, at);
    seen_[at] = ++visit_;
    double gain = 0;
    bool returns = false;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      double earned = 0;
      double in = kInfinity;
      double out = kInfinity;
      for (const auto& [arc, v] : graph_.exits(queue_[i])) {
        if (state_[v] == State::kDone) continue;
        const bool free = state_[v] == State::kFree;
        earned += free ? prize(arc) / 2 : prize(arc);
        if (free || v == at) in = std::min(in, price(reverse(arc)));
        if (free || v == start_) out = std::min(out, price(arc));
        returns = returns || v == start_;
        if (free && std::exchange(seen_[v], visit_) != visit_) queue_.push_back(v);
      }
      if (i > 0) gain += std::max(0.0, earned - (in + out) / 2);
    }
    budget_.spend(work::kCycleBoundVertex * std::ssize(queue_));
    return returns ? gain : -kInfinity;
  }

  void extend(Vertex at, double reduced_cost) {
    if (must_stop() || (at != start_ && reduced_cost >= max_gain(at))) return;
    for (const auto& [arc, v] : graph_.exits(at)) {
      path_.push_back(arc);
      if (v == start_ && arc != reverse(path_.front()) && reduced_cost + price(arc) < 0)
        found_.push_back(normalised(path_));
      if (state_[v] == State::kFree) {
        double earned = 0;
        for (const auto& [chord, u] : graph_.exits(v))
          earned += state_[u] == State::kOnPath ? prize(chord) : 0;
        state_[v] = State::kOnPath;
        extend(v, reduced_cost + price(arc) - earned);
        state_[v] = State::kFree;
      }
      path_.pop_back();
    }
  }

  const DestinationGraph& graph_;
  const ArcValues& links_;
  const ArcValues& duals_;
  Budget& budget_;
  PerVertex<State> state_;
  PerVertex<std::uint64_t> seen_;
  std::uint64_t visit_ = 0;
  std::vector<Vertex> queue_;
  Vertex start_{};
  Cycle path_;
  std::vector<Cycle> found_;
};

}  // namespace

CycleSearch search_cycles(const DestinationGraph& graph, const CyclePrices& prices, Budget& budget) {
  constexpr int kMaxCycleVertices = 5000;  // The search recurses once for each vertex of a cycle.
  return graph.vertex_count() > kMaxCycleVertices ? CycleSearch()
                                                  : CycleEnumerator(graph, prices, budget).run();
}

}  // namespace hitless::pricing
