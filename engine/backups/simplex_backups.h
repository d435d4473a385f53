// The LP of backup_pool.h by the simplex, for a proof. It starts from a solution that is near the optimum,
// with only the rows that are nearly tight there, and adds the others as they are violated.
#pragma once

#include <vector>

#include "engine/backups/backup_pool.h"
#include "lp/simplex.h"

namespace hitless::engine {

class SimplexBackups {
 public:
  // The pool must outlive it, and may only gain options. `duals` are those of its units.
  SimplexBackups(BackupPool& pool, const std::vector<double>& duals);

  // Over all the pool's options. If it ends within the budget, it sets their units and returns true.
  bool solve(Budget& budget);
  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }
  [[nodiscard]] int row_count() const { return simplex_.row_count(); }

 private:
  [[nodiscard]] lp::Column column_of(std::size_t demand, const BackupOption& option) const;
  bool add_violated_rows();
  bool add_improving_options();

  BackupPool& pool_;
  double unit_ = 1;  // The LP counts in this many units.
  lp::Simplex simplex_;
  std::vector<lp::RowId> rows_;                     // By place in a table. The demands' rows come first.
  std::vector<std::vector<lp::ColumnId>> columns_;  // By demand and option. The links' columns come first.
  std::vector<double> duals_;
};

}  // namespace hitless::engine
