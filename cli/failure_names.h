// The spans, risks and nodes that `simulate --fail` names.
#pragma once

#include <string_view>
#include <vector>

#include "hitless/failures.h"

namespace hitless::cli {

// Reads a list with commas between its items. A span is its number or "A-B". A risk is "risk:NAME" or
// "risk:#NUMBER", a node is "node:NAME", and either may be its bare name if nothing else has it. Throws
// InputError.
[[nodiscard]] std::vector<Failure> failures_named(const Network& network, std::string_view list);

}  // namespace hitless::cli
