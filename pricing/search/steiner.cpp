#include "pricing/search/steiner.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "model/vector_code.h"

namespace hitless::pricing {
namespace {

using Vector = double __attribute__((vector_size(sizeof(SteinerTable::Lanes)), may_alias));
using Mask = std::int64_t __attribute__((vector_size(sizeof(SteinerTable::Lanes))));

// Bellman and Ford's method, sweeping inwards and outwards in turn. A sweep that changes nothing ends it,
// since the one before left nothing to do in the other direction. Returns the number of sweeps.
HITLESS_VECTOR_CODE int spread(SteinerTable::Lanes* block, std::span<const SteinerTable::Rung> rungs) {
  auto* label = reinterpret_cast<Vector*>(block);
  for (int sweep = 1;; ++sweep) {
    Mask changed{};
    const auto relax = [&](int from, int to, double weight) {
      const Vector through = label[from] + weight;
      const Vector old = label[to];
      changed |= through < old;
      label[to] = through < old ? through : old;
    };
    if (sweep % 2 == 1) {
      for (auto rung = rungs.rbegin(); rung != rungs.rend(); ++rung)
        relax(rung->farther, rung->nearer, rung->weight);
    } else {
      for (const SteinerTable::Rung& rung : rungs) relax(rung.nearer, rung.farther, rung.weight);
    }
    if (sweep > 1 && (changed[0] | changed[1] | changed[2] | changed[3]) == 0) return sweep;
  }
}

}  // namespace

SteinerTable::SteinerTable(const Basin& basin) : basin_(&basin), last_visit_(basin.vertex_count()) {}

SteinerTable::Layout SteinerTable::make_layout(int terminals) {
  Layout layout{std::vector<int>(std::size_t{1} << terminals), {}};
  int lanes = 0;
  for (int size = 1; size <= terminals; ++size) {
    Layout::Level& level = layout.levels.emplace_back();
    level.first_block = lanes / kLanes;
    for (Subset whole = 1; whole < layout.lane.size(); ++whole) {
      if (std::popcount(whole) != size) continue;
      layout.lane[whole] = lanes++;
      const Subset others = whole & (whole - 1);
      for (Subset part = others; part != 0; part = (part - 1) & others) {
        level.splits.push_back({layout.lane[whole], layout.lane[part], layout.lane[whole ^ part]});
      }
    }
    level.last_block = (lanes + kLanes - 1) / kLanes;
    lanes = level.last_block * kLanes;
  }
  return layout;
}

Work SteinerTable::estimate_work(const Basin& basin, int terminals) {
  const Work blocks = terminals + (Work{1} << terminals) / (2 * kLanes);
  Work splits = 1;
  for (int i = 0; i < terminals; ++i) splits *= 3;
  return 8 * blocks * basin.edge_count() + splits * basin.vertex_count() / 3;
}

void SteinerTable::compute(std::span<const Vertex> terminals, const PerEdge<double>& weights,
                           Budget& budget) {
  assert(!terminals.empty() && terminals.size() <= kMostTerminals);
  terminals_.assign(terminals.begin(), terminals.end());
  weights_ = &weights;
  Layout& layout = layouts_.at(terminals.size());
  if (layout.levels.empty()) layout = make_layout(static_cast<int>(terminals.size()));
  layout_ = &layout;
  rungs_.clear();
  for (const Edge edge : basin_->edges()) {
    const Arc arc = inward_arc(edge);
    if (basin_->head(arc) != kDestination)
      rungs_.push_back({index(basin_->head(arc)), index(basin_->tail(arc)), weights[edge]});
  }
  seed();
  for (const Layout::Level& level : layout.levels) {
    for (const Layout::Split& split : level.splits) merge(split);
    budget.spend(std::ssize(level.splits) * basin_->vertex_count() * 2 / 3 + basin_->edge_count());
    for (int number = level.first_block; number < level.last_block; ++number) {
      budget.spend(spread(block(number), rungs_) * std::ssize(rungs_) * 3 / 2);
    }
  }
}

void SteinerTable::seed() {
  table_.assign(std::size_t{1} * layout_->levels.back().last_block * basin_->vertex_count(),
                {{kInfinity, kInfinity, kInfinity, kInfinity}});
  for (int i = 0; i < std::ssize(terminals_); ++i) {
    const auto lower = [&](Vertex v, double cost) {
      double& label = block(i / kLanes)[index(v)].at[i % kLanes];
      label = std::min(label, cost);
    };
    if (terminals_[i] != kDestination) {
      lower(terminals_[i], 0);
    } else {
      for (const auto& [arc, neighbour] : basin_->exits(kDestination))
        lower(neighbour, (*weights_)[edge_of(arc)]);
    }
  }
}

void SteinerTable::merge(const Layout::Split& split) {
  Lanes* whole = block(split.whole / kLanes);
  const Lanes* part = block(split.part / kLanes);
  const Lanes* rest = block(split.rest / kLanes);
  const int w = split.whole % kLanes;
  const int p = split.part % kLanes;
  const int r = split.rest % kLanes;
  for (int v = 1, count = basin_->vertex_count(); v < count; ++v) {
    whole[v].at[w] = std::min(whole[v].at[w], part[v].at[p] + rest[v].at[r]);
  }
}

// No predecessors are stored. Each label equals, to the last bit, the sum that made it.
void SteinerTable::trace(Subset subset, Vertex v, std::vector<Edge>& edges) {
  [[maybe_unused]] const bool traced = trace_path(subset, v, ++visits_, edges);
  assert(traced);
}

// Edges of weight 0 make circles of equal labels, so this is a search and not a walk.
bool SteinerTable::trace_path(Subset subset, Vertex v, std::uint64_t visit, std::vector<Edge>& edges) {
  if (trace_origin(subset, v, edges)) return true;
  last_visit_[v] = visit;
  for (const auto& [arc, u] : basin_->exits(v)) {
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
  for (const auto& [arc, u] : basin_->exits(v)) {
    if (u == kDestination && (*weights_)[edge_of(arc)] == cost(subset, v)) {
      edges.push_back(edge_of(arc));
      return true;
    }
  }
  return false;
}

}  // namespace hitless::pricing
