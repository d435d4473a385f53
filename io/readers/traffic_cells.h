// Traffic as tables write it.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "io/notes.h"
#include "io/readers/table_numbers.h"
#include "io/units.h"

namespace hitless::io {

// Reads cells such as "40", "100G" and "4x10GE". A bit rate becomes Gbit/s, and a bare number stays as it is.
class TrafficCells {
 public:
  explicit TrafficCells(const TableNumbers& numbers) : numbers_(numbers) {}

  // `unit` is for a cell with none of its own. Throws InputError if the cell is no amount of traffic.
  [[nodiscard]] double read(std::string_view cell, std::optional<Unit> unit, const std::string& location);
  // Says which units were met.
  void report(Notes& notes) const;

 private:
  TableNumbers numbers_;
  std::set<std::string_view> units_;
  CountedWarning bare_;
};

}  // namespace hitless::io
