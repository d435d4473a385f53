#include "pricing/graph/path_batch.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

using WholeLanes [[gnu::vector_size(sizeof(PathBatch::Values)), gnu::may_alias]] = std::int32_t;

// A few enormous prices must not round the others to nothing. One that is this high is already dearer than
// any ordinary route.
double highest_useful(const ArcValues& prices) {
  std::vector<double> usual;
  std::ranges::copy_if(prices, std::back_inserter(usual),
                       [](double price) { return price > 0 && price < kInfinity; });
  if (usual.empty()) return 0;
  const auto median = usual.begin() + std::ssize(usual) / 2;
  std::nth_element(usual.begin(), median, usual.end());
  return 2 * *median * prices.size();
}

// Returns the number of sweeps. Shifts and masks stand for comparisons, which narrower vectors would make
// lane by lane.
HITLESS_VECTOR_CODE int sweep_batch(const DestinationGraph& graph, const WholeLanes* costs,
                                    WholeLanes* distances, WholeLanes* next) {
  const int arcs = 2 * graph.edge_count();
  const Vertex* const heads = graph.heads().data();
  for (int sweep = 1;; ++sweep) {
    WholeLanes changed{};
    const int step = sweep % 2 == 1 ? 2 : -2;
    for (int arc = step > 0 ? 0 : arcs - 1, left = arcs / 2; left > 0; --left, arc += step) {
      const int tail = index(heads[arc ^ 1]);
      const WholeLanes change = distances[index(heads[arc])] + costs[arc] - distances[tail];
      const WholeLanes better = change >> 31;
      distances[tail] += change & better;
      next[tail] ^= (next[tail] ^ arc) & better;
      changed |= better;
    }
    std::int32_t any = 0;
    for (int lane = 0; lane < PathBatch::kLanes; ++lane) any |= changed[lane];
    // The sweep before left nothing to do in the other direction.
    if (sweep > 1 && any == 0) return sweep;
  }
}

template <class Id>
WholeLanes* as_vectors(IdVector<Id, PathBatch::Values>& values) {
  return reinterpret_cast<WholeLanes*>(std::to_address(values.begin()));
}

}  // namespace

// The unit is a power of two, so that whole prices stay exact and their ties stay ties.
PathBatch::PathBatch(const DestinationGraph& graph, ArcValues prices)
    : graph_(&graph),
      prices_(std::move(prices)),
      rounded_(prices_.size(), kClosed),
      costs_(prices_.size()),
      distances_(graph.vertex_count()),
      next_(graph.vertex_count()) {
  const double highest = highest_useful(prices_);
  double total = 0;
  for (const double price : prices_) total += price < kInfinity ? std::min(price, highest) : 0;
  unit_ = std::ldexp(
      1, std::ilogb(std::max<double>(total, std::numeric_limits<float>::min())) - std::ilogb(kClosed) + 2);
  for (const Arc arc : prices_.ids()) {
    if (prices_[arc] < kInfinity)
      rounded_[arc] = std::max(1, static_cast<std::int32_t>(std::min(prices_[arc], highest) / unit_));
  }
}

void PathBatch::reset_costs(Budget& budget) {
  for (const Arc arc : costs_.ids()) costs_[arc].in_lane.fill(rounded_[arc]);
  budget.spend(work::kBatchArc * costs_.size());
}

void PathBatch::clear_goals() {
  for (Values& distance : distances_) distance.in_lane.fill(kClosed);
  for (Values& arc : next_) arc.in_lane.fill(index(kNoArc));
}

void PathBatch::spread(Budget& budget) {
  const int sweeps = sweep_batch(*graph_, as_vectors(costs_), as_vectors(distances_), as_vectors(next_));
  budget.spend(work::kBatchArc * (sweeps * graph_->edge_count() + 2 * graph_->vertex_count()) +
               work::kPathsCall);
}

void PathBatch::spread_from_destination(Budget& budget) {
  clear_goals();
  distances_[kDestination].in_lane.fill(0);
  spread(budget);
}

double PathBatch::exact_distance(int lane, Vertex v) const {
  double sum = reaches(lane, v) ? 0 : kInfinity;
  for (Arc arc = next(lane, v); arc != kNoArc; arc = next(lane, graph_->head(arc)))
    sum += costs_[arc].in_lane[lane] == 0 ? 0 : prices_[arc];
  return sum;
}

double PathBatch::add_path(int lane, Vertex source, Budget& budget) {
  if (!reaches(lane, source)) return kInfinity;
  double added = 0;
  for (Vertex v = source; v != kDestination;) {
    const Arc arc{next_[v].in_lane[lane]};
    const std::int32_t cost = costs_[arc].in_lane[lane];
    const bool undoes = cost < 0;
    set_costs(lane, arc, undoes ? -cost : kClosed, -cost);
    added += undoes ? -prices_[arc] : prices_[arc];
    v = graph_->head(arc);
  }
  budget.spend(work::kAugmentPath);
  return added;
}

// A refund marks the arc against the flow.
PerEdge<Arc> PathBatch::flow(int lane) const {
  PerEdge<Arc> carried(graph_->edge_count());
  for (const Edge edge : graph_->edges()) {
    const Arc in = inward_arc(edge);
    const Arc unless_inward = costs_[in].in_lane[lane] < 0 ? reverse(in) : kNoArc;
    carried[edge] = costs_[reverse(in)].in_lane[lane] < 0 ? in : unless_inward;
  }
  return carried;
}

}  // namespace hitless::pricing
