// The spans, links, risks and nodes that `simulate --fail` names.
#pragma once

#include <string_view>

#include "hitless/analysis.h"

namespace hitless::cli {

// Reads a list with commas between its items. A span is its number or "A-B". A risk is "risk:NAME" or
// "risk:#NUMBER", a node is "node:NAME", and either may be its bare name if nothing else has it. One
// direction of a span is "link:A-B", or "link:A-#NUMBER", from A. Throws InputError.
[[nodiscard]] SimulationOptions::Outage outage_named(const Network& network, std::string_view list);

}  // namespace hitless::cli
