#include "pricing/graph/steiner.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr int kMaxLanes = 16;
constexpr int kWideLanes = 8;
constexpr int kNarrowLanes = 4;

template <int Lanes>
using Vector [[gnu::vector_size(Lanes * sizeof(double)), gnu::may_alias]] = double;
using Subset = SteinerTable::Subset;

// Bellman and Ford's method, sweeping inwards and outwards in turn. A sweep that changes nothing ends it,
// since the one before left nothing to do in the other direction. Returns the number of sweeps.
// Each step waits for the one before, so more vectors side by side cost little.
template <int Lanes, int Vectors>
[[gnu::always_inline]] inline int sweep_lanes(double* block, std::span<const SteinerTable::SweepEdge> edges) {
  auto* label = reinterpret_cast<Vector<Lanes>*>(block);
  for (int sweep = 1;; ++sweep) {
    decltype(*label < 0.0) changed{};
    const auto relax = [&](int from, int to, double weight) {
      for (int i = 0; i < Vectors; ++i) {
        const Vector<Lanes> through = label[from * Vectors + i] + weight;
        const Vector<Lanes> old = label[to * Vectors + i];
        const Vector<Lanes> least = label[to * Vectors + i] = through < old ? through : old;
        changed |= reinterpret_cast<decltype(changed)>(least) ^ reinterpret_cast<decltype(changed)>(old);
      }
    };
    if (sweep % 2 == 1) {
      for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge)
        relax(edge->farther, edge->nearer, edge->weight);
    } else {
      for (const SteinerTable::SweepEdge& edge : edges) relax(edge.nearer, edge.farther, edge.weight);
    }
    std::int64_t any = 0;
    for (int lane = 0; lane < Lanes; ++lane) any |= changed[lane];
    if (sweep > 1 && any == 0) return sweep;
  }
}

HITLESS_VECTOR_CODE int sweep_block(double* block, int lanes,
                                    std::span<const SteinerTable::SweepEdge> edges) {
  if (lanes == kNarrowLanes) return sweep_lanes<kNarrowLanes, 1>(block, edges);
  return lanes == kWideLanes ? sweep_lanes<kWideLanes, 1>(block, edges)
                             : sweep_lanes<kWideLanes, kMaxLanes / kWideLanes>(block, edges);
}

HITLESS_VECTOR_CODE void merge_parts(double* table, std::size_t width, Subset whole) {
  using Wide = Vector<kWideLanes>;
  const Subset others = whole & (whole - 1);
  for (std::size_t v = 0; v < width; v += kWideLanes) {
    Wide least = Wide{} + kInfinity;
    for (Subset part = others; part != 0; part = (part - 1) & others) {
      const Wide sum = *reinterpret_cast<Wide*>(table + part * width + v) +
                       *reinterpret_cast<Wide*>(table + (whole ^ part) * width + v);
      least = sum < least ? sum : least;
    }
    *reinterpret_cast<Wide*>(table + whole * width + v) = least;
  }
}

}  // namespace

SteinerTable::SteinerTable(const DestinationGraph& graph)
    : graph_(&graph),
      width_((graph.vertex_count() + kWideLanes - 1) / kWideLanes * kWideLanes),
      last_visit_(graph.vertex_count()) {}

Work SteinerTable::estimate_work(const DestinationGraph& graph, int terminals) {
  const Work blocks = terminals + (Work{1} << terminals) / (2 * kWideLanes);
  Work splits = 1;
  for (int i = 0; i < terminals; ++i) splits *= 3;
  return work::kForecastSteinerEdge * blocks * graph.edge_count() +
         (splits / work::kSteinerSplitsPerStep + (Work{1} << terminals)) * graph.vertex_count();
}

