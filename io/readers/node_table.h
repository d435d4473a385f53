// A table with a node on each row.
#pragma once

#include <vector>

#include "io/draft.h"
#include "io/read_options.h"
#include "io/readers/grid.h"

namespace hitless::io {

struct NodeTable {
  Draft draft;  // Its nodes have the table's ids for keys, or else its names.
  bool has_coordinates = false;
  bool has_header = false;
};

[[nodiscard]] NodeTable read_node_table(const Grid& grid, const ReadOptions& options);

// Whether the row is a header that names coordinates or populations.
[[nodiscard]] bool heads_sites(const GridRow& row);
// Without any titles above the header.
[[nodiscard]] Grid from_site_header(const Grid& grid);
// A table that has a file or a sheet to itself, and so may have titles.
[[nodiscard]] NodeTable read_site_table(const Grid& grid, const ReadOptions& options);

// Gives the draft these nodes. Its links may refer to them by id, by name or by position.
void use_node_table(NodeTable table, Draft& draft);

}  // namespace hitless::io
