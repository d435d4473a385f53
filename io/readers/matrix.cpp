// A square of numbers, with or without names along the top and down the side, after any titles and counts.
#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/column_name.h"
#include "io/lengths.h"
#include "io/readers/list_ends.h"
#include "io/readers/no_span.h"
#include "io/readers/tables.h"
#include "io/readers/traffic_cells.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kMaxListWidth = 6;  // A square of numbers wider than this is surely a matrix.

bool is_blank(std::string_view cell) {
  const std::string word = lowercase(cell);
  return means_missing(cell) || word == "inf" || word == "infinity" || word == "∞" || word == "x";
}

struct Square {
  std::span<const GridRow> rows;
  std::size_t first_column = 0;          // 1 if the rows have names.
  std::span<const std::string> heading;  // The columns' names, if they have any.

  [[nodiscard]] std::string_view at(std::size_t row, std::size_t column) const {
    return rows[row].cell(first_column + column);
  }
  [[nodiscard]] bool is_zero(std::size_t row, std::size_t column) const {
    return is_blank(at(row, column)) || at(row, column).find_first_not_of("0.,") == std::string_view::npos;
  }
  // A diagonal whose cells all mean "no span" counts as zero too.
  [[nodiscard]] bool has_zero_diagonal() const {
    const bool is_infinite = is_stand_in_for_infinity(parse_number(at(0, 0)).value_or(0));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (is_infinite ? at(i, i) != at(0, 0) : !is_zero(i, i)) return false;
    }
    return true;
  }
  [[nodiscard]] bool is_symmetric() const {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (at(i, j) != at(j, i)) return false;
      }
    }
    return true;
  }
  // A stray word is reported later, with its location.
  [[nodiscard]] bool is_numeric() const {
    std::size_t words = 0;
    for (const GridRow& row : rows) {
      if (row.cells.size() > first_column + rows.size()) return false;
      for (std::size_t i = first_column; i < row.cells.size(); ++i)
        words += looks_numeric(row.cells[i]) || is_blank(row.cells[i]) ? 0 : 1;
    }
    return 2 * words < rows.size();
  }
};

bool is_numbering(std::span<const std::string> cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (plain_id(cells[i]) != std::to_string(i + (plain_id(cells[0]) == "1" ? 1 : 0))) return false;
  }
  return true;
}

// The first row whose names are those of all the rows after it.
std::optional<Square> named_both_ways(std::span<const GridRow> rows) {
  for (std::size_t top = 0; top + 2 < rows.size(); ++top) {
    const std::span<const GridRow> body = rows.subspan(top + 1);
    const std::vector<std::string>& cells = rows[top].cells;
    if (cells.size() != body.size() && cells.size() != body.size() + 1) continue;
    const Square square{body, 1, std::span(cells).last(body.size())};
    // The first row of a bare symmetric matrix is its first column too.
    const bool is_data =
        cells.size() > body.size() && std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
          return looks_numeric(cell) || (is_blank(cell) && !cell.empty());
        });
    const bool corner_is_empty =
        cells[0].empty() && looks_numeric(cells.back()) && !is_numbering(square.heading) && body.size() < 4;
    if (corner_is_empty || (is_data && (body.size() < 5 || !is_numbering(square.heading)))) continue;
    std::set<std::string> across;
    std::set<std::string> down;
    for (const std::string& name : square.heading) across.insert(plain_id(name));
    for (const GridRow& row : body) down.insert(plain_id(row.cell(0)));
    if (across == down && down.size() == body.size() && square.is_numeric()) return square;
  }
  return std::nullopt;
}

