#include "pricing/xor/diagram/edge_order.h"

#include <algorithm>
#include <cstdint>
#include <random>
#include <unordered_set>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "model/parallel.h"
#include "model/schemes.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr double kLookAhead = 3;  // A partial order is judged as if its last layer came this many more times.
constexpr int kWidestBeam = 2000;  // Wider ones seldom find a better order.
// Fitted factors on a layer's states.
// Part way through the destination's links, the tree may or may not have taken one.
constexpr double kWhileRooting = 1.6;
constexpr double kNotRooting = 0.9;
// Wide frontiers also have more ways to pair up the pieces of the tree.
constexpr double kWideFrontier = 20'000;
constexpr double kWidePairing = 1.8;
constexpr std::size_t kPartialsPerTask = 32;  // Some tens of microseconds of work.

// The factor that a vertex adds to a layer's states. It was fitted to the diagrams of a dozen backbones,
// where the product is right to about 40%.
double state_factor(Scheme scheme, int decided, int degree) {
  const int undecided = degree - decided;
  if (decided == 0 || undecided == 0) return 1;
  if (is_systematic(scheme))
    return decided == 1 ? 4 : 2 + 2 * std::min(decided, 5) + 0.85 * std::min({decided, undecided, 4});
  // Each further pair of edges, one decided and one not, lets one more stream cross.
  double crossings = 3.4 + std::min(decided, 5);
  for (int pairs = std::min(decided, undecided); pairs > 1; --pairs) crossings *= 2.8;
  return crossings;
}

struct PartialOrder {
  std::vector<Vertex> order;
  PerVertex<int> decided;  // Edges at each vertex, or -1 before it is in the order.
  std::vector<Vertex> open;
  double width = 1;  // The product of state_factor() over the open vertices.
  double states = 0;
  std::uint64_t key = 0;  // Of the set of ordered vertices.
};

bool is_ordered(const PartialOrder& partial, Vertex v) { return partial.decided[v] >= 0; }

using Edges = boost::container::small_vector<Edge, 8>;

class Beam {
 public:
  Beam(const DestinationGraph& graph, Scheme scheme, double max_states)
      : graph_(graph), max_states_(max_states) {
    std::mt19937_64 random;
    for (int i = 0; i < graph.vertex_count(); ++i) keys_.add(random());
    for (const Vertex v : graph.vertices()) {
      std::vector<double>& factors = growth_[growth_.add({})];
      for (int before = 0; before < graph.degree(v); ++before)
        factors.push_back(state_factor(scheme, before + 1, graph.degree(v)) /
                          state_factor(scheme, before, graph.degree(v)));
    }
  }

  EdgeOrder search(std::size_t width, Budget& budget) {
    PartialOrder empty{{}, PerVertex<int>(graph_.vertex_count(), -1), {}};
    empty.decided[kDestination] = 0;
    std::vector<PartialOrder> beam{empty};
    std::vector<PartialOrder> next;
    for (int ordered = 1; ordered < graph_.vertex_count(); ++ordered) {
      advance(beam, next, width, budget);
      beam.swap(next);
      if (beam.empty() || budget.exhausted()) return {};
    }
    EdgeOrder result;
    PartialOrder replay = empty;
    for (const Vertex v : beam.front().order) {
      const Edges edges = add(replay, v);
      result.edges.insert(result.edges.end(), edges.begin(), edges.end());
    }
    result.states = replay.states;
    return result;
  }

 private:
  struct Candidate {
    double score = 0;
    std::size_t parent = 0;
    Vertex vertex{};
    auto operator<=>(const Candidate&) const = default;
  };

  // Appends v, and lists its edges to the vertices before it, those that close a vertex first.
  Edges add(PartialOrder& partial, Vertex v) const {
    Edges edges;
    for (const auto& [arc, u] : graph_.exits(v)) {
      if (!is_ordered(partial, u)) continue;
      const bool closes = u != kDestination && partial.decided[u] + 1 == graph_.degree(u);
      edges.insert(closes ? edges.begin() : edges.end(), edge_of(arc));
    }
    partial.decided[v] = 0;
    for (const Edge edge : edges) {
      for (const Vertex end : {graph_.head(inward_arc(edge)), graph_.tail(inward_arc(edge))}) {
        if (end == kDestination) continue;
        const int before = partial.decided[end]++;
        partial.width *= growth_[end][before];
      }
      if (graph_.head(inward_arc(edge)) == kDestination) ++partial.decided[kDestination];
      const bool rooting =
          partial.decided[kDestination] > 0 && partial.decided[kDestination] < graph_.degree(kDestination);
      partial.states += partial.width * (rooting ? kWhileRooting : kNotRooting) *
                        (partial.width > kWideFrontier ? kWidePairing : 1);
    }
    return edges;
  }

