#include "io/readers/traffic_cells.h"

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {

double TrafficCells::read(std::string_view cell, std::optional<Unit> unit, const std::string& location) {
  const std::string_view suffix = split_amount(cell).suffix;
  const auto [copies, each] = split_copies(cell);
  const std::optional<double> number = numbers_.parse(each);
  if (!suffix.empty()) unit = rate_unit(suffix);
  if (!number || !copies || (!suffix.empty() && !unit))
    throw InputError(fmt::format("{}: the traffic {} is not a number or a bit rate", location, quote(cell)));
  if (unit) units_.insert(unit->symbol);
  if (!unit && *number != 0) bare_.add(location);
  return *copies * unit.value_or(Unit()).convert(*number);
}

void TrafficCells::report(Notes& notes) const {
  if (units_.empty()) return;
  std::set<std::string_view> converted = units_;
  converted.erase("Gbit/s");
  if (converted.empty()) {
    notes.inform("traffic is in Gbit/s");
  } else {
    notes.warn(fmt::format("traffic in {} was converted to Gbit/s, which is what `LoadOptions::unit` divides",
                           fmt::join(converted, " and ")));
  }
  bare_.warn(notes, "demands with no unit were taken to be in Gbit/s");
}

}  // namespace hitless::io
