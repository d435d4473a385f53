#include "lp/root.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "lp/gomory.h"

namespace hitless::lp {
namespace {

// Gomory cuts are dense and lose accuracy with each generation, so they are few and stop when they stall.
constexpr int kRoundsPerPatience = 4;
constexpr int kCutsPerRound = 12;
constexpr int kMostCuts = 30;        // Past this many, the slack ones go.
constexpr double kLeastGain = 0.02;  // Of all that the cuts have gained so far.

// Rebuilds the simplex without the cuts that do not bind, on the same basis.
void drop_slack_cuts(Problem& problem, int own_rows, Root& root, const Limits& limits) {
  std::vector<int> renumbered(problem.rows.size(), -1);
  std::vector<Bounds> rows;
  std::vector<RowId> basic_rows;
  for (int i = 0; i < problem.row_count(); ++i) {
    const bool slack = root.simplex.place(RowId{i}) == Place::kBasic;
    if (slack && i >= own_rows) continue;
    if (slack) basic_rows.push_back(RowId{i});
    renumbered[i] = static_cast<int>(rows.size());
    rows.push_back(problem.rows[i]);
  }
  if (rows.size() == problem.rows.size()) return;
  problem.rows = std::move(rows);
  std::vector<ColumnId> basic_columns;
  for (int j = 0; j < problem.column_count(); ++j) {
    std::vector<Entry>& entries = problem.columns[j].entries;
    for (Entry& entry : entries) entry.row = RowId{renumbered[index(entry.row)]};
    std::erase_if(entries, [](const Entry& entry) { return index(entry.row) < 0; });
    if (root.simplex.place(ColumnId{j}) == Place::kBasic) basic_columns.push_back(ColumnId{j});
  }
  root.other_work += root.simplex.work();
  root.simplex = Simplex(problem);
  root.simplex.set_basis(basic_columns, basic_rows);
  root.status = root.solve(limits);
}

}  // namespace

Status Root::solve(const Limits& limits) { return simplex.solve({limits.work - work(), limits.interrupted}); }

Root solve_root(Problem problem, double enough, int patience, const Limits& limits) {
  const int own_rows = problem.row_count();
  Root root{.simplex = Simplex(problem)};
  root.status = root.solve(limits);
  if (root.status != Status::kOptimal) return root;
  const double uncut = root.bound = root.simplex.objective();
  for (int round = 0, idle = 0;
       round < kRoundsPerPatience * patience && idle < patience && root.bound < enough; ++round) {
    const std::vector<Cut> cuts = gomory_cuts(problem, root.simplex, kCutsPerRound, root.other_work);
    if (cuts.empty()) break;
    for (const Cut& cut : cuts) {
      problem.add_row({cut.lower, kInfinity}, cut.terms);
      root.simplex.add_row({cut.lower, kInfinity}, cut.terms);
    }
    root.status = root.solve(limits);
    if (root.status != Status::kOptimal) return root;
    const double objective = root.simplex.objective();
    idle = objective - root.bound > kLeastGain * (objective - uncut) ? 0 : idle + 1;
    root.bound = std::max(root.bound, objective);
    if (problem.row_count() > own_rows + kMostCuts) drop_slack_cuts(problem, own_rows, root, limits);
    if (root.status != Status::kOptimal) return root;
  }
  drop_slack_cuts(problem, own_rows, root, limits);
  return root;
}

}  // namespace hitless::lp
