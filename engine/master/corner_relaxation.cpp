#include "engine/master/corner_relaxation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "model/work.h"

namespace hitless::engine {
namespace {

using pricing::kInfinity;
using pricing::Row;

// Past this the search stops, with the bound that it has reached.
constexpr std::size_t kMaxResidues = 1 << 13;
constexpr Work kMaxForSearch = kMillisecond / 2;  // Beyond it, diving and branching do better.
constexpr double kSmallCount = 8;                 // Paths are short, and do not use up larger ones.
// Of the many paths that tie, a short one that fits is wanted. So each step is charged a little, and more for
// each unit that it takes a count below 0. Both are shares of a unit's mean cost.
constexpr double kStepCharge = 3e-4;
constexpr double kShortfallCharge = 0.03;

}  // namespace

// Dijkstra's method. With a `unit` of 0 there are no charges, and it is exact.
class CornerRelaxation::ShortestPath {
 public:
  ShortestPath(const CornerRelaxation& corner, double most, double unit, Budget& budget)
      : corner_(corner), residues_(corner.residues_.value()), unit_(unit), best_(most) {
    list_steps(budget);
    labels_.resize(numbers_.size());
    labels_[0].length = 0;
    goal_ = number(residues_(corner.demand_));
    Budget share = budget.part(kMaxForSearch);
    for (queue_.emplace(0, 0); !queue_.empty() && queue_.top().first < best_;) {
      const auto [length, at] = queue_.top();
      if (at == goal_ || labels_.size() > kMaxResidues || share.exhausted()) {
        best_ = length;
        break;
      }
      queue_.pop();
      if (length == labels_[at].length) leave(at, share);
    }
    budget.spend(share.spent());
  }

  // No path is shorter.
  [[nodiscard]] double bound() const { return best_; }

  [[nodiscard]] std::optional<std::vector<PoolId>> path() const {
    if (labels_[goal_].length == kInfinity) return std::nullopt;
    std::vector<PoolId> columns;
    for (int at = goal_; at != 0; at = labels_[at].parent) columns.push_back(steps_[labels_[at].step].id);
    return columns;
  }

 private:
  struct Step {
    double length = 0;
    PoolId id{};
    int residue = 0;
    std::vector<std::pair<int, double>> takes;  // From the small counts of the basis.
  };
  struct Label {
    double length = kInfinity;
    int parent = 0;
    int step = 0;
  };

  int number(const Residue& residue) {
    const int found = numbers_.number(residue);
    labels_.resize(numbers_.size());
    return found;
  }

  // The cheapest column of each residue, and to find a path that fits, the next too.
  void list_steps(Budget& budget) {
    constexpr RankedColumn kNone{kInfinity, {}};
    std::vector<std::array<RankedColumn, 2>> cheapest;
    for (const PoolId id : corner_.pool_.ids()) {
      const pricing::Column& column = corner_.pool_[id];
      RankedColumn ranked{std::max(0.0, corner_.query_.reduced_cost(column)), id};
      if (ranked.reduced_cost >= best_ || corner_.pool_.is_replaced(id)) continue;
      const int residue = numbers_.number(residues_(column.rows));
      cheapest.resize(numbers_.size(), {kNone, kNone});
      if (!(ranked < cheapest[residue][1]) || !corner_.query_.limits.allows(column.rows)) continue;
      for (RankedColumn& kept : cheapest[residue]) {
        if (ranked < kept) std::swap(ranked, kept);
      }
    }
    budget.spend(work::kResidueOfColumn * corner_.pool_.size());
    for (int residue = 1; residue < std::ssize(cheapest); ++residue) {
      for (std::size_t rank = 0; rank < (unit_ > 0 ? 2 : 1); ++rank) {
        const auto [reduced_cost, id] = cheapest[residue][rank];
        if (reduced_cost < kInfinity)
          steps_.push_back({reduced_cost + kStepCharge * unit_, id, residue, takes_of(id)});
      }
    }
    std::ranges::sort(steps_, {}, [](const Step& step) { return std::pair(step.length, step.id); });
  }

