#include "engine/spare.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "lp/branch_and_bound.h"
#include "lp/simplex.h"
#include "pricing/lp_limits.h"
#include "pricing/pricer.h"

namespace hitless::engine {
namespace {

using pricing::Arc;
using pricing::Basin;
using pricing::Cycle;

constexpr Work kBranching = 300 * kMillisecond;  // Cycles are few and large, so more seldom helps.
constexpr int kMostCyclesPerRow = 4;  // Cycles make dense columns, and each pivot pays for them all.
constexpr int kSpareCycles = 500;     // A small LP is not worth rebuilding.
constexpr Work kForVertex = 10 * kMillisecond;  // An LP that needs more adds nothing to the bound.

// At a vertex, a cycle comes in by one edge and leaves by another, and at best protects every other arc
// there. Charge it half of those two edges, and the vertices are separate small LPs whose sum is a bound.
double vertex_bound(const Basin& basin, const ArcLoads& loads, Budget& budget) {
  constexpr int kMostEdges = 40;  // The LP has the square of them as columns.
  double bound = 0;
  for (const pricing::Vertex v : basin.vertices()) {
    const auto exits = basin.exits(v);
    const int degree = basin.degree(v);
    if (degree > kMostEdges) continue;
    lp::Problem problem;
    for (const Basin::Exit& exit : exits) {
      for (const Arc arc : {reverse(exit.arc), exit.arc})
        problem.add_row({static_cast<double>(loads[arc]), lp::kInfinity});
    }
    for (int in = 0; in < degree; ++in) {
      for (int out = 0; out < degree; ++out) {
        lp::Column column{(basin.length(exits[in].arc) + basin.length(exits[out].arc)) / 2};
        for (int row = 0; row < 2 * degree; ++row) {
          if (row != 2 * in && row != 2 * out + 1) column.entries.push_back({lp::RowId{row}, 1});
        }
        if (in != out) problem.add_column(std::move(column));
      }
    }
    lp::Simplex simplex(problem);
    if (simplex.solve({.work = kForVertex}) == lp::Status::kOptimal) bound += simplex.objective();
    budget.spend(simplex.work());
  }
  return bound * (1 - pricing::kTolerance);
}

class CycleMaster {
 public:
  CycleMaster(const Basin& basin, const ArcLoads& loads)
      : basin_(basin), loads_(loads), duals_(loads.size(), 0) {
    unit_ = pricing::unit_for(static_cast<double>(std::ranges::max(loads)));
    for (const Arc arc : loads.ids()) {
      rows_.add(loads[arc] > 0 ? problem_.add_row({static_cast<double>(loads[arc]) / unit_, lp::kInfinity})
                               : lp::RowId{-1});
    }
    for (const Arc arc : loads.ids()) {
      if (loads[arc] > 0) fallback_[arc] = shortest_protection(basin, arc);
    }
    std::set<Cycle> first;
    for (const auto& [arc, cycle] : fallback_) first.insert(cycle);
    rebuild({first.begin(), first.end()});
  }

  // Returns whether the LP is proved.
  bool generate(Budget& budget) {
    while (solve(budget)) {
      bool added = false;
      for (std::size_t j = 0; j < counts_.size() && !budget.exhausted(); ++j) {
        if (simplex_.place(static_cast<lp::ColumnId>(j)) != lp::Place::kBasic) continue;
        Cycle backwards(cycles_[j].rbegin(), cycles_[j].rend());
        for (Arc& arc : backwards) arc = reverse(arc);
        for (const Cycle& start : {cycles_[j], backwards})
          added = offer(improve_cycle(basin_, duals_, start, budget)) || added;
      }
      if (added) continue;
      const pricing::CycleSearch found = search_cycles(basin_, duals_, budget);
      if (found.improving.empty()) return found.complete;
      for (const Cycle& cycle : found.improving) added = offer(cycle) || added;
      if (!added) break;
    }
    return false;
  }

  [[nodiscard]] double value() const { return value_; }