// The last rows, if they are as many as they are wide, and nothing like them comes before.
std::optional<Square> named_one_way_or_none(std::span<const GridRow> rows, bool names_down) {
  std::size_t start = 0;
  const auto is_data = [&](const GridRow& row) {
    const auto values = std::span(row.cells).subspan(names_down ? 1 : 0);
    return !row.is_comment && row.cells.size() >= 2 &&
           2 * std::count_if(values.begin(), values.end(), [](const std::string& c) {
             return looks_numeric(c) || is_blank(c);
           }) > std::ssize(values);
  };
  while (start < rows.size() && !is_data(rows[start])) ++start;
  std::size_t width = 0;
  for (const GridRow& row : rows.subspan(start))
    width = std::max(width, row.cells.size() - (names_down ? 1 : 0));
  if (width < 2) return std::nullopt;
  const bool numbered =
      !names_down && rows.size() == start + width + 1 && width > 3 && is_numbering(rows[start].cells);
  const bool counted = rows.size() == start + width + 1 && width > 3 && rows[start].cells.size() == 2;
  start += numbered || counted ? 1 : 0;
  if (rows.size() != start + width) return std::nullopt;
  if (names_down && std::any_of(rows.begin() + static_cast<std::ptrdiff_t>(start), rows.end(),
                                [](const GridRow& row) { return row.cells[0].empty(); })) {
    return std::nullopt;
  }
  Square square{rows.subspan(start), names_down ? std::size_t{1} : 0, {}};
  if (!names_down && start > 0 && !rows[start - 1].is_comment && rows[start - 1].cells.size() == width)
    square.heading = rows[start - 1].cells;
  return square.is_numeric() ? std::optional(square) : std::nullopt;
}

std::optional<Square> find_square(std::span<const GridRow> rows, const ReadOptions& options) {
  const bool forced = options.format == "matrix";
  if (const std::optional<Square> square = named_both_ways(rows)) return square;
  for (const bool names_down : {false, true}) {
    const std::optional<Square> square = named_one_way_or_none(rows, names_down);
    if (!square) continue;
    // A list may happen to have as many rows as columns.
    const GridRow* above = square->rows.data() == rows.data() ? nullptr : square->rows.data() - 1;
    if (!forced && above != nullptr && !above->is_comment && names_the_ends(*above, Match::kPlain, options))
      break;
    const std::size_t size = square->rows.size();
    const bool zero_diagonal = square->has_zero_diagonal();
    if (forced || size > kMaxListWidth || (zero_diagonal && (size > 3 || square->is_symmetric())))
      return square;
    if (zero_diagonal || (size > 3 && square->heading.empty())) {
      throw InputError(fmt::format(
          "{}: this could be a matrix or a list; say which with `{} = \"matrix\"` or `{} = \"list\"`",
          square->rows[0].location(), options.format_field(), options.format_field()));
    }
  }
  return std::nullopt;
}

// A matrix that has gained or lost a row or a column must not pass for a list. It gives itself away by being
// wide, numeric and nearly square, or by names along one of its first rows that also label the rows below.
void refuse_a_damaged_matrix(std::span<const GridRow> rows, const ReadOptions& options) {
  if (rows.empty()) return;
  const auto is_list_header = [&](const GridRow& row) { return names_the_ends(row, Match::kPlain, options); };
  if (options.format != "matrix" &&
      std::any_of(rows.begin(), rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows), 4), is_list_header))
    return;
  const auto numbers = [](const GridRow& row) {
    return static_cast<std::size_t>(std::count_if(row.cells.begin(), row.cells.end(),
                                                  [](const std::string& c) { return looks_numeric(c); }));
  };
  const std::size_t width = numbers(rows[rows.size() / 2]);
  bool suspect = width > kMaxListWidth && rows.size() < 2 * width;
  for (std::size_t top = 0;
       top < std::min<std::size_t>(rows.size(), 4) && width >= 3 && rows.size() < 2 * width + 4; ++top) {
    const std::set<std::string> across(rows[top].cells.begin(), rows[top].cells.end());
    const auto labelled = std::count_if(
        rows.begin() + static_cast<std::ptrdiff_t>(top) + 1, rows.end(), [&](const GridRow& row) {
          return std::any_of(row.cells.begin(), row.cells.end(),
                             [&](const std::string& c) { return !is_blank(c) && across.contains(c); });
        });
    suspect = suspect || (numbers(rows[top]) == 0 && labelled >= 3);
  }
  if (suspect || options.format == "matrix") {
    throw InputError(
        fmt::format("{}: not a square of numbers, with the same names along the top and down the side; if it "
                    "is a list, say `{} = \"list\"`",
                    rows.back().location(), options.format_field()));
  }
}

