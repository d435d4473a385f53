// The ways that one signal takes through a design.
#pragma once

#include <vector>

#include "hitless/planner.h"

namespace hitless::live {

// As in Ride::routes. A group's are in order of their spans, so that renumbering its streams changes nothing.
[[nodiscard]] std::vector<std::vector<SpanId>> routes_of_signal(const Network& network, const Design& design,
                                                                int signal);

}  // namespace hitless::live
