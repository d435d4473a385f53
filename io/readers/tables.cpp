// Finds a table's shape, and hands it to the reader of that shape.
#include "io/readers/tables.h"

#include <algorithm>
#include <utility>

#include "io/column_name.h"
#include "io/readers/readers.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// A label such as "Total", and otherwise only numbers. A row that names a second node is never one.
bool is_total_row(const GridRow& row, char delimiter) {
  std::string label;
  int labels = 0;
  for (const std::string& cell : row.cells) {
    if (means_missing(cell) || looks_numeric(cell) || length_unit(cell)) continue;
    label += cell + ' ';
    ++labels;
  }
  if (row.is_comment || labels == 0 || (labels > 1 && delimiter != ' ')) return false;
  const ColumnName name(label);
  return name.is_total() &&
         (labels == 1 || name.has_word("grand") || !name.has({WordKind::kUnknown, WordKind::kSide}));
}

void drop_total_rows(Grid& grid) {
  std::vector<GridRow> kept;
  std::vector<GridRow> totals;
  for (GridRow& row : grid.rows) {
    const bool is_total = !kept.empty() && is_total_row(row, grid.delimiter);
    (is_total ? totals : kept).push_back(std::move(row));
  }
  grid.rows = std::move(kept);
  Tally skipped;
  for (const GridRow& row : totals) skipped.add(row.place());
  if (totals.size() == 1) grid.notes.inform(totals[0].place() + " was taken for a total, and skipped");
  if (totals.size() > 1) skipped.warn(grid.notes, "rows were taken for totals, and skipped");
}

Draft read_any_shape(const Grid& grid, const ReadOptions& options) {
  std::optional<Draft> draft;
  if (options.format != "matrix") draft = read_sections(grid, options);
  if (!draft && options.format != "list" && options.ends.empty()) {
    if (options.for_demands) {
      draft = read_flat_matrix(grid, options);
    } else if (options.format != "matrix") {
      draft = read_adjacency_list(grid);
    }
    if (!draft) draft = read_matrix(grid, options);
  }
  if (draft) return std::move(*draft);
  return options.for_demands ? read_demand_list(grid, options) : read_link_list(grid, options);
}

}  // namespace

std::optional<Unit> unit_in_titles(std::span<const GridRow> titles, bool for_demands) {
  for (const GridRow& row : titles) {
    std::string text;
    for (const std::string& cell : row.cells) text += cell + ' ';
    const ColumnName title(text);
    // "Miles" alone could be anyone, and "m" anything.
    const bool is_about_length = title.has({WordKind::kLength}) || title.has_word("unit units") ||
                                 title.has_only({WordKind::kLengthUnit});
    if (!for_demands && !is_about_length) continue;
    if (const auto unit = for_demands ? title.stated_rate_unit() : title.stated_length_unit()) return unit;
  }
  return std::nullopt;
}

Draft read_table(std::string_view text, const ReadOptions& options) {
  if (options.format != "list" && options.format != "matrix") {
    if (std::optional<Draft> draft = read_dimacs(text)) return std::move(*draft);
    if (std::optional<Draft> draft = read_pajek(text)) return std::move(*draft);
  }
  Grid grid = read_grid(text);
  drop_total_rows(grid);
  Draft draft = read_any_shape(grid, options);
  draft.notes.append(grid.notes);
  return draft;
}

}  // namespace hitless::io
