// The two shapes of a table.
#pragma once

#include <optional>

#include "io/draft.h"
#include "io/readers/grid.h"

namespace hitless::io {

// Empty if the grid is not a matrix. Throws InputError if it could be either.
[[nodiscard]] std::optional<Draft> read_matrix(const Grid& grid, const ReadOptions& options);
[[nodiscard]] Draft read_list(const Grid& grid, const ReadOptions& options);

}  // namespace hitless::io
