#include "pricing/two_way/greedy_trees.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "pricing/two_way/tree_annealer.h"

namespace hitless::pricing {
namespace {

constexpr double kJoiningShare = 0.75;  // Of its 1+1 cost: the most that a pair may add to a tree.
constexpr Units kPartnerRatio = 4;      // A pair may join with so many times fewer units than the level.
constexpr std::uint64_t kTreesPerRefresh = 32;  // Of the table's duals, which only guide the search.

class GreedyPacker {
 public:
  GreedyPacker(const TwoWayGraph& network, const ColumnLimits& limits, PerRow<Units> demand,
               const PerRow<ColumnPtr>& fallback)
      : limits_(limits),
        fallback_(fallback),
        left_(std::move(demand)),
        query_{limits, PerRow<double>(left_.size(), 0)},
        prices_(network.graph.lengths()),
        duals_(network),
        annealer_(network, prices_, duals_) {
    for (double& price : prices_) price *= 2;
    for (const Row row : left_.ids()) query_.duals[row] = kJoiningShare * fallback[row]->cost;
  }

  ColumnCounts run(Budget& budget) {
    for (Units level = std::ranges::max(left_); level > 0 && !budget.exhausted(); level /= 2)
      place_above(level / 2, budget);
    for (const Row row : left_.ids()) {
      if (left_[row] > 0) solution_.emplace_back(fallback_[row], left_[row]);
    }
    return std::move(solution_);
  }

 private:
  void limit(Row row) {
    query_.limits.max_per_row[row] =
        static_cast<int>(std::min<Units>(limits_.max_per_row[row], left_[row] / least_copies_));
  }

  // The dearest pairs go first, while they have most partners to choose from.
  void place_above(Units level, Budget& budget) {
    least_copies_ = std::max<Units>(1, level / kPartnerRatio);
    std::vector<Row> rows;
    for (const Row row : left_.ids()) {
      limit(row);
      if (left_[row] > level) rows.push_back(row);
    }
    std::ranges::stable_sort(rows, std::greater<>(), [&](Row row) { return fallback_[row]->cost; });
    duals_.set(query_);
    for (const Row row : rows) {
      while (left_[row] > level && !budget.exhausted() && grow_from(row, budget)) {
      }
    }
  }

  // False if it found no tree that saves anything.
  bool grow_from(Row row, Budget& budget) {
    if (++trees_ % kTreesPerRefresh == 0) {
      duals_.set(query_);
      budget.spend(work::kTreeMoveEdge * left_.size());
    }
    const double usual = std::exchange(query_.duals[row], fallback_[row]->cost);
    const std::vector<ColumnPtr> found =
        annealer_.search(query_, *fallback_[row], trees_ << 24U, /*steps=*/1, budget);
    query_.duals[row] = usual;
    if (found.empty()) return false;
    const Rows& rows = found.front()->rows;
    Units copies = left_[rows.front()];
    for (const Row own : rows) copies = std::min<Units>(copies, left_[own] / std::ranges::count(rows, own));
    if (copies == 0) return false;
    for (const Row own : rows) {
      left_[own] -= copies;
      limit(own);
    }
    solution_.emplace_back(found.front(), copies);
    return true;
  }

  const ColumnLimits& limits_;
  const PerRow<ColumnPtr>& fallback_;
  PerRow<Units> left_;
  Query query_;
  PerEdge<double> prices_;
  PairDuals duals_;
  TreeAnnealer annealer_;
  Units least_copies_ = 1;
  std::uint64_t trees_ = 0;
  ColumnCounts solution_;
};

}  // namespace

ColumnCounts pack_trees_greedily(const TwoWayGraph& network, const ColumnLimits& limits, PerRow<Units> demand,
                                 const PerRow<ColumnPtr>& fallback, Budget& budget) {
  return GreedyPacker(network, limits, std::move(demand), fallback).run(budget);
}

}  // namespace hitless::pricing
