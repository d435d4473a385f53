#include "io/readers/grid.h"

#include <algorithm>
#include <array>
#include <new>
#include <optional>
#include <unordered_set>
#include <utility>

#include <csv.h>
#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/delimiter.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool starts_with_spreadsheet_error(std::string_view line) {
  constexpr std::array<std::string_view, 7> kErrors{"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                    "#NUM!",   "#REF!", "#VALUE!"};
  return std::any_of(kErrors.begin(), kErrors.end(),
                     [&](std::string_view error) { return line.starts_with(error); });
}

// Words, where a quoted run counts as one.
std::vector<std::string> spaced_cells(std::string_view line) {
  std::vector<std::string> cells;
  for (line = trim(line); !line.empty() && line != "#" && !line.starts_with("# "); line = trim(line)) {
    const std::size_t close = line.front() == '"' ? line.find('"', 1) : std::string_view::npos;
    const std::size_t end =
        close != std::string_view::npos ? close + 1 : std::min(line.size(), line.find_first_of(" \t\f\v"));
    cells.emplace_back(close != std::string_view::npos ? line.substr(1, close - 1) : line.substr(0, end));
    line.remove_prefix(end);
  }
  return cells;
}

// Takes a line at a time, since a quoted cell may run over several.
class CsvParser {
 public:
  explicit CsvParser(char delimiter) {
    csv_init(&parser_, CSV_REPALL_NL);
    csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
    csv_set_blk_size(&parser_, 1 << 16);
  }
  CsvParser(const CsvParser&) = delete;
  CsvParser& operator=(const CsvParser&) = delete;
  ~CsvParser() { csv_free(&parser_); }

  // The row's cells, once it is whole.
  std::optional<std::vector<std::string>> feed(std::string_view line) {
    ended_ = false;
    for (const std::string_view piece : {line, std::string_view("\n")}) {
      if (csv_parse(&parser_, piece.data(), piece.size(), on_cell, on_end, this) != piece.size())
        throw std::bad_alloc();
    }
    return ended_ ? std::optional(std::exchange(cells_, {})) : std::nullopt;
  }

 private:
  static void on_cell(void* text, std::size_t size, void* self) {
    static_cast<CsvParser*>(self)->cells_.emplace_back(trim({static_cast<const char*>(text), size}));
  }
  static void on_end(int /*terminator*/, void* self) { static_cast<CsvParser*>(self)->ended_ = true; }

  csv_parser parser_{};
  std::vector<std::string> cells_;
  bool ended_ = false;
};

void drop_empty_tail(GridRow& row) {
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
}

// Moves what NetworkX writes after an edge from the line to the row.
void take_dictionary(std::string_view& line, GridRow& row) {
  const std::size_t brace = line.find('{');
  if (brace == std::string_view::npos || !trim(line).ends_with('}')) return;
  const std::string_view rest = line.substr(brace);
  if (!rest.starts_with("{'") && !rest.starts_with("{\"") && !rest.starts_with("{}")) return;
  row.dictionary = rest;
  line = line.substr(0, brace);
}

// A cell may run over lines, but not from one whole row into another.
void refuse_a_stray_quote(const Grid& grid, const GridRow& row, std::string_view first_line,
                          std::string_view second_line) {
  const std::size_t width =
      std::min(row.cells.size(), (grid.rows.empty() ? row : grid.rows.back()).cells.size());
  const auto is_whole = [&](std::string_view line) {
    return split(line, grid.delimiter).size() >= std::max<std::size_t>(width, 2);
  };
  if (is_whole(first_line) && is_whole(second_line))
    throw InputError(row.location() +
                     ": a quote opens here and swallows the next row; close it or remove it");
}

GridRow comment_row(std::string_view line, int number, char delimiter) {
  GridRow row{.line = number, .is_comment = true};
  if (starts_with_spreadsheet_error(line))
    throw InputError(row.location() + ": the first cell is a spreadsheet's error");
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t#%/")));
  take_dictionary(line, row);
  if (delimiter == ' ') {
    row.cells = spaced_cells(line);
  } else {
    for (const std::string_view cell : split(line, delimiter)) row.cells.emplace_back(trim(cell));
  }
  drop_empty_tail(row);
  return row;
}

