#include "pricing/xor/diagram/edge_order.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <random>
#include <tuple>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "model/schemes.h"
#include "model/work.h"
#include "pricing/xor/diagram/numbering.h"

namespace hitless::pricing {
namespace {

constexpr double kLookAhead = 3;  // A partial order is judged as if its last layer came this many more times.
constexpr int kWidestBeam = 2000;  // Wider ones seldom find a better order.
constexpr int kPeripherySearches = 3;
constexpr std::size_t kStarts = 4;
// Part way through the destination's links, the tree may or may not have taken one.
constexpr double kWhileRooting = 1.7;
// The ways to share out slots among pieces grow by about this much with each slot. Fitted to backbones.
constexpr double kTreePieces = 1.6;
constexpr double kForestPieces = 2.15;
constexpr double kAlikeJunctions = 1.3;  // Putting the junctions of a vertex in order saves this factor.

// The factor that a vertex adds to a layer's states: its digit's values, for each count of slots in use.
double state_factor(Scheme scheme, int decided, int degree) {
  const int undecided = degree - decided;
  if (decided == 0 || undecided == 0) return 1;
  if (is_systematic(scheme)) {
    const auto balances = [&](int primaries) { return 1 + primaries + std::min(primaries, undecided); };
    return balances(decided) + kTreePieces * balances(decided - 1);
  }
  double factor = 1;
  for (int junctions = 1; junctions <= std::min(decided, undecided); ++junctions)
    factor += std::pow(kForestPieces * (junctions == decided ? 2 : 3), junctions) /
              (junctions > 1 ? kAlikeJunctions : 1);
  return factor;
}

struct Size {
  double width = 1;  // The product of state_factor() over the open vertices.
  double states = 0;
};

struct PartialOrder {
  Size size;
  std::uint64_t key = 0;  // Of the set of ordered vertices.
  // For each vertex: twice its edges to ordered vertices, plus 1 if it is ordered itself.
  PerVertex<int> marks;
  std::vector<Vertex> fringe;  // Those that are not ordered, but neighbour one that is.

  [[nodiscard]] bool is_ordered(Vertex v) const { return marks[v] % 2 != 0; }
};

// Where to start on a part of the graph that has no ordered vertex. A sweep from its middle would keep two
// fronts open, which a narrow beam sees too late. Each breadth-first search starts where the last one ended,
// and the vertices are ranked by their most hops in any, which is about their eccentricity.
std::vector<Vertex> peripheral_vertices(const DestinationGraph& graph, const PartialOrder& partial,
                                        Budget& budget) {
  std::vector<Vertex> queue{kDestination};
  while (partial.is_ordered(queue.front())) queue.front() = Vertex{index(queue.front()) + 1};
  PerVertex<int> most(graph.vertex_count(), 0);
  for (int search = 0; search < kPeripherySearches; ++search) {
    PerVertex<int> hops(graph.vertex_count(), -1);
    queue = {queue.back()};
    hops[queue.front()] = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Vertex v = queue[next];
      most[v] = std::max(most[v], hops[v]);
      for (const auto& [arc, u] : graph.exits(v)) {
        if (hops[u] >= 0 || u == kDestination) continue;
        hops[u] = hops[v] + 1;
        queue.push_back(u);
      }
    }
    budget.spend(work::kFlowVisit * std::ssize(queue));
  }
  std::ranges::stable_sort(queue, std::greater<>(), [&](Vertex v) { return most[v]; });
  queue.resize(std::min<std::size_t>(queue.size(), kStarts));
  return queue;
}

class Beam {
 public:
  Beam(const DestinationGraph& graph, Scheme scheme, double max_states)
      : graph_(graph),
        max_states_(max_states),
        rooting_(is_systematic(scheme) ? kWhileRooting : 1),
        earlier_(graph.vertex_count(), 0) {
    std::mt19937_64 random;
    for (const Vertex v : graph.vertices()) {
      keys_.add(random());
      std::vector<double>& factors = growth_[growth_.add(std::vector<double>(graph.degree(v), 1))];
      for (int before = 0; before < graph.degree(v) && v != kDestination; ++before)
        factors[before] =
            state_factor(scheme, before + 1, graph.degree(v)) / state_factor(scheme, before, graph.degree(v));
    }
  }

