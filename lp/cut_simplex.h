// The solver for an LP whose columns are fixed and whose rows are cuts: dense while that is quicker, and
// otherwise sparse. Its calls are those of Simplex.
#pragma once

#include <variant>

#include "lp/dense_simplex.h"
#include "lp/simplex.h"

namespace hitless::lp {

class CutSimplex {
  // A dense pivot grows as the square of the columns. The two cost about the same at 800.
  static constexpr int kMaxDenseColumns = 640;

  std::variant<DenseSimplex, Simplex> solver_;

  template <class Call>
  auto apply(const Call& call) {
    return std::visit(call, solver_);
  }
  template <class Call>
  [[nodiscard]] auto apply(const Call& call) const {
    return std::visit(call, solver_);
  }

 public:
  explicit CutSimplex(const Problem& problem, Tolerances tolerances = {}) : solver_(DenseSimplex({})) {
    if (problem.column_count() <= kMaxDenseColumns) {
      solver_.emplace<DenseSimplex>(problem, tolerances);
    } else {
      solver_.emplace<Simplex>(problem, tolerances);
    }
  }

  RowId add_row(Bounds bounds, std::span<const Term> terms) {
    return apply([&](auto& lp) { return lp.add_row(bounds, terms); });
  }
  void delete_rows(std::span<const RowId> rows) {
    apply([&](auto& lp) { lp.delete_rows(rows); });
  }
  void set_cost(ColumnId column, double cost) {
    apply([&](auto& lp) { lp.set_cost(column, cost); });
  }
  template <class Id>
  void set_bounds(Id id, Bounds bounds) {
    apply([&](auto& lp) { lp.set_bounds(id, bounds); });
  }
  void set_basis(std::span<const ColumnId> columns, std::span<const RowId> rows) {
    apply([&](auto& lp) { lp.set_basis(columns, rows); });
  }
  Status solve(const Limits& limits) {
    return apply([&](auto& lp) { return lp.solve(limits); });
  }

  [[nodiscard]] double objective() const {
    return apply([](const auto& lp) { return lp.objective(); });
  }
  [[nodiscard]] double value(ColumnId column) const {
    return apply([&](const auto& lp) { return lp.value(column); });
  }
  [[nodiscard]] double dual(RowId row) const {
    return apply([&](const auto& lp) { return lp.dual(row); });
  }
  template <class Id>
  [[nodiscard]] bool is_basic(Id id) const {
    return apply([&](const auto& lp) { return lp.basis_status(id) == BasisStatus::kBasic; });
  }
  [[nodiscard]] Bounds bounds(ColumnId column) const {
    return apply([&](const auto& lp) { return lp.bounds(column); });
  }
  [[nodiscard]] std::int64_t iterations() const {
    return apply([](const auto& lp) { return lp.iterations(); });
  }
  [[nodiscard]] std::int64_t work() const {
    return apply([](const auto& lp) { return lp.work(); });
  }
};

}  // namespace hitless::lp