  // Protects what `placed` leaves bare, and takes away what is then not needed, dearest first.
  [[nodiscard]] std::map<Cycle, Units> complete(std::map<Cycle, Units> placed) const {
    ArcLoads spare(loads_.size(), 0);
    const auto add = [&](const Cycle& cycle, Units count) {
      for (const Arc arc : protected_arcs(basin_, cycle)) spare[arc] += count;
    };
    for (const auto& [cycle, count] : placed) add(cycle, count);
    for (const auto& [arc, cycle] : fallback_) {
      if (spare[arc] >= loads_[arc]) continue;
      placed[cycle] += loads_[arc] - spare[arc];
      add(cycle, loads_[arc] - spare[arc]);
    }
    std::multimap<double, const Cycle*, std::greater<>> by_cost;
    for (const auto& [cycle, count] : placed) by_cost.emplace(cost_of_cycle(basin_, cycle), &cycle);
    for (const auto& [cost, cycle] : by_cost) {
      Units idle = placed[*cycle];
      for (const Arc arc : protected_arcs(basin_, *cycle)) idle = std::min(idle, spare[arc] - loads_[arc]);
      placed[*cycle] -= idle;
      add(*cycle, -idle);
    }
    std::erase_if(placed, [](const auto& entry) { return entry.second == 0; });
    return placed;
  }

  [[nodiscard]] std::map<Cycle, Units> rounded_up() const {
    std::map<Cycle, Units> placed;
    for (std::size_t j = 0; j < counts_.size(); ++j) {
      if (counts_[j] > pricing::kNearlyWhole)
        placed[cycles_[j]] = static_cast<Units>(std::ceil(counts_[j] - pricing::kNearlyWhole));
    }
    return placed;
  }

  // The unknowns are the changes from the LP's counts rounded down, which keeps them small.
  std::map<Cycle, Units> branch(double cutoff, double absolute_gap, Budget& budget) const {
    lp::Problem problem = problem_;
    for (const auto& [arc, cycle] : fallback_)
      problem.rows[index(rows_[arc])].lower = static_cast<double>(loads_[arc]);
    for (std::size_t j = 0; j < cycles_.size(); ++j) {
      lp::Column column = column_for(cycles_[j]);
      const double base = j < counts_.size() ? std::floor(counts_[j]) : 0;
      for (const lp::Entry& entry : column.entries) problem.rows[index(entry.row)].lower -= base;
      cutoff -= base * column.cost;
      problem.add_column({column.cost, {-base, lp::kInfinity}, true, std::move(column.entries)});
    }
    const lp::MipResult result = branch_and_bound(
        problem, {.cutoff = cutoff, .absolute_gap = absolute_gap, .limits = pricing::limits_of(budget)});
    std::map<Cycle, Units> placed;
    for (std::size_t j = 0; result.values && j < cycles_.size(); ++j) {
      placed[cycles_[j]] = std::llround((*result.values)[j] - problem.columns[j].bounds.lower);
    }
    return placed;
  }

 private:
  [[nodiscard]] lp::Column column_for(const Cycle& cycle) const {
    lp::Column column{cost_of_cycle(basin_, cycle)};
    for (const Arc arc : protected_arcs(basin_, cycle)) {
      if (loads_[arc] > 0) column.entries.push_back({rows_[arc], 1});
    }
    return column;
  }

  void rebuild(std::vector<Cycle> cycles) {
    cycles_ = std::move(cycles);
    known_ = {cycles_.begin(), cycles_.end()};
    lp::Problem problem = problem_;
    for (const Cycle& cycle : cycles_) problem.add_column(column_for(cycle));
    simplex_ = lp::Simplex(problem, pricing::kLpTolerances);
  }

