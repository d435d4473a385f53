// Cheapest trees over every subset of a few terminals (Dreyfus and Wagner, 1971). For subset A and vertex v,
//   cost(A, v) = min( cost(B, v) + cost(A - B, v),  cost(A, u) + weight(u, v) )
// is the cheapest tree that holds A and v. The destination is a terminal too, but only ever a leaf: a tree
// with two links into it would be two subgroups. O(3^t n + 2^t m) for each sweep of the second rule.
//
// Subsets of one size do not depend on each other, so four at a time share a sweep in vector lanes.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/budget.h"
#include "pricing/basin.h"

namespace hitless::pricing {

class SteinerTable {
 public:
  using Subset = std::uint32_t;  // Bit i stands for the i-th terminal.
  static constexpr int kMostTerminals = 12;

  explicit SteinerTable(const Basin& basin);

  // An edge of infinite weight is closed. `weights` must stay as they are until the last trace().
  void compute(std::span<const Vertex> terminals, const PerEdge<double>& weights, Budget& budget);

  [[nodiscard]] Subset all() const { return (Subset{1} << terminals_.size()) - 1; }
  // `v` is not the destination.
  [[nodiscard]] double cost(Subset subset, Vertex v) const { return cell(layout_->lane[subset], v); }
  // Appends the edges of a tree that has this cost, which must be finite. Those of weight 0 may repeat.
  void trace(Subset subset, Vertex v, std::vector<Edge>& edges);

  [[nodiscard]] static Work estimate_work(const Basin& basin, int terminals);

  static constexpr int kLanes = 4;
  struct alignas(kLanes * sizeof(double)) Lanes {
    std::array<double, kLanes> at;
  };
  // An edge away from the destination, ready for the sweeps.
  struct Rung {
    int nearer = 0;
    int farther = 0;
    double weight = 0;
  };

 private:
  // Where the subsets of t terminals sit: by size, each size starting a new block of lanes.
  struct Layout {
    struct Split {
      int whole = 0, part = 0, rest = 0;
    };
    struct Level {
      int first_block = 0, last_block = 0;
      std::vector<Split> splits;
    };
    std::vector<int> lane;
    std::vector<Level> levels;
  };

  static Layout make_layout(int terminals);
  [[nodiscard]] double cell(int lane, Vertex v) const {
    return block(lane / kLanes)[index(v)].at[lane % kLanes];
  }
  [[nodiscard]] const Lanes* block(int number) const {
    return &table_[std::size_t{1} * number * basin_->vertex_count()];
  }
  [[nodiscard]] Lanes* block(int number) { return &table_[std::size_t{1} * number * basin_->vertex_count()]; }
  void seed();
  void merge(const Layout::Split& split);
  bool trace_origin(Subset subset, Vertex v, std::vector<Edge>& edges);
  bool trace_path(Subset subset, Vertex v, std::uint64_t visit, std::vector<Edge>& edges);

  const Basin* basin_;
  const PerEdge<double>* weights_ = nullptr;
  std::vector<Vertex> terminals_;
  std::array<Layout, kMostTerminals + 1> layouts_;  // Made when first needed.
  const Layout* layout_ = nullptr;
  std::vector<Lanes> table_;
  std::vector<Rung> rungs_;
  PerVertex<std::uint64_t> last_visit_;
  std::uint64_t visits_ = 0;
};

}  // namespace hitless::pricing
