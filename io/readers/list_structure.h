// Which rows of a list are data, what its columns are called, and which of them hold the two ends.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "io/column_name.h"
#include "io/notes.h"
#include "io/read_options.h"
#include "io/readers/grid.h"

namespace hitless::io {

struct Column {
  std::size_t index = 0;
  std::string header;  // Empty if it has none.
  std::string key;     // Unique in the list: its header, or else its number from 1.
  ColumnName name{""};
  bool has_numbers = false;  // In any row.

  // For a message: the header in quotes, or the number.
  [[nodiscard]] std::string label() const;
  // The value that picks this column in an option, such as LoadOptions::length.
  [[nodiscard]] std::string argument() const;
};

struct ListStructure {
  std::span<const GridRow> titles;
  std::span<const GridRow> body;
  std::vector<Column> columns;
  bool has_header = false;
  std::string location;  // Of the header, or else of the first row.
  std::size_t from = 0, to = 1;
  bool starts_with_ids = false;  // The first column only numbers or names the rows.
  std::vector<double> counts;    // From the lines before: of nodes, and then of links.

  // By its header, or else its number from 1.
  [[nodiscard]] const Column* find(std::string_view choice) const;
  // The columns that are not ends.
  [[nodiscard]] std::vector<const Column*> others() const;
  // The column of units, such as "m" or "Gb/s", that goes with this one.
  [[nodiscard]] const Column* units_of(const Column& column,
                                       std::optional<Unit> (*unit)(std::string_view)) const;
  // Throws InputError with the cause, the list of columns and the advice.
  [[noreturn]] void refuse(const std::string& cause, const std::string& advice) const;
};

using Names = std::unordered_set<std::string>;
[[nodiscard]] Names names_in(std::span<const GridRow> rows, std::initializer_list<std::size_t> columns);

// Whether it holds 0, 1, 2 and so on, or the same from 1.
[[nodiscard]] bool numbers_the_rows(std::span<const GridRow> rows, std::size_t column);

// It never passes over a row that might be data: that is an InputError.
[[nodiscard]] ListStructure find_list_structure(const Grid& grid, const ReadOptions& options, Notes& notes);

}  // namespace hitless::io
