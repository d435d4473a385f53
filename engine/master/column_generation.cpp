#include "engine/master/column_generation.h"

#include <utility>

namespace hitless::engine {
namespace {

// A proof that is forecast at this many budgets is out of reach. It gets only the inverse of this as its
// share of the budget, in case pruning beats the forecast by far.
constexpr Work kMaxBudgetsForProof = 40;

}  // namespace

// True if any is new, and improves the master.
bool ColumnGeneration::add_to_pool(const MasterLp& master, std::vector<pricing::ColumnPtr> columns) {
  bool any = false;
  for (pricing::ColumnPtr& column : columns) {
    const bool improves = master.query().improves(*column);
    const int before = pool_.size();
    pool_.add(std::move(column));
    any = any || (improves && pool_.size() > before);
  }
  return any;
}

bool ColumnGeneration::try_heuristic(const MasterLp& master, int heuristic, Budget& budget,
                                     bool proof_in_reach) {
  return heuristic < pricer_.heuristic_count() &&
         add_to_pool(master, pricer_.propose(master.query(),
                                             {heuristic, master.basic_columns(), proof_in_reach,
                                              &master.demand(), master.value()},
                                             budget));
}

void ColumnGeneration::run_quickly(MasterLp& master, Budget& budget) {
  while (master.solve(budget) && has_room() && try_heuristic(master, 0, budget)) {
  }
}

LpStatus ColumnGeneration::run(MasterLp& master, double bound, Budget& budget) {
  const bool in_reach = pricer_.proof_work() / kMaxBudgetsForProof <= budget.left();
  Work exact_left = in_reach ? kUnlimited : budget.left() / kMaxBudgetsForProof;
  while (master.solve(budget)) {
    if (master.value() <= bound * (1 + pricing::kTolerance)) return LpStatus::kMetBound;
    if (!has_room()) return LpStatus::kCutShort;
    int heuristic = 0;
    while (heuristic < pricer_.heuristic_count() && !try_heuristic(master, heuristic, budget, in_reach))
      ++heuristic;
    if (heuristic < pricer_.heuristic_count()) continue;
    Budget share = budget.part(exact_left);
    pricing::Answer answer = pricer_.price(master.query(), share);
    budget.spend(share.spent());
    exact_left -= share.spent();
    if (answer.outcome == pricing::Outcome::kComplete) return LpStatus::kProved;
    if (add_to_pool(master, std::move(answer.columns))) continue;
    return share.exhausted() || answer.outcome == pricing::Outcome::kOutOfMemory ? LpStatus::kCutShort
                                                                                 : LpStatus::kStalled;
  }
  return budget.exhausted() ? LpStatus::kCutShort : LpStatus::kStalled;
}

}  // namespace hitless::engine
