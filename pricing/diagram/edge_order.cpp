#include "pricing/diagram/edge_order.h"

#include <algorithm>
#include <cstdint>
#include <random>
#include <unordered_set>
#include <utility>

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

// The factor that a vertex adds to a layer's states. It was fitted to the diagrams of a dozen backbones,
// where the product is right to about 40%.
double ways(Scheme scheme, int decided, int degree) {
  const int undecided = degree - decided;
  if (decided == 0 || undecided == 0) return 1;
  if (scheme == Scheme::kSdc)
    return decided == 1 ? 4 : 2 + 2 * std::min(decided, 5) + 0.85 * std::min({decided, undecided, 4});
  // Each further pair of edges, one decided and one not, lets one more stream cross.
  double crossings = 3.4 + std::min(decided, 5);
  for (int pairs = std::min(decided, undecided); pairs > 1; --pairs) crossings *= 2.8;
  return crossings;
}

struct Partial {
  std::vector<Vertex> order;
  PerVertex<int> decided;  // Edges at each vertex, or -1 before it is placed.
  std::vector<Vertex> open;
  double width = 1;  // The product of ways() over the open vertices.
  double states = 0;
  std::uint64_t key = 0;  // Of the set of placed vertices.
};

bool is_placed(const Partial& partial, Vertex v) { return partial.decided[v] >= 0; }

class Beam {
 public:
  Beam(const Basin& basin, Scheme scheme, double most_states) : basin_(basin), most_states_(most_states) {
    std::mt19937_64 random;
    for (int i = 0; i < basin.vertex_count(); ++i) keys_.add(random());
    for (const Vertex v : basin.vertices()) {
      std::vector<double>& factors = growth_[growth_.add({})];
      for (int before = 0; before < basin.degree(v); ++before)
        factors.push_back(ways(scheme, before + 1, basin.degree(v)) / ways(scheme, before, basin.degree(v)));
    }
  }

  EdgeOrder search(std::size_t width, Budget& budget) {
    Partial empty{{}, PerVertex<int>(basin_.vertex_count(), -1), {}};
    empty.decided[kDestination] = 0;
    std::vector<Partial> beam{empty};
    for (int placed = 1; placed < basin_.vertex_count(); ++placed) {
      beam = advance(beam, width, budget);
      if (beam.empty() || budget.exhausted()) return {};
    }
    EdgeOrder result;
    Partial replay = empty;
    for (const Vertex v : beam.front().order) {
      add(replay, v);
      result.edges.insert(result.edges.end(), edges_.begin(), edges_.end());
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

  // Places v and lists its edges to the vertices before it, those that close a vertex first.
  void add(Partial& partial, Vertex v) {
    edges_.clear();
    for (const auto& [arc, u] : basin_.exits(v)) {
      if (!is_placed(partial, u)) continue;
      const bool closes = u != kDestination && partial.decided[u] + 1 == basin_.degree(u);
      edges_.insert(closes ? edges_.begin() : edges_.end(), edge_of(arc));
    }
    partial.decided[v] = 0;
    for (const Edge edge : edges_) {
      for (const Vertex end : {basin_.head(inward_arc(edge)), basin_.tail(inward_arc(edge))}) {
        if (end == kDestination) continue;
        const int before = partial.decided[end]++;
        partial.width *= growth_[end][before];
      }
      if (basin_.head(inward_arc(edge)) == kDestination) ++partial.decided[kDestination];
      const bool rooting =
          partial.decided[kDestination] > 0 && partial.decided[kDestination] < basin_.degree(kDestination);
      partial.states += partial.width * (rooting ? kWhileRooting : kNotRooting) *
                        (partial.width > kWideFrontier ? kWidePairing : 1);
    }
  }

  // What the states so far and the next few layers would come to with v placed.
  double score(Partial& partial, Vertex v) {
    const double width = partial.width;
    const double states = partial.states;
    add(partial, v);
    const double result = partial.states + kLookAhead * partial.width;
    for (const Edge edge : edges_) {
      for (const Vertex end : {basin_.head(inward_arc(edge)), basin_.tail(inward_arc(edge))}) {
        --partial.decided[end];
      }
    }
    partial.decided[v] = -1;
    partial.width = width;
    partial.states = states;
    return result;
  }

  // The next vertex neighbours an open one, unless none is open.
  std::vector<Vertex> choices(const Partial& partial) const {
    std::vector<Vertex> found;
    for (const Vertex open : partial.open) {
      for (const auto& [arc, v] : basin_.exits(open)) {
        if (!is_placed(partial, v) && std::find(found.begin(), found.end(), v) == found.end())
          found.push_back(v);
      }
    }
    if (!partial.open.empty()) return found;
    for (const Vertex v : basin_.other_vertices()) {
      if (!is_placed(partial, v)) found.push_back(v);
    }
    return found;
  }

  std::vector<Partial> advance(std::vector<Partial>& beam, std::size_t width, Budget& budget) {
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < beam.size(); ++i) {
      for (const Vertex v : choices(beam[i])) candidates.push_back({score(beam[i], v), i, v});
    }
    std::sort(candidates.begin(), candidates.end());
    std::vector<Partial> next;
    std::unordered_set<std::uint64_t> seen;
    for (const auto& [estimate, parent, v] : candidates) {
      if (next.size() == width || estimate > most_states_) break;
      if (!seen.insert(beam[parent].key ^ keys_[v]).second) continue;
      Partial& partial = next.emplace_back(beam[parent]);
      add(partial, v);
      partial.key ^= keys_[v];
      partial.order.push_back(v);
      partial.open.push_back(v);
      std::erase_if(partial.open, [&](Vertex u) { return partial.decided[u] == basin_.degree(u); });
    }
    budget.spend(100 * std::ssize(candidates) + std::ssize(next) * (300 + basin_.vertex_count()));
    return next;
  }

  const Basin& basin_;
  PerVertex<std::vector<double>> growth_;  // Of the width, by the edges decided before.
  double most_states_;
  PerVertex<std::uint64_t> keys_;
  std::vector<Edge> edges_;
};

}  // namespace

EdgeOrder find_edge_order(const Basin& basin, Scheme scheme, double most_states, Work effort,
                          Budget& budget) {
  const Work for_one = Work{basin.vertex_count()} * (800 + basin.vertex_count());
  return Beam(basin, scheme, most_states).search(std::clamp<Work>(effort / for_one, 1, kWidestBeam), budget);
}

}  // namespace hitless::pricing
