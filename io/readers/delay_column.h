// The column of delay limits in a list of demands.
#pragma once

#include "io/draft.h"
#include "io/readers/list_structure.h"

namespace hitless::io {

// Gives each demand its row's limit, in ms. Returns the column, or null if there is none.
// A cell that cannot be read is left out, with a warning.
const Column* read_delay_limits(Draft& draft, const ListStructure& structure, char delimiter,
                                const ReadOptions& options);

}  // namespace hitless::io
