// Cheapest trees over every subset of a few terminals (Dreyfus and Wagner, 1971). For subset A and vertex v,
//   cost(A, v) = min( cost(B, v) + cost(A - B, v),  cost(A, u) + weight(u, v) )
// is the cheapest tree that holds A and v. The destination is a terminal too, but only ever a leaf: a tree
// with two links into it would be two subgroups. O(3^t n + 2^t m) for each sweep of the second rule.
//
// The first rule is vectorised over vertices. Subsets of one size do not depend on each other, so for the
// second each takes a vector lane, and they share a sweep.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <boost/align/aligned_allocator.hpp>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

class SteinerTable {
 public:
  using Subset = std::uint32_t;  // Bit i stands for the i-th terminal.
  static constexpr int kMaxTerminals = 12;

  explicit SteinerTable(const DestinationGraph& graph);

  // An edge of infinite weight is closed. `weights` must stay as they are until the last trace().
  void compute(std::span<const Vertex> terminals, const PerEdge<double>& weights, Budget& budget);

  [[nodiscard]] Subset all() const { return (Subset{1} << terminals_.size()) - 1; }
  // `v` is not the destination.
  [[nodiscard]] double cost(Subset subset, Vertex v) const { return table_[subset * width_ + index(v)]; }
  // Appends the edges of a tree that has this cost, which must be finite. Those of weight 0 may repeat.
  void trace(Subset subset, Vertex v, std::vector<Edge>& edges);

  [[nodiscard]] static Work estimate_work(const DestinationGraph& graph, int terminals);

  // An edge that does not touch the destination, ready for the sweeps.
  struct SweepEdge {
    int nearer = 0;
    int farther = 0;
    double weight = 0;
  };

 private:
  using Numbers = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

  [[nodiscard]] double* costs_of(Subset subset) { return &table_[subset * width_]; }
  void seed();
  template <int Lanes>
  void spread(std::span<const Subset> subsets, Budget& budget);
  bool trace_origin(Subset subset, Vertex v, std::vector<Edge>& edges);
  bool trace_path(Subset subset, Vertex v, std::uint64_t visit, std::vector<Edge>& edges);

  const DestinationGraph* graph_;
  const PerEdge<double>* weights_ = nullptr;
  std::vector<Vertex> terminals_;
  std::size_t width_;  // Of the costs of one subset: the vertices, rounded up to whole vectors.
  std::array<std::vector<Subset>, kMaxTerminals + 1> by_size_;  // For each number of terminals, once needed.
  Numbers table_, transposed_;
  std::vector<SweepEdge> sweep_edges_;
  PerVertex<std::uint64_t> last_visit_;
  std::uint64_t visits_ = 0;
};

}  // namespace hitless::pricing
