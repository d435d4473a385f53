#include "pricing/two_way/route_table.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <span>

#include "model/vector_code.h"

namespace hitless::pricing {
namespace {

constexpr int kFloatLanes = 16;
constexpr int kMaxTableWidth = 128;  // More would leave the first cache.
constexpr Work kListCandidate = 30;  // With the scan that finds it, and those that choose among them.
constexpr float kNoPath = std::numeric_limits<float>::infinity();
constexpr double kLongestHop = 2;  // Of the largest dual. No connection can pay for more.

using FloatLanes [[gnu::vector_size(kFloatLanes * sizeof(float)), gnu::may_alias]] = float;
using FloatBits [[gnu::vector_size(kFloatLanes * sizeof(float))]] = std::int64_t;

template <int Vectors>
[[gnu::always_inline]] inline int sweep_hops(float* table, std::span<const RouteTable::Hop> hops) {
  for (int sweep = 1;; ++sweep) {
    FloatBits changed{};
    for (std::size_t i = 0; i < hops.size(); ++i) {
      const RouteTable::Hop hop = hops[sweep % 2 == 1 ? hops.size() - 1 - i : i];
      auto* const nearer = reinterpret_cast<FloatLanes*>(table + hop.nearer);
      auto* const farther = reinterpret_cast<FloatLanes*>(table + hop.farther);
      for (int k = 0; k < Vectors; ++k) {
        const FloatLanes near = nearer[k];
        const FloatLanes far = farther[k];
        const FloatLanes inward = far + hop.inward;
        const FloatLanes outward = near + hop.outward;
        const FloatLanes new_near = nearer[k] = inward < near ? inward : near;
        const FloatLanes new_far = farther[k] = outward < far ? outward : far;
        changed |= (reinterpret_cast<FloatBits>(new_near) ^ reinterpret_cast<FloatBits>(near)) |
                   (reinterpret_cast<FloatBits>(new_far) ^ reinterpret_cast<FloatBits>(far));
      }
    }
    std::int64_t any = 0;
    for (int lane = 0; lane < kFloatLanes / 2; ++lane) any |= changed[lane];
    if (any == 0) return sweep;
  }
}

// Returns the number of sweeps.
HITLESS_VECTOR_CODE int settle_table(float* table, int width, std::span<const RouteTable::Hop> hops) {
  switch (width / kFloatLanes) {
    case 1:
      return sweep_hops<1>(table, hops);
    case 2:
      return sweep_hops<2>(table, hops);
    case 3:
      return sweep_hops<3>(table, hops);
    case 4:
      return sweep_hops<4>(table, hops);
    case 6:
      return sweep_hops<6>(table, hops);
    default:
      return sweep_hops<kMaxTableWidth / kFloatLanes>(table, hops);
  }
}

int table_width(int vertices) {
  const int vectors = vertices / kFloatLanes + 1;
  return std::min(kMaxTableWidth, kFloatLanes * (vectors > 4 ? vectors + vectors % 2 : vectors));
}

// For each vertex, the most that a pair of it and a source gains.
HITLESS_VECTOR_CODE void find_best_gains(const float* table, const float* to_tree, int width,
                                         const PairDuals& duals, int first, std::span<float> best) {
  for (int v = 0; v < std::ssize(best); ++v, table += width) {
    FloatLanes most = FloatLanes{} - kNoPath;
    for (int lane = 0; lane < width; lane += kFloatLanes) {
      FloatLanes gain;
      std::memcpy(&gain, duals.from(Vertex{v}) + first + lane, sizeof gain);
      gain -= *reinterpret_cast<const FloatLanes*>(table + lane) +
              *reinterpret_cast<const FloatLanes*>(to_tree + lane);
      most = gain > most ? gain : most;
    }
    const auto fold = [&most](const FloatLanes& other) { most = other > most ? other : most; };
    fold(__builtin_shufflevector(most, most, 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7));
    fold(__builtin_shufflevector(most, most, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3));
    best[v] = std::max(std::max(most[0], most[1]), std::max(most[2], most[3])) - table[width - 1];
  }
}

}  // namespace

PairDuals::PairDuals(const TwoWayGraph& network)
    : network_(network),
      stride_(network.graph.vertex_count() + 2 * kFloatLanes),
      rows_(stride_ * network.graph.vertex_count(), Row{-1}),
      duals_(rows_.size(), -kNoPath) {
  for (const Row row : network.ends.ids()) {
    const auto [a, b] = network.ends[row];
    rows_[index(a) * stride_ + index(b)] = rows_[index(b) * stride_ + index(a)] = row;
  }
}

void PairDuals::set(const Query& query) {
  unit_ = std::max(std::ranges::max(query.duals), std::numeric_limits<double>::min());
  for (const Row row : network_.ends.ids()) {
    const auto [a, b] = network_.ends[row];
    duals_[index(a) * stride_ + index(b)] = duals_[index(b) * stride_ + index(a)] =
        query.limits.max_per_row[row] > 0 ? static_cast<float>(query.duals[row] / unit_) : -kNoPath;
  }
}

RouteTable::RouteTable(const DestinationGraph& graph, const PairDuals& duals)
    : graph_(graph),
      duals_(duals),
      width_(table_width(graph.vertex_count())),
      sources_(std::min(graph.vertex_count(), width_ - 1)),
      table_(static_cast<std::size_t>(graph.vertex_count()) * width_),
      to_tree_(width_, kNoPath),
      best_gains_(graph.vertex_count()) {}

// A path that starts at a closed vertex takes its first hop here.
void RouteTable::list_hops(const PricedTree& group, const PerEdge<double>& weights,
                           const PerVertex<std::uint8_t>& is_closed) {
  const auto leave = [&](Vertex from, Vertex to, float weight) {
    if (is_closed[from] == 0) return weight;
    float* const distances = &table_[index(to) * width_];
    if (const int lane = index(from) - first_; lane >= 0 && lane < sources_)
      distances[lane] = std::min(distances[lane], weight);
    if (group.reaches(from)) distances[width_ - 1] = std::min(distances[width_ - 1], weight);
    return kNoPath;
  };
  const double scale = 1 / duals_.unit();
  hops_.resize(graph_.edge_count());
  std::size_t count = 0;
  for (const Edge edge : graph_.edges()) {
    const auto weight = static_cast<float>(std::min(scale * weights[edge], kLongestHop));
    const Vertex nearer = graph_.head(inward_arc(edge));
    const Vertex farther = graph_.tail(inward_arc(edge));
    hops_[count] = {index(nearer) * width_, index(farther) * width_, leave(farther, nearer, weight),
                    leave(nearer, farther, weight)};
    count += weight < kLongestHop ? 1 : 0;
  }
  hops_.resize(count);
}

void RouteTable::list_candidates() {
  for (int lane = 0; lane < sources_; ++lane) to_tree_[lane] = table_[(first_ + lane + 1) * width_ - 1];
  find_best_gains(table_.data(), to_tree_.data(), width_, duals_, first_, best_gains_);
  candidates_.clear();
  for (const Vertex v : graph_.vertices()) {
    if (!(best_gains_[index(v)] > 0)) continue;
    const float* const distances = &table_[index(v) * width_];
    const float* const duals = duals_.from(v) + first_;
    // A pair of two sources is met from both.
    const int own = index(v) - first_;
    for (int lane = 0; lane < (own >= 0 ? std::min(own, sources_) : sources_); ++lane) {
      const float gain = duals[lane] - (distances[lane] + to_tree_[lane]) - distances[width_ - 1];
      if (gain > 0) candidates_.push_back({gain, v, Vertex{first_ + lane}});
    }
  }
}

std::vector<RouteTable::Candidate>& RouteTable::find(const PricedTree& group, const PerEdge<double>& weights,
                                                     const PerVertex<std::uint8_t>& is_closed, Vertex centre,
                                                     Budget& budget) {
  first_ = std::clamp(index(centre) - sources_ / 2, 0, graph_.vertex_count() - sources_);
  std::fill(table_.begin(), table_.end(), kNoPath);
  for (int lane = 0; lane < sources_; ++lane) table_[(first_ + lane) * width_ + lane] = 0;
  for (const Vertex v : graph_.vertices())
    table_[(index(v) + 1) * width_ - 1] = group.reaches(v) ? 0 : kNoPath;
  list_hops(group, weights, is_closed);
  const int sweeps = settle_table(table_.data(), width_, hops_);
  list_candidates();
  budget.spend(work::kTableVector * (width_ / kFloatLanes) *
                   (sweeps * std::ssize(hops_) + 2 * graph_.vertex_count()) +
               kListCandidate * std::ssize(candidates_));
  return candidates_;
}

}  // namespace hitless::pricing
