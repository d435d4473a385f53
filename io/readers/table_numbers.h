// Numbers as people and spreadsheets write them. A unit after one is allowed, and left for the caller to
// apply.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/read_options.h"
#include "io/readers/grid.h"

namespace hitless::io {

// Whether it is a number with either decimal mark.
[[nodiscard]] bool looks_numeric(std::string_view cell);

// "np.float64(2.5)" is "2.5".
[[nodiscard]] std::string_view without_numpy_type(std::string_view text);

// Such as "1.1", which as a node's id is no padded whole number.
[[nodiscard]] bool is_dotted_id(std::string_view cell);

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
