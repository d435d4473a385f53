// A linear or mixed-integer program, and the words that its solvers answer in:
//   minimise offset + sum_j cost_j x_j,  row lower <= A x <= row upper,  column lower <= x <= column upper.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace hitless::lp {

enum class RowId : std::int32_t {};
enum class ColumnId : std::int32_t {};

constexpr int index(RowId row) { return static_cast<int>(row); }
constexpr int index(ColumnId column) { return static_cast<int>(column); }

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Bounds {
  double lower = 0;
  double upper = kInfinity;
};

// A coefficient, seen from its column.
struct Entry {
  RowId row{};
  double value = 0;
};

// A coefficient, seen from its row.
struct Term {
  ColumnId column{};
  double value = 0;
};

struct Column {
  double cost = 0;
  Bounds bounds;
  bool integer = false;
  std::vector<Entry> entries;  // At most one for a row.
};

struct Problem {
  std::vector<Bounds> rows;
  std::vector<Column> columns;
  double offset = 0;

  RowId add_row(Bounds bounds, std::span<const Term> terms = {});
  ColumnId add_column(Column column);
  // The rest keep their order.
  void delete_rows(std::span<const RowId> gone);

  [[nodiscard]] int row_count() const { return static_cast<int>(rows.size()); }
  [[nodiscard]] int column_count() const { return static_cast<int>(columns.size()); }
  [[nodiscard]] double objective(std::span<const double> values) const;
  // The worst breach of a row or column bound, relative to the size of the numbers that meet there.
  [[nodiscard]] double violation(std::span<const double> values) const;
};

// All but kLimit are proved, to the solver's tolerances.
enum class Status { kOptimal, kInfeasible, kUnbounded, kLimit };

struct Limits {
  // Work is counted in steps of about a nanosecond, so that a limited solve repeats exactly.
  std::int64_t work = std::numeric_limits<std::int64_t>::max();
  std::function<bool()> interrupted;
  double objective = kInfinity;  // The dual simplex may stop once it has climbed this high.
};

}  // namespace hitless::lp
