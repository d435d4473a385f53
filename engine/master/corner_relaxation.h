// Gomory's corner relaxation (1965). Hold the LP's basis B, and let its counts go negative. A solution is
// then a choice of other columns a_j that makes B^-1 (t - sum a_j) whole, and it costs the LP's value and
// their reduced costs. Only the residues matter, so the best choice is a shortest path between residues. That
// is a bound, and where the counts stay positive, as large ones do,
// it is also the best solution of the pool's columns.
#pragma once

#include <optional>
#include <vector>

#include "engine/master/master_lp.h"
#include "engine/master/residues.h"

namespace hitless::engine {

class CornerRelaxation {
 public:
  struct Path {
    std::vector<PoolId> columns;              // One for each copy.
    std::optional<IntegerSolution> solution;  // With the basis, unless a count went negative.
  };

  // It finds and bounds nothing unless the master's last solve finished, and rows can be dropped. All three
  // must stay as they are, but the pool may grow.
  CornerRelaxation(const CoveringProblem& problem, MasterLp& master, const ColumnPool& pool, Budget& budget);

  // A path of reduced cost below `most`, which tries to keep the counts positive.
  [[nodiscard]] std::optional<Path> find(double most, Budget& budget) const;
  // At most `most`. No solution of the pool's columns that carries exactly the demand has less reduced cost.
  [[nodiscard]] double bound(double most, Budget& budget) const;

 private:
  class ShortestPath;

  [[nodiscard]] std::optional<IntegerSolution> complete(const std::vector<PoolId>& columns) const;

  const MasterLp& master_;
  const RowDemand& demand_;
  const ColumnPool& pool_;
  pricing::Query query_;
  MasterLp::Inverse inverse_;
  std::optional<Residues> residues_;
};

}  // namespace hitless::engine
