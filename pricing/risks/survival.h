// Whether an XOR group that survives each edge alone survives the larger failures too.
#pragma once

#include "model/budget.h"
#include "pricing/column.h"
#include "pricing/graph/failures.h"

namespace hitless::pricing {

// False for a group of over 64 signals, which it cannot tell of.
[[nodiscard]] bool survives(const DestinationGraph& graph, const Failures& failures, const Column& column,
                            Budget& budget);

}  // namespace hitless::pricing
