// The thorough heuristic: the search's bounds and routing, but only for the multisets that are one source
// away from a group that the master uses. Finding nothing proves nothing.
#pragma once

#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/xor/search/enumerator.h"

namespace hitless::pricing {

class Neighbourhood {
 public:
  Neighbourhood(const DestinationGraph& graph, const XorScope& scope, std::size_t memory)
      : sources_(farthest_first(graph, scope)), workers_(graph, scope, memory) {}

  // Improving groups.
  [[nodiscard]] std::vector<XorGroup> propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                              Budget& budget);

 private:
  std::vector<Vertex> sources_;
  std::unordered_map<Sources, SearchTask, MultisetHash> tasks_;
  SearchWorkers workers_;
};

}  // namespace hitless::pricing
