// From a file's links to spans. Taking the two directions of a span for parallel spans would invent
// protection that does not exist.
#pragma once

#include <optional>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

// On entry the network has one span for each of the draft's links. `directed` overrules the file.
// Returns the span that each link became, unless it was dropped.
std::vector<std::optional<SpanId>> pair_directions(const Draft& draft, std::optional<bool> directed,
                                                   Network& network, Notes& notes);

}  // namespace hitless::io