  [[nodiscard]] std::vector<std::pair<int, double>> takes_of(PoolId id) const {
    std::vector<std::pair<int, double>> takes;
    const std::vector<MasterLp::BasicColumn>& basis = corner_.master_.basis();
    for (int i = 0; unit_ > 0 && i < std::ssize(basis); ++i) {
      if (basis[i].count >= kSmallCount) continue;
      double taken = 0;
      for (const Row row : corner_.pool_[id].rows) taken += corner_.inverse_[row][i];
      if (std::abs(taken) > pricing::kTolerance) takes.emplace_back(i, taken);
    }
    return takes;
  }

  void leave(int at, Budget& budget) {
    counts_.clear();
    for (const MasterLp::BasicColumn& basic : corner_.master_.basis()) counts_.push_back(basic.count);
    for (int before = at; before != 0; before = labels_[before].parent) {
      for (const auto& [i, taken] : steps_[labels_[before].step].takes) counts_[i] -= taken;
    }
    for (int i = 0; i < std::ssize(steps_) && labels_[at].length + steps_[i].length < best_; ++i) {
      budget.spend(work::kResidueStep);
      Residue residue = numbers_[at];
      residues_.add(residue, numbers_[steps_[i].residue]);
      const int next = number(residue);
      double length = labels_[at].length + steps_[i].length;
      if (length >= labels_[next].length) continue;
      for (const auto& [row, taken] : steps_[i].takes)
        length += kShortfallCharge * unit_ * std::clamp(taken - counts_[row], 0.0, std::max(0.0, taken));
      if (length >= labels_[next].length) continue;
      labels_[next] = {length, at, i};
      if (next == goal_) best_ = std::min(best_, length);
      queue_.emplace(length, next);
    }
  }

  const CornerRelaxation& corner_;
  const Residues& residues_;
  double unit_;
  double best_;
  int goal_ = 0;
  ResidueNumbers numbers_;
  std::vector<Step> steps_;
  std::vector<Label> labels_;  // By residue.
  std::vector<double> counts_;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue_;
};

CornerRelaxation::CornerRelaxation(const CoveringProblem& problem, MasterLp& master, const ColumnPool& pool,
                                   Budget& budget)
    : master_(master),
      demand_(problem.demand),
      pool_(pool),
      query_{limits_within(master.query().limits, problem.demand), master.query().duals},
      inverse_(problem.limits.can_drop_rows ? master.inverse(budget) : MasterLp::Inverse()),
      residues_(inverse_.empty() ? std::nullopt : Residues::of(inverse_)) {}

double CornerRelaxation::bound(double most, Budget& budget) const {
  return residues_ ? ShortestPath(*this, most, 0, budget).bound() : std::min(0.0, most);
}

std::optional<CornerRelaxation::Path> CornerRelaxation::find(double most, Budget& budget) const {
  if (!residues_) return std::nullopt;
  const double unit =
      master_.value() / static_cast<double>(std::accumulate(demand_.begin(), demand_.end(), Units{0}));
  std::optional<std::vector<PoolId>> columns =
      ShortestPath(*this, most + kShortfallCharge * unit, unit, budget).path();
  if (!columns) return std::nullopt;
  return Path{*columns, complete(*columns)};
}

// The counts are rounded, so it checks that they carry the demand.
std::optional<IntegerSolution> CornerRelaxation::complete(const std::vector<PoolId>& columns) const {
  IntegerSolution solution;
  for (const PoolId id : columns) ++solution.counts[id];
  for (std::size_t i = 0; i < master_.basis().size(); ++i) {
    auto [basic, count] = master_.basis()[i];
    for (const PoolId id : columns) {
      for (const Row row : pool_[id].rows) count -= inverse_[row][i];
    }
    if (const Units whole = std::llround(count); whole > 0) solution.counts[basic] += whole;
  }
  RowDemand rest = demand_;
  for (const auto& [id, count] : solution.counts) {
    for (const Row row : pool_[id].rows) rest[row] -= count;
  }
  if (std::any_of(rest.begin(), rest.end(), [](Units units) { return units != 0; })) return std::nullopt;
  return solution;
}

}  // namespace hitless::engine
