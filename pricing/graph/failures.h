// The failures that one destination's groups must survive, in the terms of its graph.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct Failure {
  boost::container::small_vector<Edge, 2> edges;  // In increasing order.
  std::vector<Vertex> exposed;                    // Those that it cuts off from the destination.

  [[nodiscard]] bool exposes(Vertex v) const { return std::ranges::find(exposed, v) != exposed.end(); }
};

struct Failures {
  // Each edge alone.
  explicit Failures(const DestinationGraph& graph) {
    for (const Edge edge : graph.edges()) listed.push_back({{edge}});
  }

  // What they mean for a group that uses only these edges. Those that miss it are left out.
  [[nodiscard]] std::vector<Failure> restricted_to(const PerEdge<std::uint8_t>& is_used) const {
    std::vector<Failure> touching;
    std::ranges::copy_if(listed, std::back_inserter(touching), [&](const Failure& failure) {
      return std::ranges::any_of(failure.edges, [&](Edge edge) { return is_used[edge] != 0; });
    });
    return touching;
  }

  std::vector<Failure> listed;
};

}  // namespace hitless::pricing