  // What the states so far and the next few layers would come to with v next.
  double score(PartialOrder& partial, Vertex v) const {
    const double width = partial.width;
    const double states = partial.states;
    const Edges edges = add(partial, v);
    const double result = partial.states + kLookAhead * partial.width;
    for (const Edge edge : edges) {
      for (const Vertex end : {graph_.head(inward_arc(edge)), graph_.tail(inward_arc(edge))}) {
        --partial.decided[end];
      }
    }
    partial.decided[v] = -1;
    partial.width = width;
    partial.states = states;
    return result;
  }

  // The next vertex neighbours an open one, unless none is open.
  std::vector<Vertex> choices(const PartialOrder& partial) const {
    std::vector<Vertex> found;
    for (const Vertex open : partial.open) {
      for (const auto& [arc, v] : graph_.exits(open)) {
        if (!is_ordered(partial, v) && std::find(found.begin(), found.end(), v) == found.end())
          found.push_back(v);
      }
    }
    if (!partial.open.empty()) return found;
    for (const Vertex v : graph_.other_vertices()) {
      if (!is_ordered(partial, v)) found.push_back(v);
    }
    return found;
  }

  // Each task's candidates, with the best last.
  std::vector<std::vector<Candidate>> rank(std::vector<PartialOrder>& beam) const {
    std::vector<std::vector<Candidate>> lists((beam.size() + kPartialsPerTask - 1) / kPartialsPerTask);
    for_each_index(lists.size(), 1, [&](std::size_t task) {
      for (std::size_t i = task * kPartialsPerTask; i < std::min(beam.size(), (task + 1) * kPartialsPerTask);
           ++i) {
        for (const Vertex v : choices(beam[i])) lists[task].push_back({score(beam[i], v), i, v});
      }
      std::sort(lists[task].rbegin(), lists[task].rend());
    });
    return lists;
  }

  // The best of all the lists, with one for each set of ordered vertices.
  std::vector<Candidate> choose(std::vector<std::vector<Candidate>> lists,
                                const std::vector<PartialOrder>& beam, std::size_t width) const {
    const auto is_worse = [](const auto& a, const auto& b) { return b.back() < a.back(); };
    std::erase_if(lists, [](const auto& list) { return list.empty(); });
    std::make_heap(lists.begin(), lists.end(), is_worse);
    std::vector<Candidate> chosen;
    std::unordered_set<std::uint64_t> seen(width);
    while (!lists.empty() && chosen.size() < width && lists.front().back().score <= max_states_) {
      std::pop_heap(lists.begin(), lists.end(), is_worse);
      const Candidate best = lists.back().back();
      if (seen.insert(beam[best.parent].key ^ keys_[best.vertex]).second) chosen.push_back(best);
      lists.back().pop_back();
      if (lists.back().empty()) {
        lists.pop_back();
      } else {
        std::push_heap(lists.begin(), lists.end(), is_worse);
      }
    }
    return chosen;
  }

  // `next` is overwritten, so that its memory serves again.
  void advance(std::vector<PartialOrder>& beam, std::vector<PartialOrder>& next, std::size_t width,
               Budget& budget) const {
    std::vector<std::vector<Candidate>> lists = rank(beam);
    for (const std::vector<Candidate>& list : lists) budget.spend(work::kOrderCandidate * std::ssize(list));
    const std::vector<Candidate> chosen = choose(std::move(lists), beam, width);
    next.resize(chosen.size());
    for_each_index(chosen.size(), 4 * kPartialsPerTask, [&](std::size_t i) {
      const Vertex v = chosen[i].vertex;
      PartialOrder& partial = next[i] = beam[chosen[i].parent];
      add(partial, v);
      partial.key ^= keys_[v];
      partial.order.push_back(v);
      partial.open.push_back(v);
      std::erase_if(partial.open, [&](Vertex u) { return partial.decided[u] == graph_.degree(u); });
    });
    budget.spend(std::ssize(next) * (work::kOrderExtension + graph_.vertex_count()));
  }

  const DestinationGraph& graph_;
  PerVertex<std::vector<double>> growth_;  // Of the width, by the edges decided before.
  double max_states_;
  PerVertex<std::uint64_t> keys_;
};

}  // namespace

EdgeOrder find_edge_order(const DestinationGraph& graph, Scheme scheme, double max_states, Work effort,
                          Budget& budget) {
  const Work for_one = Work{graph.vertex_count()} * (work::kForecastOrderVertex + graph.vertex_count());
  return Beam(graph, scheme, max_states).search(std::clamp<Work>(effort / for_one, 1, kWidestBeam), budget);
}

}  // namespace hitless::pricing
