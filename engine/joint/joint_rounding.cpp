#include "engine/joint/joint_rounding.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "lp/branch_and_bound.h"
#include "model/work.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

constexpr double kRowsPerCopyRoundedUp = 20;  // In choosing a column to fix.
constexpr double kRepricingLoss = 2e-4;       // A dive prices again once its value has risen by this share,
constexpr int kRepricingRounds = 3;           // for so many rounds at most.
constexpr double kFixedShare = 0.1;           // Of the columns in use, the most that one step fixes.
constexpr double kModuleMargin = 0.5;  // Units that the LP leaves free in the last module, for whole counts.
constexpr int kFreedCopies = 8;        // At least, in each trial.
constexpr int kIdleTrials = 100;       // In a row that gain nothing, before they stop.
constexpr int kMaxAttempts = 4;        // Each keeps further below the capacities that the last went over.
constexpr std::size_t kMaxBranchedColumns = 600;
constexpr int kVariedPrices = 24;
constexpr Work kJointBranching = 100 * kMillisecond;

}  // namespace

JointRounding::JointRounding(std::span<JointDestination> destinations, const LinkCosts& costs,
                             LinkValues stable_prices, double enough)
    : destinations_(destinations), costs_(costs), stable_prices_(std::move(stable_prices)), enough_(enough) {}

void JointRounding::choose_modules(JointMaster& master, Budget& budget) {
  std::vector<int> order(ranges_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](int k) { return costs_.purchases[k].price; });
  LinkLp& lp = master.lp();
  for (const int k : order) {
    const double below = costs_.module * std::floor(lp.bought(k) / costs_.module);
    const auto value_with = [&](double bought) {
      const double usable = std::clamp(bought - kModuleMargin, 0.0, ranges_[k].upper);
      lp.set_range(k, {usable, usable});
      return master.solve(budget) ? lp.value() + costs_.purchases[k].price * (bought - usable)
                                  : pricing::kInfinity;
    };
    double bought = below + costs_.module;
    if (const double with_less = value_with(below); with_less <= value_with(bought))
      value_with(bought = below);
    if (budget.exhausted()) return;
    ranges_[k].lower = ranges_[k].upper = std::min(bought, ranges_[k].upper);
  }
}

// Large columns are the hardest to fit, so they go while there is still demand to make up the difference.
bool JointRounding::fix_largest(const JointMaster& master, JointSolution& solution) const {
  struct Choice {
    double score = -pricing::kInfinity;
    JointColumn column;
    Units copies = 0;
  };
  std::vector<Choice> choices(destinations_.size());
  for (const auto& [column, count] : master.counts()) {
    const Units copies =
        std::min(std::max<Units>(1, std::llround(count)), solution.copies_that_fit(destinations_, column));
    const double score =
        static_cast<double>(destinations_[column.destination].pool[column.number].column->rows.size()) -
        kRowsPerCopyRoundedUp * std::max(0.0, static_cast<double>(copies) - count);
    if (copies > 0 && score > choices[column.destination].score)
      choices[column.destination] = {score, column, copies};
  }
  std::erase_if(choices, [](const Choice& choice) { return choice.copies == 0; });
  std::ranges::stable_sort(choices, std::greater<>(), &Choice::score);
  choices.resize(
      std::min(choices.size(),
               1 + static_cast<std::size_t>(kFixedShare * static_cast<double>(master.counts().size()))));
  for (const Choice& choice : choices) solution.add(destinations_, choice.column, choice.copies);
  return !choices.empty();
}

// When the budget runs out, the whole parts of the last counts stay, and the rest is 1+1.
void JointRounding::dive(JointMaster& master, JointSolution& solution, bool reprices, Budget& budget) {
  double priced_at = master.lp().value();
  while (!budget.exhausted() && fix_largest(master, solution)) {
    master.reduce_to(solution);
    if (!master.solve(budget)) break;
    for (int round = 0;
         reprices && round < kRepricingRounds && master.lp().value() > priced_at * (1 + kRepricingLoss);
         ++round) {
      if (master.price(JointMaster::PricingLevel::kQuick, stable_prices_, budget).gains == 0 ||
          !master.solve(budget))
        break;
    }
    if (master.lp().value() > priced_at * (1 + kRepricingLoss)) priced_at = master.lp().value();
  }
  for (const auto& [column, count] : master.counts())
    solution.add(destinations_, column,
                 std::min(static_cast<Units>(count), solution.copies_that_fit(destinations_, column)));
  solution.complete(destinations_);
}

