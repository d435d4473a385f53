// Ways through the tree of a well-formed group.
#pragma once

#include <vector>

#include "hitless/plan.h"

namespace hitless::report {

// The spans from one of its nodes to another.
[[nodiscard]] std::vector<SpanId> way_in_tree(const Network& network, const TreeGroup& group, NodeId from,
                                              NodeId to);

}  // namespace hitless::report
