#include "io/readers/delay_column.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

const Column* find_delay_column(const ListStructure& structure, Notes& notes) {
  std::vector<const Column*> best;
  Match best_match = Match::kLikely;
  for (const Column* column : structure.others()) {
    const Match match = column->name.delay_limit();
    if (match > best_match) best.clear();
    best_match = std::max(best_match, match);
    if (match == best_match) best.push_back(column);
  }
  if (best.size() > 1)
    notes.warn(fmt::format("column {} is taken for the delay limit, and {} is not", best[0]->label(),
                           best[1]->label()));
  return best.empty() ? nullptr : best[0];
}

// "≤ 20 ms" is "20" and "ms".
Amount split_delay(std::string_view cell) {
  for (const std::string_view sign : {"<=", "<", "≤"}) {
    if (cell.starts_with(sign)) cell = trim(cell.substr(sign.size()));
  }
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  return {cell.substr(0, end), trim(cell.substr(end))};
}

// The decimal mark is settled by this column's bare numbers, since it need not be the traffic's.
std::optional<TableNumbers> delay_numbers(const ListStructure& structure, const Column& column,
                                          char delimiter, const ReadOptions& options, Notes& notes) {
  std::vector<GridRow> rows(structure.body.begin(), structure.body.end());
  for (GridRow& row : rows) {
    if (column.index < row.cells.size())
      row.cells[column.index] = std::string(split_delay(row.cells[column.index]).number);
  }
  std::vector<bool> is_value(structure.columns.size());
  is_value[column.index] = true;
  try {
    return TableNumbers(rows, is_value, delimiter, options);
  } catch (const InputError& error) {
    notes.warn(fmt::format("the delay limits were left out: {}", error.what()));
    return std::nullopt;
  }
}

}  // namespace

const Column* read_delay_limits(Draft& draft, const ListStructure& structure, char delimiter,
                                const ReadOptions& options) {
  const Column* column = find_delay_column(structure, draft.notes);
  if (column == nullptr) return nullptr;
  const std::optional<TableNumbers> numbers =
      delay_numbers(structure, *column, delimiter, options, draft.notes);
  if (!numbers) return column;
  const Column* units = structure.units_of(*column, time_unit);
  const Unit stated = column->name.stated_time_unit().value_or(Unit{"ms"});
  std::set<std::string_view> met;
  CountedWarning unread;
  for (std::size_t i = 0; i < structure.body.size(); ++i) {
    const GridRow& row = structure.body[i];
    const std::string_view cell = row.cell(column->index);
    if (means_missing(cell) || means_unlimited(cell)) continue;
    const Amount amount = split_delay(cell);
    const std::string_view suffix =
        amount.suffix.empty() && units != nullptr ? row.cell(units->index) : amount.suffix;
    const std::optional<Unit> unit = suffix.empty() ? stated : time_unit(suffix);
    const double ms = unit ? unit->convert(numbers->parse(amount.number).value_or(-1)) : -1;
    if (unit && ms >= 0 && std::isfinite(ms)) {
      draft.demands[i].max_delay_ms = ms;
      met.insert(unit->symbol);
    } else {
      unread.add(row.location());
    }
  }
  if (!met.empty())
    draft.notes.inform(
        fmt::format("delay limits are column {}, in {}", column->label(), fmt::join(met, " and ")));
  unread.warn(draft.notes, "delay limits that are not times from 0 up were left out");
  return column;
}

}  // namespace hitless::io
