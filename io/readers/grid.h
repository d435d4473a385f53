// Delimited or spaced text, or a sheet, as rows of cells.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/notes.h"

namespace hitless::io {

struct GridRow {
  int line = 0;
  std::vector<std::string> cells;  // Trimmed, with no empty ones at the end.
  std::string dictionary;          // What NetworkX writes after an edge: {'weight': 3}.
  bool is_comment = false;
  std::shared_ptr<const std::string> sheet;  // In a workbook, its location.

  [[nodiscard]] std::string location() const {
    return (sheet ? *sheet + ", row " : "line ") + std::to_string(line);
  }
  [[nodiscard]] std::string_view cell(std::size_t i) const {
    return i < cells.size() ? std::string_view(cells[i]) : "";
  }
};

struct Grid {
  char delimiter = ' ';
  std::vector<GridRow> rows;  // None is empty. Only the first can be a comment, since that may be a header.
  std::vector<GridRow> comments;
  Notes notes;

  // The rows from `first` up to `last`, as a table of their own.
  [[nodiscard]] Grid part(std::size_t first, std::size_t last) const;
  // The last comment between this row and the one before, if there is one.
  [[nodiscard]] const GridRow* comment_before(std::size_t row) const;
};

// Finds the delimiter, unless it is given.
[[nodiscard]] Grid read_grid(std::string_view text, std::optional<char> delimiter = std::nullopt);

}  // namespace hitless::io
