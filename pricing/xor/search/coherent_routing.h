// The coherent groups for one multiset of sources that lie near given capacities. A whole solution of the cut
// LP leaves each signal few paths, so a depth-first search can try them all, for each code tree.
//
// The capacities are paid for whether or not they are used, and each further subgroup on an arc pays its
// length. So a group's price is at least its cost, and equals it if the group uses all of the capacities.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/budget.h"
#include "pricing/xor/code_tree.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

class CoherentRouter {
 public:
  static constexpr int kMaxSignals = 6;  // Six signals have 2,401 code trees, and seven have 32,768.
  static constexpr int kBarred = -1;     // As a capacity: no path may take the arc.

  struct Result {
    std::optional<XorGroup> group;  // The one of least price found below the cutoff.
    // No coherent paths have a lower price, even ones that streams could not realise. It is at most the
    // cutoff.
    double bound = 0;
  };

  explicit CoherentRouter(const DestinationGraph& graph) : graph_(graph) {}

  // `for_each_code` limits the work on one code tree.
  [[nodiscard]] Result route(const Sources& sources, const IdVector<Arc, int>& capacity, double cutoff,
                             Work for_each_code, Budget& budget);

 private:
  const DestinationGraph& graph_;
  std::map<std::vector<int>, std::vector<CodeTree>> codes_;  // By which signals share a source.
};

}  // namespace hitless::pricing
