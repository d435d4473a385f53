// The failures that one destination's groups must survive, in the terms of its graph.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "hitless/failures.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct EdgeFailure {
  boost::container::small_vector<Edge, 2> edges;  // In increasing order.
  std::vector<Vertex> exposed;                    // Those that it cuts off from the destination, in order.

  [[nodiscard]] bool takes(Edge edge) const { return std::binary_search(edges.begin(), edges.end(), edge); }
  [[nodiscard]] bool exposes(Vertex v) const { return std::ranges::binary_search(exposed, v); }
};

class Failures {
 public:
  // Each edge alone, the `listed` failures, and with `pairs`, any two edges.
  explicit Failures(const DestinationGraph& graph, std::span<const Failure> listed = {}, bool pairs = false);

  [[nodiscard]] bool beyond_edges() const { return pairs_ || !larger_.empty(); }
  [[nodiscard]] bool has_pairs() const { return pairs_; }
  // The listed failures of several edges, each once, but for those that cut off every vertex.
  [[nodiscard]] const std::vector<EdgeFailure>& larger() const { return larger_; }
  // A flow that survives these survives every edge and listed failure: the others are each contained in one
  // that cuts off no more. With pairs, the edges come first, in order.
  [[nodiscard]] const std::vector<EdgeFailure>& maximal() const { return maximal_; }
  [[nodiscard]] EdgeFailure pair(const DestinationGraph& graph, Edge first, Edge second) const;

  // All that a group on just these edges can meet, each once, and with only those edges. A fixed code needs
  // them all, since a stream that survives can spoil a sum.
  [[nodiscard]] std::vector<EdgeFailure> restricted_to(const DestinationGraph& graph,
                                                       const PerEdge<std::uint8_t>& is_used) const;

 private:
  void label_cuts(const DestinationGraph& graph);
  void find_maximal(const DestinationGraph& graph);

  bool pairs_;
  std::vector<EdgeFailure> larger_, maximal_;
  PerEdge<std::uint64_t> cut_labels_;  // Beyond single edges. Two edges that form a cut have the same.
};

}  // namespace hitless::pricing
