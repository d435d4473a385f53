// Which rows of a table of risks are data, and what its columns hold.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/link_names.h"
#include "io/readers/grid.h"

namespace hitless::io {

struct RiskColumns {
  std::size_t risk = 0;
  std::optional<std::pair<std::size_t, std::size_t>> ends;
  std::vector<std::size_t> links, nodes;
  std::size_t width = 0;  // Later cells go on with the last column, if that lists links, nodes or risks.
};

struct RiskRows {
  std::vector<GridRow> rows;
  RiskColumns columns;
};

[[nodiscard]] bool heads_risks(const GridRow& row);
[[nodiscard]] Grid read_risk_grid(std::string_view text);

// `header` says whether the first row is one, where its words do not. Throws InputError if there are no rows,
// or if their meaning is unclear.
[[nodiscard]] RiskRows find_risk_rows(const Grid& grid, std::optional<bool> header, const LinkNames& names,
                                      Notes& notes);

}  // namespace hitless::io
