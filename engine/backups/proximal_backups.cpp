#include "engine/backups/proximal_backups.h"

#include <algorithm>
#include <numeric>

namespace hitless::engine {
namespace {

constexpr double kSpareCentreStep = 0.1;  // Of the way to the duals, in each sweep.
constexpr double kSpareStep = 1.8;        // Of a Newton step. Past 2 it can diverge.
constexpr Work kEntriesPerDemand = 8;     // Adding up its loads takes as long as so many.
constexpr double kShortSpareStep = 0.8;
// The share of a link's price that twice the usual load adds to a dual.
constexpr double kSpareStiffness = 0.5;

}  // namespace

ProximalBackups::ProximalBackups(BackupPool& pool)
    : pool_(pool),
      centre_(pool.table_size()),
      duals_(pool.table_size()),
      penalties_(pool.prices.size()),
      step_(kSpareStep),
      has_tolls_(pool.tolls.can_move()) {
  for (std::size_t at = 0; at < centre_.size(); ++at)
    centre_[at] = pool.prices[at / pool.failure_count] / static_cast<double>(pool.failure_count);
}

void ProximalBackups::shorten_steps() { step_ = (step_ + kShortSpareStep) / 2; }

// Shifts the link's duals until those above 0 sum to its price. That sum is convex in the shift, so Newton's
// method ends after a few steps (Michelot, 1986).
void ProximalBackups::project(int link) {
  const std::span<double> duals = std::span(duals_).subspan(pool_.place(link, 0), pool_.failure_count);
  const double price = pool_.prices[link];
  double shift = price == 0 ? std::ranges::max(duals) : std::min(0.0, std::ranges::max(duals) - price / 2);
  for (int before = -1;;) {
    double sum = 0;
    int count = 0;
    for (const double dual : duals) {
      sum += dual > shift ? dual : 0;
      count += dual > shift ? 1 : 0;
    }
    if (count == 0 || count == before) break;
    const double next = (sum - price) / count;
    if (before >= 0 && next <= shift) break;
    std::tie(shift, before) = std::pair(next, count);
  }
  for (double& dual : duals) dual -= shift;
}

// A Newton step between each option and the cheapest.
Work ProximalBackups::balance(std::vector<BackupOption>& options) {
  if (options.size() == 1) return 0;
  Work work = 0;
  costs_.clear();
  for (BackupOption& option : options) {
    if (has_tolls_) {
      option.cost = 0;
      for (const int link : option.working) option.cost += pool_.tolls.price(link);
    }
    costs_.push_back(pool_.cost_at(option, duals_));
    work += std::ssize(option.links) * std::ssize(option.failures);
  }
  const auto best = static_cast<std::size_t>(std::ranges::min_element(costs_) - costs_.begin());
  const auto curvature = [&](const BackupOption& option) {
    double sum = 0;
    for (const int link : option.links) sum += penalties_[link];
    sum *= static_cast<double>(option.failures.size());
    if (!has_tolls_) return sum;
    for (const int link : option.working) sum += pool_.tolls.penalty(link);
    return sum;
  };
  const auto add = [&](BackupOption& option, double units) {
    option.units += units;
    pool_.for_each_place(option, [&](std::size_t at, int link) { duals_[at] += units * penalties_[link]; });
    if (!has_tolls_) return;
    for (const int link : option.working) pool_.tolls.add_load(link, units);
  };
  double moved = 0;
  for (std::size_t k = 0; k < options.size(); ++k) {
    if (options[k].units == 0 || costs_[k] == costs_[best]) continue;
    const double step = step_ * (costs_[k] - costs_[best]);
    const double resistance = curvature(options[k]) + curvature(options[best]);
    const double units = step < resistance * options[k].units ? step / resistance : options[k].units;
    add(options[k], -units);
    moved += units;
  }
  if (moved > 0) add(options[best], moved);
  return work::kProximalEntry * work;
}

void ProximalBackups::solve(int sweeps, Budget& budget) {
  const std::vector<double> moved = pool_.moved();
  const std::vector<double> spare = pool_.spare(moved);
  const double mean =
      std::max(1.0, std::accumulate(spare.begin(), spare.end(), 0.0) / static_cast<double>(spare.size()));
  for (int link = 0; link < std::ssize(spare); ++link) {
    const double price =
        has_tolls_ ? (pool_.prices[link] + pool_.tolls.typical_price()) / 2 : pool_.prices[link];
    penalties_[link] = kSpareStiffness * price / (mean + spare[link]);
    for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at)
      duals_[at] = centre_[at] + penalties_[link] * (moved[at] - spare[link]);
    project(link);
  }
  for (; sweeps > 0 && !budget.exhausted(); --sweeps) {
    for (std::vector<BackupOption>& options : pool_.options) budget.spend(balance(options));
    if (has_tolls_) {
      pool_.tolls.follow(pool_.loads());
      pool_.reprice();
      budget.spend(work::kSpareEntry * (std::ssize(duals_) + kEntriesPerDemand * std::ssize(pool_.options)));
    }
    for (int link = 0; link < std::ssize(spare); ++link) {
      project(link);
      for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at) {
        const double move = kSpareCentreStep * (std::max(0.0, duals_[at]) - centre_[at]);
        centre_[at] += move;
        duals_[at] += move;
      }
      project(link);
    }
    budget.spend(work::kSpareEntry * std::ssize(duals_));
  }
}

}  // namespace hitless::engine