// A module that a few units spill into is worth emptying, so the score falls with each unit that leaves it.
double JointRounding::score(const JointSolution& solution) const {
  double sum = costs_.cost(solution.loads);
  for (std::size_t k = 0; k < ranges_.size(); ++k) {
    const LinkCosts::Purchase& own = costs_.purchases[k];
    const double load = own.largest(solution.loads);
    if (ranges_[k].lower > 0 && load > ranges_[k].upper) sum += own.price * (load - ranges_[k].upper);
  }
  return sum;
}

// Some copies on a link that is over its range, or any, and then others of the same destinations.
void JointRounding::free_some(JointSolution& solution) {
  std::vector<int> over;
  for (std::size_t k = 0; k < ranges_.size(); ++k) {
    std::ranges::copy_if(costs_.purchases[k].links, std::back_inserter(over),
                         [&](int link) { return solution.loads[link] > ranges_[k].upper; });
  }
  const int link = over.empty() ? -1 : over[random_() % over.size()];
  std::vector<JointColumn> choices;
  for (const auto& [column, count] : solution.counts) {
    const lp::SparseVector& loads = destinations_[column.destination].pool[column.number].loads;
    if (link < 0 || std::ranges::count(loads, link, &lp::Nonzero::index) > 0) choices.push_back(column);
  }
  for (int freed = 0; freed < kFreedCopies;) {
    JointColumn column = choices[random_() % choices.size()];
    for (auto more = 1 + random_() % kFreedCopies; more > 0; --more, ++freed) {
      if (solution.counts.contains(column)) solution.add(destinations_, column, -1);
      const auto first = solution.counts.lower_bound({column.destination});
      const auto own = std::distance(first, solution.counts.lower_bound({column.destination + 1}));
      if (own > 0) column = std::next(first, static_cast<std::ptrdiff_t>(random_() % own))->first;
    }
  }
}

void JointRounding::improve(JointSolution& solution, Budget& budget) {
  double least = score(solution);
  for (int idle = 0; idle < kIdleTrials && least > enough_ && !budget.exhausted(); ++idle) {
    JointSolution trial = solution;
    free_some(trial);
    budget.spend(work::kRankPoolColumn * std::ssize(trial.counts));
    JointMaster master(destinations_, costs_, trial, ranges_, /*only_fitting=*/true);
    if (!master.solve(budget)) return;
    if (idle % 2 == 0 && master.price(JointMaster::PricingLevel::kQuick, stable_prices_, budget).gains > 0 &&
        !master.solve(budget))
      return;
    dive(master, trial, /*reprices=*/false, budget);
    const double own = score(trial);
    if (own > least) continue;
    if (own < least * (1 - pricing::kTolerance)) idle = -1;
    std::tie(least, solution) = std::pair(own, std::move(trial));
  }
}

// Whole counts and modules may want routes that no LP does. Pricing at random prices finds some.
void JointRounding::vary_pools(Budget& budget) {
  for (int round = 0; round < kVariedPrices && 2 * column_count() < kMaxBranchedColumns; ++round) {
    for (JointDestination& own : destinations_) {
      pricing::ArcValues prices(own.links.size());
      for (double& price : prices) price = static_cast<double>(random_()) / std::minstd_rand::modulus;
      const RowDemand demand = pricing::reindexed<pricing::Row>(own.problem->traffic);
      pricing::Query query{limits_within(own.limits, demand), pricing::PerRow<double>(demand.size(), 0),
                           &prices};
      std::vector<pricing::ColumnPtr> seeds;
      seeds.reserve(own.problem->sources.size());
      for (const auto& [pair, units] : own.problem->pair_solution())
        query.duals[pair->rows.front()] = query.cost(*seeds.emplace_back(pair));
      for (const pricing::ColumnPtr& column : own.pricer->propose(query, {0, seeds, false, &demand}, budget))
        own.add(column);
    }
  }
}

