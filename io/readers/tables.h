// The shapes of a table. Each reader that returns an optional leaves it empty if the table has another shape,
// and throws InputError if it cannot tell.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "io/draft.h"
#include "io/read_options.h"
#include "io/readers/grid.h"
#include "io/units.h"

namespace hitless::io {

// If the nodes have coordinates, a column of unknown meaning is no reason to refuse.
[[nodiscard]] Draft read_link_list(const Grid& grid, const ReadOptions& options,
                                   bool has_coordinates = false);
[[nodiscard]] Draft read_demand_list(const Grid& grid, const ReadOptions& options);

[[nodiscard]] std::optional<Draft> read_matrix(const Grid& grid, const ReadOptions& options);
// Traffic matrices, each written out on one row.
[[nodiscard]] std::optional<Draft> read_flat_matrix(const Grid& grid, const ReadOptions& options);
[[nodiscard]] std::optional<Draft> read_adjacency_list(const Grid& grid);
// A table of nodes, one of links and perhaps one of demands, in one file.
[[nodiscard]] std::optional<Draft> read_sections(const Grid& grid, const ReadOptions& options);
[[nodiscard]] std::optional<Draft> read_dimacs(std::string_view text);
[[nodiscard]] std::optional<Draft> read_pajek(std::string_view text);

// Whichever of the shapes of a grid it has.
[[nodiscard]] Draft read_any_shape(const Grid& grid, const ReadOptions& options,
                                   bool has_coordinates = false);

// Removes rows of totals, with a note, and ruled lines.
void drop_totals_and_rules(Grid& grid);

// The unit in a title above the data, such as "Distances in miles" or "Traffic (Mbit/s)".
[[nodiscard]] std::optional<Unit> unit_in_titles(std::span<const GridRow> titles, bool for_demands);

}  // namespace hitless::io
