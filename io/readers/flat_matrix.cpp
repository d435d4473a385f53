// Traffic matrices as traffic-engineering data sets store them: one to a row, with its own rows end to end.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/tables.h"
#include "io/readers/traffic_cells.h"

namespace hitless::io {
namespace {

// As many rows as columns are one plain matrix, unless each row has the zeros of a diagonal.
bool could_be_one_matrix(std::span<const GridRow> rows, std::size_t size) {
  const auto is_zero = [](std::string_view cell) {
    return cell.find_first_not_of("0.,eE+") == std::string_view::npos;
  };
  bool own_diagonal = true;
  bool flat_diagonals = true;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    own_diagonal = own_diagonal && is_zero(rows[i].cell(i));
    for (std::size_t j = 0; j < size; ++j)
      flat_diagonals = flat_diagonals && is_zero(rows[i].cell(j * (size + 1)));
  }
  const bool nearly_square = rows.size() + 1 >= size * size && rows.size() <= size * size + 1;
  return nearly_square && (own_diagonal || !flat_diagonals);
}

}  // namespace

std::optional<Draft> read_flat_matrix(const Grid& grid, const ReadOptions& options) {
  if (grid.rows.empty() || grid.rows.back().is_comment) return std::nullopt;
  const auto rows = std::span(grid.rows).subspan(grid.rows[0].is_comment ? 1 : 0);
  const std::size_t width = rows[0].cells.size();
  const auto size = static_cast<std::size_t>(std::lround(std::sqrt(width)));
  const auto is_flat = [&](const GridRow& row) {
    return row.cells.size() == width && std::all_of(row.cells.begin(), row.cells.end(), looks_numeric);
  };
  if (size < 3 || size * size != width || !std::all_of(rows.begin(), rows.end(), is_flat))
    return std::nullopt;
  if (!options.demands_row && could_be_one_matrix(rows, size)) return std::nullopt;
  const int chosen = options.demands_row.value_or(rows.size() == 1 ? 1 : 0);
  if (chosen < 1 || chosen > std::ssize(rows)) {
    throw InputError(fmt::format(
        "{0}: each row could be a whole {1} by {1} traffic matrix, and there are {2}; pick one, as in "
        "`LoadOptions::demands_row = {2}`, or if each row is a demand, say `LoadOptions::demands_format = "
        "\"list\"`",
        rows[0].location(), size, rows.size()));
  }
  const GridRow& row = rows[chosen - 1];
  Draft draft{.listing = Listing::kMaybeDirected, .nodes_are_positions = true};
  draft.notes.inform(fmt::format("{0} was read as a {1} by {1} matrix, row after row", row.location(), size));
  for (std::size_t i = 0; i < size; ++i)
    draft.nodes.push_back({row.location(), std::to_string(i), {.name = std::to_string(i)}});
  TrafficCells cells(TableNumbers(rows, std::vector<bool>(width, true), grid.delimiter, options));
  const std::optional<Unit> unit =
      unit_in_titles(std::span(grid.rows).first(grid.rows.size() - rows.size()), true);
  for (std::size_t i = 0; i < width; ++i) {
    std::string location = fmt::format("{}, column {}", row.location(), i + 1);
    const double traffic = cells.read(row.cells[i], unit, location);
    if (traffic != 0)
      draft.demands.push_back(
          {std::move(location), draft.nodes[i / size].key, draft.nodes[i % size].key, traffic});
  }
  cells.report(draft.notes);
  return draft;
}

}  // namespace hitless::io