std::size_t JointRounding::column_count() const {
  std::size_t count = 0;
  for (const JointDestination& own : destinations_) count += own.pool.size();
  return count;
}

// On a small problem, branch-and-bound over the pools.
void JointRounding::branch(JointSolution& best, Budget& budget) {
  vary_pools(budget);
  if (column_count() > kMaxBranchedColumns) return;
  JointSolution found(destinations_, costs_.link_count);
  lp::Problem mip;
  mip.rows.resize(costs_.link_count);
  std::vector<JointColumn> columns;
  for (int d = 0; d < std::ssize(destinations_); ++d) {
    const int first_row = mip.row_count();
    for (const Units units : found.rest[d]) mip.add_row({static_cast<double>(units)});
    for (const JointDestination::Known& known : destinations_[d].pool) {
      columns.push_back({d, static_cast<int>(&known - destinations_[d].pool.data())});
      lp::Column column{0, {}, true};
      for (const auto& [link, units] : known.loads) column.entries.push_back({lp::RowId{link}, -units});
      for (const pricing::Row row : known.column->rows) {
        if (index(column.entries.back().row) != first_row + index(row))
          column.entries.push_back({lp::RowId{first_row + index(row)}, 0});
        ++column.entries.back().value;
      }
      mip.add_column(std::move(column));
    }
  }
  for (const LinkCosts::Purchase& own : costs_.purchases) {
    const lp::ColumnId units = mip.add_column({0, {}, true});
    for (const int link : own.links) mip.columns.back().entries.push_back({lp::RowId{link}, 1});
    const lp::ColumnId modules = mip.add_column({own.price * costs_.module, {}, true});
    const lp::ColumnId excess = mip.add_column({costs_.penalty, {}, true});
    mip.add_row({}, std::vector<lp::Term>{{modules, costs_.module}, {units, -1}});
    if (own.capacity < pricing::kInfinity)
      mip.add_row({-own.capacity}, std::vector<lp::Term>{{excess, 1}, {units, -1}});
  }
  lp::MipOptions options{.cutoff = costs_.cost(best.loads)};
  Budget share = budget.part(kJointBranching);
  options.limits = pricing::limits_of(share);
  const lp::MipResult result = lp::branch_and_bound(mip, options);
  budget.spend(result.work);
  for (std::size_t j = 0; result.values && j < columns.size(); ++j)
    found.add(destinations_, columns[j], std::llround((*result.values)[j]));
  found.complete(destinations_);
  if (costs_.cost(found.loads) < costs_.cost(best.loads)) best = std::move(found);
}

void JointRounding::run(const JointMaster& root, JointSolution& best, Budget& budget) {
  std::vector<lp::Bounds> tightened = full_ranges(costs_);
  for (int attempt = 0; attempt < kMaxAttempts && costs_.cost(best.loads) > enough_; ++attempt) {
    JointMaster master = root;
    ranges_ = tightened;
    for (int k = 0; attempt > 0 && k < std::ssize(ranges_); ++k) master.lp().set_range(k, ranges_[k]);
    if (attempt > 0 && !master.solve(budget)) break;
    if (costs_.module > 1) choose_modules(master, budget);
    JointSolution solution(destinations_, costs_.link_count);
    dive(master, solution, /*reprices=*/true, budget);
    if (costs_.module == 1) ranges_ = full_ranges(costs_);
    Budget for_trials = budget.part(std::max(budget.spent(), kJointBranching));
    improve(solution, for_trials);
    budget.spend(for_trials.spent());
    for (std::size_t k = 0; k < ranges_.size(); ++k) {
      const double excess = costs_.purchases[k].largest(solution.loads) - costs_.purchases[k].capacity;
      if (excess > 0) tightened[k].upper = std::max(0.0, tightened[k].upper - excess);
    }
    if (costs_.cost(solution.loads) < costs_.cost(best.loads)) best = std::move(solution);
    if (costs_.overflow(best.loads) == 0 || root.lp().overflow() > pricing::kNearlyWhole) break;
  }
  if (costs_.cost(best.loads) > enough_) branch(best, budget);
}

}  // namespace hitless::engine
