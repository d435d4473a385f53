#pragma once

#include <string>
#include <vector>

#include "io/table.h"

namespace hitless::io {

struct TitledTable {
  std::string title;
  Table table;
};

// A sheet for each table. Text stays text, and never runs as a formula. Throws InputError past Excel's
// limits.
[[nodiscard]] std::string write_xlsx(const std::vector<TitledTable>& tables);

}  // namespace hitless::io
