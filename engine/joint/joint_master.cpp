#include "engine/joint/joint_master.h"

#include <algorithm>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// Past this, all but the basis and 1+1 go back to the pools.
constexpr std::size_t kMaxJointColumnsPerRow = 4;
constexpr std::size_t kEnteringPerDestination = 16;
constexpr double kDualRounding = 1e-14;  // Of the largest.
constexpr Work kUnevenDestinations = 4;  // One may take so many times its share of a round's budget.

}  // namespace

JointMaster::JointMaster(std::span<JointDestination> destinations, const LinkCosts& costs,
                         const JointSolution& fixed, std::span<const lp::Bounds> ranges, bool only_fitting)
    : destinations_(destinations),
      costs_(&costs),
      parts_(destinations.size()),
      lp_(first_lp(fixed, ranges, only_fitting)) {}

LinkLp JointMaster::first_lp(const JointSolution& fixed, std::span<const lp::Bounds> ranges,
                             bool only_fitting) {
  std::vector<double> demand;
  std::vector<LoadColumn> pairs;
  for (int d = 0; d < std::ssize(parts_); ++d) {
    Part& part = parts_[d];
    part.has_demand = std::ranges::max(fixed.rest[d]) > 0;
    if (!part.has_demand) continue;
    part.demand = fixed.rest[d];
    part.rows.assign(part.demand.size(), -1);
    part.query = {destinations_[d].limits, pricing::PerRow<double>(part.demand.size(), 0)};
    part.in_lp.resize(destinations_[d].pool.size());
    for (const pricing::Row row : part.demand.ids()) {
      part.demand[row] = std::max<Units>(0, part.demand[row]);
      if (part.demand[row] == 0) part.query.limits.max_per_row[row] = 0;
      if (part.demand[row] == 0) continue;
      part.rows[row] = static_cast<int>(demand.size());
      demand.push_back(static_cast<double>(part.demand[row]));
      part.in_lp[destinations_[d].pairs[row]] = true;
      pairs.push_back(load_column(columns_.emplace_back(JointColumn{d, destinations_[d].pairs[row]})));
    }
    if (only_fitting) part.query.limits = limits_within(part.query.limits, part.demand);
  }
  return {*costs_, demand, pairs, fixed.loads, ranges};
}

LoadColumn JointMaster::load_column(JointColumn column) const {
  const JointDestination::Known& known = destinations_[column.destination].pool[column.number];
  LoadColumn result{{}, known.loads};
  for (const pricing::Row own : known.column->rows) {
    const int row = parts_[column.destination].rows[own];
    if (result.rows.empty() || result.rows.back().index != row) result.rows.push_back({row, 0});
    ++result.rows.back().value;
  }
  return result;
}

void JointMaster::reduce_to(const JointSolution& fixed) {
  for (int d = 0; d < std::ssize(parts_); ++d) {
    Part& part = parts_[d];
    if (!part.has_demand) continue;
    for (const pricing::Row row : part.demand.ids()) {
      part.demand[row] = std::max<Units>(0, fixed.rest[d][row]);
      if (part.rows[row] >= 0) lp_.set_demand(part.rows[row], static_cast<double>(part.demand[row]));
    }
    part.query.limits = limits_within(std::move(part.query.limits), part.demand);
    part.has_demand = std::ranges::max(part.demand) > 0;
  }
  lp_.set_base(fixed.loads);
  for (int j = 0; j < std::ssize(columns_); ++j) {
    const auto [d, number] = columns_[j];
    if (!parts_[d].query.limits.allows(destinations_[d].pool[number].column->rows)) lp_.bar(j);
  }
}

// Below 0 if the column improves the master.
double JointMaster::reduced_cost(JointColumn column) const {
  const JointDestination::Known& known = destinations_[column.destination].pool[column.number];
  return dot(known.loads, lp_.prices()) -
         parts_[column.destination].query.earnings(known.column->rows) * (1 - pricing::kTolerance);
}

bool JointMaster::solve(Budget& budget) {
  do {
    if (!lp_.solve(budget)) return false;
    if (columns_.size() > kMaxJointColumnsPerRow * lp_.row_count()) {
      drop_idle_columns();
      if (!lp_.solve(budget)) return false;
    }
    read_solution();
  } while (add_improving_columns(budget));
  return true;
}

// A group whose links are all free would improve at a dual that is only rounding, whatever pricing's relative
// tolerance. So the duals are lowered by a little more than that, which is always safe.
void JointMaster::read_solution() {
  double largest = 0;
  for (Part& part : parts_) {
    for (const pricing::Row row : part.rows.ids()) {
      part.query.duals[row] = part.demand[row] > 0 ? lp_.dual(part.rows[row]) : 0;
      largest = std::max(largest, part.query.duals[row]);
    }
  }
  for (Part& part : parts_) {
    for (double& dual : part.query.duals) dual = std::max(0.0, dual - kDualRounding * largest);
  }
  counts_.clear();
  for (int j = 0; j < std::ssize(columns_); ++j) {
    if (lp_.count(j) > pricing::kNearlyWhole) counts_.push_back({columns_[j], lp_.count(j)});
  }
  std::ranges::sort(counts_, {}, &Count::column);
}