  EdgeOrder search(std::size_t width, Budget& budget) {
    PartialOrder empty{{}, 0, PerVertex<int>(graph_.vertex_count(), 0), {}};
    empty.marks[kDestination] = 1;
    std::vector<PartialOrder> beam{empty};
    std::vector<PartialOrder> next;
    std::vector<std::vector<Candidate>> history;
    for (int ordered = 1; ordered < graph_.vertex_count(); ++ordered) {
      const std::vector<Candidate>& chosen = history.emplace_back(choose(beam, width, budget));
      if (chosen.empty() || budget.exhausted()) return {};
      next.resize(chosen.size());
      for (std::size_t i = 0; i < chosen.size(); ++i)
        append(next[i] = beam[chosen[i].parent], chosen[i].vertex, [](Edge /*edge*/) {});
      beam.swap(next);
      budget.spend(std::ssize(beam) * (work::kOrderExtension + graph_.vertex_count() / 8));
    }
    std::vector<Vertex> order(history.size());
    for (std::size_t i = history.size(), at = 0; i-- > 0; at = history[i][at].parent)
      order[i] = history[i][at].vertex;
    EdgeOrder result;
    for (const Vertex v : order) append(empty, v, [&](Edge edge) { result.edges.push_back(edge); });
    result.states = empty.size.states;
    return result;
  }

 private:
  struct Candidate {
    double score = 0;
    std::uint32_t parent = 0;
    Vertex vertex{};

    bool operator<(const Candidate& other) const {
      return std::tie(score, parent, vertex) < std::tie(other.score, other.parent, other.vertex);
    }
  };

  // The size with v next. Its edges to the vertices before it come in order of how they widen the layer.
  template <class Visit>
  Size size_with(const PartialOrder& partial, Vertex v, const Visit& visit) {
    boost::container::small_vector<std::pair<double, DestinationGraph::Exit>, 8> edges;
    for (const DestinationGraph::Exit& exit : graph_.exits(v)) {
      if (!partial.is_ordered(exit.head)) continue;
      edges.emplace_back(growth_[exit.head][partial.marks[exit.head] / 2 + earlier_[exit.head]++], exit);
      for (std::size_t i = edges.size() - 1; i > 0 && edges[i].first < edges[i - 1].first; --i)
        std::swap(edges[i], edges[i - 1]);
    }
    Size size = partial.size;
    int links = partial.marks[kDestination] / 2;
    const double* own = growth_[v].data();
    for (const auto& [growth, exit] : edges) {
      earlier_[exit.head] = 0;
      links += exit.head == kDestination ? 1 : 0;
      size.width *= growth * *own++;
      size.states += size.width * (links > 0 && links < graph_.degree(kDestination) ? rooting_ : 1);
      visit(edge_of(exit.arc));
    }
    return size;
  }

  template <class Visit>
  void append(PartialOrder& partial, Vertex v, const Visit& visit) {
    partial.size = size_with(partial, v, visit);
    partial.key ^= keys_[v];
    std::erase(partial.fringe, v);
    ++partial.marks[v];
    for (const auto& [arc, u] : graph_.exits(v)) {
      if (u == kDestination) partial.marks[v] += 2;
      if (partial.marks[u] == 0) partial.fringe.push_back(u);
      partial.marks[u] += 2;
    }
  }

  // The best extensions, with one for each set of ordered vertices. The next vertex neighbours an open one,
  // unless none is open.
  std::vector<Candidate> choose(const std::vector<PartialOrder>& beam, std::size_t width, Budget& budget) {
    Numbering sets;
    std::vector<Candidate> best;
    const auto consider = [&](std::uint32_t parent, Vertex v) {
      const Size size = size_with(beam[parent], v, [](Edge /*edge*/) {});
      const Candidate candidate{size.states + kLookAhead * size.width, parent, v};
      budget.spend(work::kOrderCandidate);
      if (!(candidate.score <= max_states_ && candidate.score < kInfinity)) return;
      const std::uint32_t set = sets(beam[parent].key ^ keys_[v]);
      if (set == best.size()) best.push_back(candidate);
      best[set] = std::min(best[set], candidate);
    };
    for (std::uint32_t i = 0; i < beam.size(); ++i) {
      for (const Vertex v : beam[i].fringe) consider(i, v);
      if (!beam[i].fringe.empty()) continue;
      for (const Vertex v : peripheral_vertices(graph_, beam[i], budget)) consider(i, v);
    }
    if (best.size() <= width) return best;
    const auto end = best.begin() + static_cast<std::ptrdiff_t>(width);
    std::nth_element(best.begin(), end, best.end());
    return {best.begin(), end};
  }

  const DestinationGraph& graph_;
  double max_states_;
  double rooting_;
  PerVertex<std::vector<double>> growth_;  // Of the width, by the edges decided before.
  PerVertex<std::uint64_t> keys_;
  PerVertex<int> earlier_;  // While a vertex is sized: its parallel edges so far to each neighbour.
};

}  // namespace

EdgeOrder find_edge_order(const DestinationGraph& graph, Scheme scheme, double max_states, Work effort,
                          Budget& budget) {
  const Work for_one = Work{graph.vertex_count()} * (work::kForecastOrderVertex + graph.vertex_count());
  return Beam(graph, scheme, max_states).search(std::clamp<Work>(effort / for_one, 1, kWidestBeam), budget);
}

}  // namespace hitless::pricing
