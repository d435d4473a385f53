// The thorough heuristic: the search's bounds and routing, but only for the multisets that are one source
// away from a group that the master uses. Finding nothing proves nothing.
#pragma once

#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/search/walk.h"

namespace hitless::pricing {

class Neighbourhood {
 public:
  Neighbourhood(const Basin& basin, const Scope& scope, std::size_t memory)
      : sources_(farthest_first(basin, scope)), team_(basin, scope, memory) {}

  // Improving groups.
  [[nodiscard]] std::vector<Column> propose(const Query& query, std::span<const Column* const> seeds,
                                            Budget& budget);

 private:
  std::vector<Vertex> sources_;
  std::unordered_map<Sources, SearchTask, SourcesHash> tasks_;
  SearchTeam team_;
};

}  // namespace hitless::pricing