void JointMaster::drop_idle_columns() {
  std::vector<int> kept;
  const std::vector<JointColumn> before = std::exchange(columns_, {});
  for (int j = 0; j < std::ssize(before); ++j) {
    const auto [d, number] = before[j];
    const pricing::Row row = destinations_[d].pool[number].column->rows.front();
    parts_[d].in_lp[number] =
        lp_.is_basic(j) || (number == destinations_[d].pairs[row] && parts_[d].demand[row] > 0);
    if (!parts_[d].in_lp[number]) continue;
    kept.push_back(j);
    columns_.push_back(before[j]);
  }
  lp_.keep(kept);
}

bool JointMaster::add_improving_columns(Budget& budget) {
  const std::size_t before = columns_.size();
  std::vector<std::pair<double, int>> improving;
  for (int d = 0; d < std::ssize(parts_); ++d) {
    Part& part = parts_[d];
    if (!part.has_demand) continue;
    const std::vector<JointDestination::Known>& pool = destinations_[d].pool;
    part.in_lp.resize(pool.size());
    improving.clear();
    for (int number = 0; number < std::ssize(pool); ++number) {
      budget.spend(work::kPricePoolColumn);
      if (part.in_lp[number] || !part.query.limits.allows(pool[number].column->rows)) continue;
      budget.spend(std::ssize(pool[number].loads));
      if (const double own = reduced_cost({d, number}); own < 0) improving.emplace_back(own, number);
    }
    std::sort(improving.begin(), improving.end());
    improving.resize(std::min(improving.size(), kEnteringPerDestination));
    for (const auto& [own, number] : improving) {
      part.in_lp[number] = true;
      lp_.add(load_column(columns_.emplace_back(JointColumn{d, number})));
    }
  }
  return columns_.size() > before;
}

JointMaster::Round JointMaster::price_one(int d, PricingLevel level, const LinkValues& stable_prices,
                                          Budget& budget) {
  JointDestination& own = destinations_[d];
  const pricing::ArcValues prices = on_arcs(lp_.prices(), own.links);
  const pricing::ArcValues stable = on_arcs(stable_prices, own.links);
  pricing::Query query = parts_[d].query;
  query.link_prices = &prices;
  std::vector<pricing::ColumnPtr> seeds;
  for (auto count = std::ranges::lower_bound(counts_, JointColumn{d}, {}, &Count::column);
       count != counts_.end() && count->column.destination == d; ++count)
    seeds.push_back(own.pool[count->column.number].column);
  const auto gains = [&](const std::vector<pricing::ColumnPtr>& columns) {
    const auto known = static_cast<int>(own.pool.size());
    bool any = false;
    for (const pricing::ColumnPtr& column : columns)
      any = (own.add(column) >= known && query.improves(*column)) || any;
    return any;
  };
  for (int i = 0; i < (level == PricingLevel::kQuick ? 1 : own.pricer->heuristic_count()); ++i) {
    if (gains(own.pricer->propose(
            query, {i, seeds, level == PricingLevel::kExact, &parts_[d].demand, 0, &stable}, budget)))
      return {1};
  }
  if (level != PricingLevel::kExact) return {};
  const pricing::Answer answer = own.pricer->price(query, budget);
  return {gains(answer.columns) ? 1 : 0, answer.outcome == pricing::Outcome::kComplete};
}

JointMaster::Round JointMaster::price(PricingLevel level, const LinkValues& stable_prices, Budget& budget) {
  std::vector<int> open;
  for (int d = 0; d < std::ssize(parts_); ++d) {
    if (parts_[d].has_demand) open.push_back(d);
  }
  std::vector<std::pair<Round, Work>> rounds(open.size());
  for_each_index(open.size(), 1, [&](std::size_t i) {
    Budget own = budget.part(budget.left() / std::ssize(open) * kUnevenDestinations);
    if (!own.exhausted()) rounds[i].first = price_one(open[i], level, stable_prices, own);
    rounds[i].second = own.spent();
  });
  Round sum{0, true};
  for (const auto& [round, work] : rounds) {
    sum = {sum.gains + round.gains, sum.is_proved && round.is_proved};
    budget.spend(work);
  }
  return sum;
}

double JointMaster::dual_value() const {
  LinkValues prices = lp_.prices();
  double value = costs_->conjugate(prices);
  for (const Part& part : parts_) {
    for (const pricing::Row row : part.demand.ids())
      value += static_cast<double>(part.demand[row]) * part.query.duals[row] * (1 - pricing::kTolerance);
  }
  return value;
}

}  // namespace hitless::engine
