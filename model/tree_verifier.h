// The verifier's part for coded path protection.
//
// Each end puts on the tree what it sends XOR what it receives, so the two ends of a sound connection cancel.
// A connection that a failure hits is therefore recovered if both of its ends lie in one piece of the tree,
// and every other connection is sound with both ends in that piece, or has neither there.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hitless/failures.h"
#include "model/coverage.h"
#include "model/remains.h"

namespace hitless {

// The first fault of its routes or its tree. A group with none survives every single span.
[[nodiscard]] std::optional<std::string> find_malformed(const Network& network, const TreeGroup& group);

// The connections of a well-formed group that do not arrive while these spans are down, in order. Their ends
// may no longer be connected at all. `failed` is in increasing order.
[[nodiscard]] std::vector<int> lost_connections(const Network& network, const TreeGroup& group,
                                                std::span<const SpanId> failed);

// Checks one group after another against a network's risks and nodes.
class TreeCheck {
 public:
  // The network must outlive it.
  TreeCheck(const Network& network, Protection protect);

  [[nodiscard]] std::optional<std::string> find_fault(const TreeGroup& group) const;

 private:
  const Network& network_;
  std::vector<Failure> failures_;
  std::vector<Remains> remains_;  // After each.
  IdVector<SpanId, std::vector<int>> failures_of_;
};

// Adds any faults, and the units that the connections carry. Returns the cost of the plan's trees.
double check_trees(const Plan& plan, Coverage& covered, std::vector<std::string>& faults);

}  // namespace hitless
