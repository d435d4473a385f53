#include "lp/problem.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hitless::lp {

RowId Problem::add_row(Bounds bounds, std::span<const Term> terms) {
  const RowId row{row_count()};
  rows.push_back(bounds);
  for (const Term& term : terms) columns[index(term.column)].entries.push_back({row, term.value});
  return row;
}

ColumnId Problem::add_column(Column column) {
  columns.push_back(std::move(column));
  return ColumnId{column_count() - 1};
}

void Problem::delete_rows(std::span<const RowId> gone) {
  constexpr int kGone = -1;
  std::vector<int> renumbered(rows.size());
  for (const RowId row : gone) renumbered[index(row)] = kGone;
  int kept = 0;
  for (int i = 0; i < row_count(); ++i) {
    if (renumbered[i] != kGone) rows[renumbered[i] = kept++] = rows[i];
  }
  rows.resize(kept);
  for (Column& column : columns) {
    for (Entry& entry : column.entries) entry.row = RowId{renumbered[index(entry.row)]};
    std::erase_if(column.entries, [](const Entry& entry) { return index(entry.row) == kGone; });
  }
}

double Problem::objective(std::span<const double> values) const {
  double sum = 0;
  for (int j = 0; j < column_count(); ++j) sum += columns[j].cost * values[j];
  return offset + sum;
}

double Problem::violation(std::span<const double> values) const {
  double worst = 0;
  const auto check = [&worst](double value, Bounds bounds, double size) {
    worst = std::max(worst, std::max(bounds.lower - value, value - bounds.upper) / std::max(1.0, size));
  };
  std::vector<double> activity(rows.size());
  std::vector<double> size(rows.size());
  for (int j = 0; j < column_count(); ++j) {
    check(values[j], columns[j].bounds, std::abs(values[j]));
    for (const Entry& entry : columns[j].entries) {
      const int i = index(entry.row);
      activity[i] += entry.value * values[j];
      size[i] = std::max(size[i], std::abs(entry.value * values[j]));
    }
  }
  for (int i = 0; i < row_count(); ++i) check(activity[i], rows[i], size[i]);
  return worst;
}

}  // namespace hitless::lp
