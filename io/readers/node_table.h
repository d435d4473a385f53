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

// Gives the draft these nodes. Its links may refer to them by id, by name or by position.
void use_node_table(NodeTable table, Draft& draft);

}  // namespace hitless::io
