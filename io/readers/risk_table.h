// A table of risks and their links, for a network that is already read.
#pragma once

#include <optional>
#include <string>

#include "io/assemble.h"
#include "io/read_options.h"

namespace hitless::io {

// Adds them to the network's own. Throws InputError with the line of a link that is unknown or ambiguous.
void add_risk_table(std::string bytes, const ReadOptions& options, Topology& topology, Notes& notes);
void add_risk_rows(const Grid& grid, const ReadOptions& options, Topology& topology, Notes& notes);

}  // namespace hitless::io
