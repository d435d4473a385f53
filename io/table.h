// Rows under named columns, for a spreadsheet or for another program.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/json_writer.h"

namespace hitless::io {

// Text is a view, of names that outlive the table.
using TextList = std::vector<std::string_view>;
using Cell = std::variant<std::monostate, bool, std::int64_t, double, std::string_view, std::vector<int>,
                          std::vector<double>, TextList>;

struct Table {
  TextList columns;
  std::vector<std::vector<Cell>> rows;
};

// A list is one cell, with "; " between its items.
[[nodiscard]] std::string cell_text(const Cell& cell);
// No cell can run as a formula.
[[nodiscard]] std::string write_csv(const Table& table);
// An array, with an object for each row.
void write_rows(JsonWriter& out, const Table& table);

}  // namespace hitless::io
