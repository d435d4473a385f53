// The cheapest coherent group for one multiset of sources, by branch-and-bound for each code tree. Where two
// paths that are not coherent meet, the span's label must lie on the side of one or of the other.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "pricing/xor/code_tree.h"
#include "pricing/xor/search/coherent_relaxation.h"
#include "pricing/xor/search/multiset_solver.h"

namespace hitless::pricing {

class CoherentRouter {
 public:
  explicit CoherentRouter(const DestinationGraph& graph) : graph_(graph) {}

  // Uses only these arcs. The result is not complete if the group or the graph is too large for the Steiner
  // network search.
  [[nodiscard]] Routing route(const Sources& sources, std::span<const Arc> arcs,
                              const RoutingRequest& request, Budget& budget);

 private:
  const DestinationGraph& graph_;
  SubgroupSolvers solvers_;
  std::map<std::vector<int>, std::vector<CodeTree>> codes_;  // By which signals share a source.
};

}  // namespace hitless::pricing