void SteinerTable::compute(std::span<const Vertex> terminals, const PerEdge<double>& weights,
                           Budget& budget) {
  assert(!terminals.empty() && terminals.size() <= kMaxTerminals);
  terminals_.assign(terminals.begin(), terminals.end());
  weights_ = &weights;
  std::vector<Subset>& subsets = by_size_.at(terminals.size());
  if (subsets.empty()) {
    subsets.resize(all());
    std::iota(subsets.begin(), subsets.end(), 1);
    std::ranges::stable_sort(subsets, {}, [](Subset subset) { return std::popcount(subset); });
    table_.resize(std::max(table_.size(), (all() + 1) * width_));
    transposed_.resize(kMaxLanes * width_);
  }
  sweep_edges_.clear();
  for (const Edge edge : graph_->edges()) {
    const Arc arc = inward_arc(edge);
    if (graph_->head(arc) != kDestination)
      sweep_edges_.push_back({index(graph_->head(arc)), index(graph_->tail(arc)), weights[edge]});
  }
  seed();
  for (auto first = subsets.begin(); first != subsets.end();) {
    const int size = std::popcount(*first);
    auto last = first;
    for (; last != subsets.end() && last - first < kMaxLanes && std::popcount(*last) == size; ++last) {
      if (size > 1) merge_parts(table_.data(), width_, *last);
    }
    budget.spend((last - first) * static_cast<Work>(width_) *
                 (1 + (Work{1} << size) / work::kSteinerSplitsPerStep));
    if (last - first > kWideLanes) {
      spread<kMaxLanes>({first, last}, budget);
    } else if (last - first > kNarrowLanes) {
      spread<kWideLanes>({first, last}, budget);
    } else {
      spread<kNarrowLanes>({first, last}, budget);
    }
    first = last;
  }
}

void SteinerTable::seed() {
  for (std::size_t i = 0; i < terminals_.size(); ++i) {
    double* const own = costs_of(Subset{1} << i);
    std::fill_n(own, width_, kInfinity);
    if (terminals_[i] != kDestination) {
      own[index(terminals_[i])] = 0;
      continue;
    }
    for (const auto& [arc, neighbour] : graph_->exits(kDestination))
      own[index(neighbour)] = std::min(own[index(neighbour)], (*weights_)[edge_of(arc)]);
  }
}

// Lanes that are left over repeat the last subset.
template <int Lanes>
void SteinerTable::spread(std::span<const Subset> subsets, Budget& budget) {
  std::array<double*, Lanes> costs{};
  for (std::size_t lane = 0; lane < Lanes; ++lane)
    costs[lane] = costs_of(subsets[std::min(lane, subsets.size() - 1)]);
  double* const transposed = transposed_.data();
  const int count = graph_->vertex_count();
  for (int v = 0; v < count; ++v) {
    for (int lane = 0; lane < Lanes; ++lane) transposed[v * Lanes + lane] = costs[lane][v];
  }
  budget.spend(sweep_block(transposed, Lanes, sweep_edges_) * std::ssize(sweep_edges_) *
               (Lanes > kWideLanes ? work::kSteinerWideEdgeTwice : work::kSteinerEdgeTwice) / 2);
  for (std::size_t lane = 0; lane < subsets.size(); ++lane) {
    for (int v = 0; v < count; ++v) costs[lane][v] = transposed[v * Lanes + lane];
  }
}

// No predecessors are stored. Each label equals, to the last bit, the sum that made it.
void SteinerTable::trace(Subset subset, Vertex v, std::vector<Edge>& edges) {
  [[maybe_unused]] const bool traced = trace_path(subset, v, ++visits_, edges);
  assert(traced);
}

// Edges of weight 0 make circles of equal labels, so this may have to backtrack.
bool SteinerTable::trace_path(Subset subset, Vertex v, std::uint64_t visit, std::vector<Edge>& edges) {
  if (trace_origin(subset, v, edges)) return true;
  last_visit_[v] = visit;
  for (const auto& [arc, u] : graph_->exits(v)) {
    if (u == kDestination || last_visit_[u] == visit) continue;
    if (cost(subset, u) + (*weights_)[edge_of(arc)] == cost(subset, v) &&
        trace_path(subset, u, visit, edges)) {
      edges.push_back(edge_of(arc));
      return true;
    }
  }
  return false;
}

// Whether the label starts at v, from a terminal or a split, and if so traces the rest.
bool SteinerTable::trace_origin(Subset subset, Vertex v, std::vector<Edge>& edges) {
  const Subset others = subset & (subset - 1);
  for (Subset part = others; part != 0; part = (part - 1) & others) {
    if (cost(part, v) + cost(subset ^ part, v) == cost(subset, v)) {
      trace(part, v, edges);
      trace(subset ^ part, v, edges);
      return true;
    }
  }
  if (others != 0) return false;
  const Vertex terminal = terminals_[std::countr_zero(subset)];
  if (terminal != kDestination) return v == terminal;
  for (const auto& [arc, u] : graph_->exits(v)) {
    if (u == kDestination && (*weights_)[edge_of(arc)] == cost(subset, v)) {
      edges.push_back(edge_of(arc));
      return true;
    }
  }
  return false;
}

}  // namespace hitless::pricing