// Returns the node of each column.
std::vector<std::string> add_nodes(const Square& square, Draft& draft) {
  const bool dotted = std::any_of(square.heading.begin(), square.heading.end(), is_dotted_id);
  const auto id = [&](std::string_view cell) { return dotted ? std::string(cell) : plain_id(cell); };
  std::vector<std::string> across;
  for (std::size_t i = 0; i < square.rows.size(); ++i) {
    std::string name = square.heading.empty() ? std::to_string(i) : id(square.heading[i]);
    if (square.first_column == 1) name = id(square.rows[i].cell(0));
    across.push_back(square.heading.empty() ? name : id(square.heading[i]));
    if (name.empty())
      throw InputError(square.rows[i].location() + ": not a square of numbers, since this row has no name");
    draft.nodes.push_back({square.rows[i].location(), name, {.name = name}});
  }
  draft.nodes_are_positions = square.first_column == 0 && square.heading.empty();
  return across;
}

// The rows without a last column of totals. Empty if there is none.
std::vector<GridRow> without_total_column(std::span<const GridRow> rows) {
  constexpr std::size_t kMaxTitles = 5;
  for (std::size_t top = 0; top < std::min(rows.size(), kMaxTitles); ++top) {
    if (rows[top].cells.size() < 3 || !ColumnName(rows[top].cells.back()).is_total()) continue;
    std::vector<GridRow> kept(rows.begin(), rows.end());
    kept[top].cells.pop_back();
    for (GridRow& row : std::span(kept).subspan(top + 1))
      row.cells.resize(std::min(row.cells.size(), rows.size() - top));
    return kept;
  }
  return {};
}

// The matrix's unit, from a title or from its top left cell.
std::optional<Unit> unit_of_matrix(std::span<const GridRow> rows, const Square& square, bool for_demands) {
  std::vector<GridRow> titles(rows.begin(), rows.end() - std::ssize(square.rows));
  if (!square.heading.empty()) titles.back().cells.resize(titles.back().cells.size() - square.heading.size());
  return unit_in_titles(titles, for_demands);
}

Draft read_square(std::span<const GridRow> rows, const Square& square, char delimiter,
                  const ReadOptions& options) {
  const std::size_t size = square.rows.size();
  Draft draft{.listing = Listing::kMaybeDirected};
  const std::vector<std::string> across = add_nodes(square, draft);
  draft.notes.inform(
      fmt::format("read as a {0} by {0} matrix{1}", size,
                  draft.nodes_are_positions && !options.for_demands ? ", with nodes named from 0" : ""));
  std::vector<bool> is_value(square.first_column + size, true);
  is_value[0] = square.first_column == 0;
  const TableNumbers numbers(square.rows, is_value, delimiter, options);
  TrafficCells traffic(numbers);
  const std::optional<Unit> unit = unit_of_matrix(rows, square, options.for_demands);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j + square.first_column < square.rows[i].cells.size(); ++j) {
      if (square.is_zero(i, j)) continue;
      const std::string location =
          fmt::format("{}, column {}", square.rows[i].location(), square.first_column + j + 1);
      const std::string_view cell = square.at(i, j);
      if (options.for_demands) {
        draft.demands.push_back(
            {location, draft.nodes[i].key, across[j], traffic.read(cell, unit, location)});
        continue;
      }
      const std::optional<double> value = numbers.parse(cell);
      if (!value) throw InputError(fmt::format("{}: {} is not a number", location, quote(cell)));
      if (*value == -1 || *value == 0) continue;
      draft.links.push_back(
          {location, draft.nodes[i].key, across[j], {{"length", {value, std::string(cell)}}}});
      if (unit) draft.links.back().attributes[unit_attribute("length")].text = unit->symbol;
    }
  }
  traffic.report(draft.notes);
  options.no_span ? drop_no_span(draft, *options.no_span)
                  : refuse_an_unnamed_no_span(draft, /*is_matrix=*/true);
  if (size > 4 && draft.links.size() >= size * (size - 1)) {
    draft.notes.warn(
        "every pair of nodes has a span; 0, an empty cell or the value of `LoadOptions::no_span` means none");
  }
  return draft;
}

}  // namespace

std::optional<Draft> read_matrix(const Grid& grid, const ReadOptions& options) {
  const std::vector<GridRow> trimmed = without_total_column(grid.rows);
  if (const std::optional<Square> square = named_both_ways(trimmed)) {
    Draft draft = read_square(trimmed, *square, grid.delimiter, options);
    draft.notes.inform("the last column was taken for totals, and skipped");
    return draft;
  }
  if (const std::optional<Square> square = find_square(grid.rows, options))
    return read_square(grid.rows, *square, grid.delimiter, options);
  refuse_a_damaged_matrix(grid.rows, options);
  return std::nullopt;
}

}  // namespace hitless::io
