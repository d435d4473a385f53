#include "pricing/graph/paths.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/work.h"

namespace hitless::pricing {

ArcValues arc_lengths(const DestinationGraph& graph) {
  ArcValues lengths;
  for (const Arc arc : graph.arcs()) lengths.add(graph.length(arc));
  return lengths;
}

void Paths::spread(const DestinationGraph& graph, const ArcValues& costs, Budget& budget) {
  const int arcs = costs.size();
  for (int sweep = 1;; ++sweep) {
    int changed = 0;
    const auto relax = [&](Arc arc) {
      const Vertex tail = graph.tail(arc);
      const double through = distance[graph.head(arc)] + costs[arc];
      const int better = -static_cast<int>(through < distance[tail]);
      distance[tail] = std::min(distance[tail], through);
      next[tail] = Arc{index(next[tail]) ^ ((index(next[tail]) ^ index(arc)) & better)};
      changed |= better;
    };
    if (sweep % 2 == 1) {
      for (int arc = 0; arc < arcs; arc += 2) relax(Arc{arc});
    } else {
      for (int arc = arcs - 1; arc > 0; arc -= 2) relax(Arc{arc});
    }
    // The sweep before left nothing to do in the other direction.
    if (sweep > 1 && changed == 0) return budget.spend(work::kPathsArc * sweep * arcs + work::kPathsCall);
  }
}

// Residual costs can be negative, and rounding could make a circle of them look like a gain. So the sweeps
// use reduced costs, which never are.
void PotentialUpdater::raise(const DestinationGraph& graph, const ArcValues& costs,
                             const PerVertex<std::uint8_t>& stale, PerVertex<double>& potential,
                             PerVertex<Arc>& next, Budget& budget) {
  const int edges = graph.edge_count();
  if (arcs_.empty()) {
    arcs_.resize(2 * edges + 2);
    rise_.assign(graph.vertex_count(), 0);
  }
  ReducedArc* const first = arcs_.data();
  ReducedArc* const last = first + arcs_.size() - 1;
  ReducedArc* inward = first;
  ReducedArc* outward = last;
  for (const Edge edge : graph.edges()) {
    const Arc in = inward_arc(edge);
    const Vertex tail = graph.tail(in);
    const Vertex head = graph.head(in);
    const double drop = potential[tail] - potential[head];
    *inward = {std::abs(costs[in] - drop), tail, head, in};
    inward += stale[tail];
    *outward = {std::abs(costs[reverse(in)] + drop), head, tail, reverse(in)};
    outward -= stale[head];
  }
  for (const Vertex v : graph.vertices()) {
    rise_[v] = std::bit_cast<double>(-std::uint64_t{stale[v]} & std::bit_cast<std::uint64_t>(kInfinity));
    next[v] = Arc{index(next[v]) | -int{stale[v]}};
  }
  Work work = work::kPotentialEdge * edges + work::kPotentialVertex * graph.vertex_count() + work::kPathsCall;
  for (int sweep = 1;; ++sweep) {
    int changed = 0;
    const ReducedArc* const begin = sweep % 2 == 1 ? first : outward + 1;
    const ReducedArc* const end = sweep % 2 == 1 ? inward : last + 1;
    for (const ReducedArc* entry = begin; entry != end; ++entry) {
      const double through = rise_[entry->head] + entry->cost;
      const int better = -static_cast<int>(through < rise_[entry->tail]);
      rise_[entry->tail] = std::min(rise_[entry->tail], through);
      next[entry->tail] =
          Arc{index(next[entry->tail]) ^ ((index(next[entry->tail]) ^ index(entry->arc)) & better)};
      changed |= better;
    }
    work += work::kPotentialArc * (end - begin);
    if (sweep > 1 && changed == 0) break;
  }
  // Raising the vertices not reached by the greatest rise keeps every reduced cost non-negative.
  double farthest = 0;
  for (const double rise : rise_) farthest = rise < kInfinity ? std::max(farthest, rise) : farthest;
  for (const Vertex v : graph.vertices()) potential[v] += std::min(rise_[v], farthest);
  budget.spend(work);
}

}  // namespace hitless::pricing
