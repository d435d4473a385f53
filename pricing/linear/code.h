// The weights of a linear group, by the algorithm of Jaggi and others (2005) for several flows at once.
//
// Take one flow for each failure, and go through the units in order. Under each failure, the latest carriers
// of its paths must stay linearly independent. A unit starts with the input that the intact flow gives it,
// and gains another only where some failure needs that, with the least weight that spoils no other. So codes
// are sparse, and nearly all of their weights are 1.
#pragma once

#include "pricing/linear/linear_group.h"

namespace hitless::pricing {

// With a count of 1. A group of one signal needs no weights: it is copied, and one copy is kept.
[[nodiscard]] Group build_code(const DestinationGraph& graph, const Failures& failures,
                               const LinearGroup& group);

}  // namespace hitless::pricing
