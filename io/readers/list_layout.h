// Which rows of a list are data, and which columns hold the two ends.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/notes.h"
#include "io/readers/grid.h"

namespace hitless::io {

struct ListLayout {
  std::span<const GridRow> body;
  std::vector<std::string> names;  // By column: from the header, or else "3", "4" and so on.
  bool has_header = false;
  std::size_t from = 0, to = 1;
  std::vector<std::size_t> values;  // The other columns, less any that only numbers the rows.
  std::vector<double> counts;       // From the lines before: of nodes, and then of links.
};

// It never passes over a row that might be data: that is an InputError.
[[nodiscard]] ListLayout find_layout(const Grid& grid, const ReadOptions& options, Notes& notes);

}  // namespace hitless::io