  // Keeps the basis, and as many again of the best others.
  void drop_idle_cycles() {
    std::vector<std::pair<double, int>> ranked;
    ranked.reserve(cycles_.size());
    std::vector<lp::RowId> slack_rows;
    for (int j = 0; j < simplex_.column_count(); ++j) {
      ranked.emplace_back(simplex_.place(lp::ColumnId{j}) == lp::Place::kBasic
                              ? -lp::kInfinity
                              : simplex_.reduced_cost(lp::ColumnId{j}),
                          j);
    }
    for (int i = 0; i < simplex_.row_count(); ++i) {
      if (simplex_.place(lp::RowId{i}) == lp::Place::kBasic) slack_rows.push_back(lp::RowId{i});
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(2 * problem_.rows.size());
    std::vector<Cycle> kept;
    std::vector<lp::ColumnId> basic;
    counts_.clear();
    for (const auto& [reduced_cost, j] : ranked) {
      counts_.push_back(std::max(0.0, simplex_.value(lp::ColumnId{j})) * unit_);
      if (reduced_cost == -lp::kInfinity) basic.push_back(static_cast<lp::ColumnId>(kept.size()));
      kept.push_back(cycles_[j]);
    }
    rebuild(std::move(kept));
    simplex_.set_basis(basic, slack_rows);
  }

  bool solve(Budget& budget) {
    const auto is_optimal = [&] {
      const Work before = simplex_.work();
      const lp::Status status = simplex_.solve(pricing::limits_of(budget));
      budget.spend(simplex_.work() - before);
      return status == lp::Status::kOptimal;
    };
    if (!is_optimal()) return false;
    if (simplex_.column_count() > kMostCyclesPerRow * problem_.row_count() + kSpareCycles) {
      drop_idle_cycles();
      if (!is_optimal()) return false;
    }
    counts_ = simplex_.values();
    for (double& count : counts_) count = std::max(0.0, count) * unit_;
    value_ = simplex_.objective() * unit_;
    for (const auto& [arc, cycle] : fallback_) duals_[arc] = std::max(0.0, simplex_.dual(rows_[arc]));
    return true;
  }

  bool offer(const Cycle& cycle) {
    double earned = 0;
    for (const Arc arc : protected_arcs(basin_, cycle)) earned += duals_[arc];
    if (cost_of_cycle(basin_, cycle) >= earned * (1 - pricing::kTolerance / 2) ||
        !known_.insert(cycle).second)
      return false;
    cycles_.push_back(cycle);
    simplex_.add_column(column_for(cycle));
    return true;
  }

  const Basin& basin_;
  const ArcLoads& loads_;
  double unit_ = 1;  // The LP counts in this many units.
  IdVector<Arc, lp::RowId> rows_;
  std::map<Arc, Cycle> fallback_;  // For each loaded arc.
  lp::Problem problem_;            // The rows alone.
  lp::Simplex simplex_{{}};
  std::vector<Cycle> cycles_;  // By column.
  std::set<Cycle> known_;
  // Of the last solve that finished.
  std::vector<double> counts_;
  pricing::ArcDuals duals_;
  double value_ = lp::kInfinity;
};

double cost_of(const Basin& basin, const std::map<Cycle, Units>& placed) {
  return std::accumulate(placed.begin(), placed.end(), 0.0, [&](double sum, const auto& entry) {
    return sum + static_cast<double>(entry.second) * cost_of_cycle(basin, entry.first);
  });
}

}  // namespace

Spare place_spare(const Basin& basin, const ArcLoads& loads, double gap, Budget& budget) {
  CycleMaster master(basin, loads);
  Spare spare;
  spare.lower_bound = {vertex_bound(basin, loads, budget), BoundSource::kCuts, {Scheme::kPcycle}};
  spare.lp_proven = master.generate(budget);
  spare.cycles = master.complete(master.rounded_up());
  spare.cost = cost_of(basin, spare.cycles);
  if (spare.lp_proven)
    spare.lower_bound.raise({basin.round_up(master.value()), BoundSource::kLp, {Scheme::kPcycle}});
  if (master.value() < lp::kInfinity) {
    Budget branching(kBranching, budget.interruption());
    std::map<Cycle, Units> better =
        master.complete(master.branch(spare.cost, gap * master.value(), branching));
    if (cost_of(basin, better) < spare.cost) spare.cycles = std::move(better);
    spare.cost = cost_of(basin, spare.cycles);
  }
  spare.lp_value = std::min(master.value(), spare.cost);
  return spare;
}

}  // namespace hitless::engine