// `is_data` marks the lines that only look like comments.
Grid split_rows(const std::vector<std::string_view>& lines, char delimiter,
                const std::vector<bool>& is_data) {
  Grid grid{delimiter};
  CsvParser csv(delimiter);
  int open_since = 0;
  for (int number = 1; number <= std::ssize(lines); ++number) {
    std::string_view line = lines[number - 1];
    if (open_since == 0 && is_comment_line(line) && !is_data[number - 1]) {
      if (GridRow row = comment_row(line, number, delimiter); !row.cells.empty())
        grid.comments.push_back(std::move(row));
      continue;
    }
    GridRow row{.line = open_since > 0 ? open_since : number};
    if (open_since == 0) take_dictionary(line, row);
    if (delimiter == ' ') {
      row.cells = spaced_cells(line);
    } else if (auto cells = csv.feed(line)) {
      row.cells = std::move(*cells);
      if (open_since > 0) refuse_a_stray_quote(grid, row, lines[open_since - 1], lines[open_since]);
      open_since = 0;
    } else {
      open_since = row.line;
    }
    drop_empty_tail(row);
    if (!row.cells.empty()) grid.rows.push_back(std::move(row));
  }
  if (open_since > 0) throw InputError(fmt::format("line {}: a quote is never closed", open_since));
  return grid;
}

bool has_the_shape_of(const GridRow& row, const GridRow& model) {
  return std::equal(row.cells.begin(), row.cells.end(), model.cells.begin(), model.cells.end(),
                    [&](const std::string& a, const std::string& b) {
                      return &a == row.cells.data() || looks_numeric(a) == looks_numeric(b);
                    });
}

// A line such as "#2 Exchange,A,300" is data if another row has that name, or if such lines are all there is.
std::vector<bool> find_hash_names(Grid& grid, const std::vector<std::string_view>& lines) {
  std::vector<bool> is_data(lines.size());
  if (grid.comments.empty()) return is_data;
  std::unordered_set<std::string_view> names;
  for (const GridRow& row : grid.rows) {
    for (const std::string& cell : row.cells) {
      if (cell.size() > 1 && cell.starts_with('#')) names.insert(cell);
    }
  }
  CountedWarning doubtful;
  for (const GridRow& row : grid.comments) {
    const std::string_view line = trim(lines[row.line - 1]);
    if (line.size() < 2 || line[0] != '#' || row.cells.size() < 2) continue;
    const bool under_a_lone_header = grid.rows.size() == 1 && grid.rows[0].line < row.line &&
                                     !looks_numeric(grid.rows[0].cells.back()) && is_digit(line[1]);
    const std::string_view name =
        grid.delimiter == ' ' ? words(line)[0] : trim(split(line, grid.delimiter)[0]);
    is_data[row.line - 1] = names.contains(name) || under_a_lone_header;
    if (!is_data[row.line - 1] && line[1] != ' ' && !grid.rows.empty() && grid.rows[0].line < row.line &&
        has_the_shape_of(row, grid.rows.back())) {
      doubtful.add(row.location());
    }
  }
  doubtful.warn(grid.notes, "rows that start with # were skipped as comments (put such a name in quotes)");
  return is_data;
}

}  // namespace

Grid Grid::part(std::size_t first, std::size_t last) const {
  Grid part{delimiter};
  if (first >= last) return part;
  if (const GridRow* comment = comment_before(first)) part.rows.push_back(*comment);
  part.rows.insert(part.rows.end(), rows.begin() + static_cast<std::ptrdiff_t>(first),
                   rows.begin() + static_cast<std::ptrdiff_t>(last));
  return part;
}

const GridRow* Grid::comment_before(std::size_t row) const {
  const auto after = std::partition_point(comments.begin(), comments.end(), [&](const GridRow& comment) {
    return comment.line < rows[row].line;
  });
  const int previous = row > 0 && !rows[row - 1].is_comment ? rows[row - 1].line : 0;
  if (after == comments.begin() || (after - 1)->line <= previous) return nullptr;
  return rows[row].is_comment ? nullptr : &*(after - 1);
}

Grid read_grid(std::string_view text, std::optional<char> delimiter) {
  const std::vector<std::string_view> lines = split(text, '\n');
  Grid grid =
      split_rows(lines, delimiter ? *delimiter : find_delimiter(lines), std::vector<bool>(lines.size()));
  const std::vector<bool> is_data = find_hash_names(grid, lines);
  if (std::find(is_data.begin(), is_data.end(), true) != is_data.end()) {
    Notes notes = std::move(grid.notes);
    grid = split_rows(lines, grid.delimiter, is_data);
    grid.notes = std::move(notes);
  }
  if (const GridRow* comment = grid.rows.empty() ? nullptr : grid.comment_before(0))
    grid.rows.insert(grid.rows.begin(), *comment);
  return grid;
}

}  // namespace hitless::io
