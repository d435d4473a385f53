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
constexpr int kMaxCuts = 30;       // Past this many, the slack ones go.
constexpr double kMinGain = 0.02;  // Of all that the cuts have gained so far.

void drop_slack_cuts(Problem& problem, int own_rows, Root& root, const Limits& limits) {
  std::vector<RowId> slack;
  for (int i = own_rows; i < problem.row_count(); ++i) {
    if (root.simplex.basis_status(RowId{i}) == BasisStatus::kBasic) slack.push_back(RowId{i});
  }
  if (slack.empty()) return;
  problem.delete_rows(slack);
  root.simplex.delete_rows(slack);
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
    idle = objective - root.bound > kMinGain * (objective - uncut) ? 0 : idle + 1;
    root.bound = std::max(root.bound, objective);
    if (problem.row_count() > own_rows + kMaxCuts) drop_slack_cuts(problem, own_rows, root, limits);
    if (root.status != Status::kOptimal) return root;
  }
  drop_slack_cuts(problem, own_rows, root, limits);
  return root;
}

}  // namespace hitless::lp
