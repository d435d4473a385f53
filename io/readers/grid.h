// Delimited or spaced text, as rows of cells.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/read_options.h"

namespace hitless::io {

struct GridRow {
  int line = 0;
  std::vector<std::string> cells;  // Trimmed, with no empty ones at the end.
  std::string dictionary;          // What NetworkX writes after an edge: {'weight': 3}.
  bool is_comment = false;

  [[nodiscard]] std::string place() const { return "line " + std::to_string(line); }
  [[nodiscard]] std::string_view cell(std::size_t i) const {
    return i < cells.size() ? std::string_view(cells[i]) : "";
  }
};

struct Grid {
  char delimiter = ' ';
  std::vector<GridRow> rows;  // None is empty. The only comment kept is one just before the first other row.
};

// Finds the delimiter: a tab, a semicolon, a bar, a comma, or runs of spaces.
[[nodiscard]] Grid read_grid(std::string_view text);

// Whether it is a number with either decimal mark.
[[nodiscard]] bool looks_numeric(std::string_view cell);

// Reads a table's numbers, all with one decimal mark.
class TableNumbers {
 public:
  // Settles the mark from the columns that hold values. Throws InputError if they leave it open.
  TableNumbers(std::span<const GridRow> rows, const std::vector<bool>& is_value, char delimiter,
               const ReadOptions& options);

  [[nodiscard]] std::optional<double> parse(std::string_view cell) const;

 private:
  char mark_ = '.';
};

}  // namespace hitless::io
