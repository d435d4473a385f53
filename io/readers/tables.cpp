// Finds a table's shape, and hands it to the reader of that shape.
#include "io/readers/tables.h"

#include <algorithm>
#include <utility>

#include "io/column_name.h"
#include "io/readers/list_ends.h"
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

// Such as "-----  ---" or "|:--|--:|" under a header.
bool is_ruled_line(const GridRow& row) {
  return row.cells.back().size() > 1 &&
         std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
           return cell.size() != 1 && cell.find_first_not_of("-=+:_") == std::string::npos;
         });
}

// A header or a line of counts may have spaces where the rows have tabs or commas.
void split_spaced_preamble(Grid& grid, const ReadOptions& options) {
  constexpr std::size_t kMaxRowsChecked = 5;
  for (std::size_t i = 0; i + 1 < std::min(grid.rows.size(), kMaxRowsChecked); ++i) {
    GridRow& row = grid.rows[i];
    if (row.cells.size() != 1) continue;
    const std::vector<std::string_view> parts = words(row.cells[0]);
    GridRow spaced{row.line, {parts.begin(), parts.end()}, "", row.is_comment};
    const GridRow& next = grid.rows[i + 1];
    const bool is_counts = parts.size() == 2 && is_digits(parts[0]) && is_digits(parts[1]);
    const bool is_header = parts.size() == next.cells.size() &&
                           names_the_ends(spaced, Match::kLikely, options) &&
                           std::any_of(next.cells.begin(), next.cells.end(), looks_numeric);
    if (is_counts || is_header) row = std::move(spaced);
  }
}

}  // namespace

Draft read_any_shape(const Grid& grid, const ReadOptions& options, bool has_coordinates) {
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
  return options.for_demands ? read_demand_list(grid, options)
                             : read_link_list(grid, options, has_coordinates);
}

void drop_totals_and_rules(Grid& grid) {
  std::vector<GridRow> kept;
  std::vector<std::string> totals;
  for (GridRow& row : grid.rows) {
    if (!kept.empty() && is_total_row(row, grid.delimiter)) {
      totals.push_back(row.location());
    } else if (!is_ruled_line(row)) {
      kept.push_back(std::move(row));
    }
  }
  grid.rows = std::move(kept);
  CountedWarning skipped;
  for (const std::string& location : totals) skipped.add(location);
  if (totals.size() == 1) grid.notes.inform(totals[0] + " was taken for a total, and skipped");
  if (totals.size() > 1) skipped.warn(grid.notes, "rows were taken for totals, and skipped");
}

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
  split_spaced_preamble(grid, options);
  drop_totals_and_rules(grid);
  Draft draft = read_any_shape(grid, options);
  draft.notes.append(grid.notes);
  return draft;
}

}  // namespace hitless::io
