// Which connections would pay to add to a group. It finds the distances between all vertices at once, over
// the edges that are open, by Bellman and Ford's sweeps with one source in each vector lane. One more lane
// starts from the whole tree. A pair then gains its dual, less its distance and its ends' distances from the
// tree. The three paths may want the same edges, so that is only an estimate, and floats will do.
#pragma once

#include <cstdint>
#include <vector>

#include <boost/align/aligned_allocator.hpp>

#include "pricing/pricer.h"
#include "pricing/two_way/tree_editor.h"

namespace hitless::pricing {

// The duals by their two ends.
class PairDuals {
 public:
  explicit PairDuals(const TwoWayGraph& network);

  void set(const Query& query);

  // Negative where there is no such pair.
  [[nodiscard]] Row row(Vertex a, Vertex b) const { return rows_[index(a) * stride_ + index(b)]; }
  // Divided by unit(). Minus infinity where no connection is wanted.
  [[nodiscard]] const float* from(Vertex a) const { return &duals_[index(a) * stride_]; }
  [[nodiscard]] double unit() const { return unit_; }

 private:
  const TwoWayGraph& network_;
  std::size_t stride_;
  std::vector<Row> rows_;
  std::vector<float> duals_;
  double unit_ = 1;
};

class RouteTable {
 public:
  struct Candidate {
    float gain = 0;
    Vertex from{};
    Vertex to{};  // One of the sources.
  };
  struct Hop {
    int nearer = 0;  // Where the two ends' distances start.
    int farther = 0;
    float inward = 0;
    float outward = 0;
  };

  // Both must outlive it.
  RouteTable(const DestinationGraph& graph, const PairDuals& duals);

  // In a large graph the sources are only the vertices numbered near `centre`. No path passes through a
  // vertex that `is_closed`, though it may end there. The result stays until the next call.
  std::vector<Candidate>& find(const PricedTree& group, const PerEdge<double>& weights,
                               const PerVertex<std::uint8_t>& is_closed, Vertex centre, Budget& budget);
  [[nodiscard]] double distance(Vertex v, Vertex source) const {
    return duals_.unit() * table_[index(v) * width_ + index(source) - first_];
  }

 private:
  using Floats = std::vector<float, boost::alignment::aligned_allocator<float, 64>>;

  void list_hops(const PricedTree& group, const PerEdge<double>& weights,
                 const PerVertex<std::uint8_t>& is_closed);
  void list_candidates();

  const DestinationGraph& graph_;
  const PairDuals& duals_;
  int width_;  // The last lane is the tree's.
  int sources_;
  int first_ = 0;
  Floats table_, to_tree_;
  std::vector<float> best_gains_;
  std::vector<Hop> hops_;
  std::vector<Candidate> candidates_;
};

}  // namespace hitless::pricing
