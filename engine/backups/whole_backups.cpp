#include "engine/backups/whole_backups.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace hitless::engine {
namespace {

constexpr std::array kSmoothingBases{1.5, 2.0, 3.0, 6.0, 20.0, 3.0, 6.0, 20.0, 1000.0};
constexpr int kPassesPerBase = 6;
constexpr double kMinMoveGain = 1e-6;  // Of the unit's cost, and so well above rounding.
constexpr Work kPower = 30;
constexpr double kNegligibleGap = 60;  // Units below the maximum.

// By largest remainders. The LP's units may be a little out, which the largest option takes up.
void round_options(std::vector<BackupOption>& options, Units demand) {
  std::vector<std::pair<double, BackupOption*>> remainders;
  remainders.reserve(options.size());
  auto left = static_cast<double>(demand);
  for (BackupOption& option : options) {
    const double whole = std::min(left, std::floor(option.units));
    remainders.emplace_back(option.units - whole, &option);
    left -= option.units = whole;
  }
  std::ranges::stable_sort(remainders, std::greater<>(), [](const auto& entry) { return entry.first; });
  for (auto next = remainders.begin(); left > 0 && next != remainders.end(); ++next, --left)
    ++next->second->units;
  std::ranges::max_element(options, {}, &BackupOption::units)->units += left;
}

class UnitMoves {
 public:
  UnitMoves(BackupPool& pool, double base) : pool_(pool), base_(base), weights_(pool.moved()) {
    const std::vector<double> spare = pool.spare(weights_);
    sums_.resize(spare.size());
    for (std::size_t at = 0; at < weights_.size(); ++at) {
      const std::size_t link = at / pool.failure_count;
      sums_[link] += weights_[at] = std::pow(base, -std::min(kNegligibleGap, spare[link] - weights_[at]));
    }
  }

  // False if no unit moved.
  bool pass(Budget& budget) {
    budget.spend(kPower * std::ssize(weights_));
    bool any = false;
    for (std::vector<BackupOption>& options : pool_.options) {
      if (budget.exhausted()) break;
      for (BackupOption& from : options) {
        if (from.units > 0 && options.size() > 1) any = move_one(from, options, budget) || any;
      }
    }
    return any;
  }

 private:
  bool move_one(BackupOption& from, std::vector<BackupOption>& options, Budget& budget) {
    add(from, -1);
    BackupOption* best = &from;
    double least = added_cost(from) * (1 - kMinMoveGain);
    for (BackupOption& to : options) {
      if (&to == &from || to.cost >= least) continue;
      if (const double cost = added_cost(to); cost < least) std::tie(best, least) = std::pair(&to, cost);
      budget.spend(std::ssize(to.links) * (kPower + std::ssize(to.failures)));
    }
    add(*best, 1);
    return best != &from;
  }

  [[nodiscard]] double added_cost(const BackupOption& option) const {
    double spare = 0;
    for (const int link : option.links) {
      double share = 0;
      for (const int failure : option.failures) share += weights_[pool_.place(link, failure)];
      spare += pool_.prices[link] * std::log1p((base_ - 1) * share / std::max(share, sums_[link]));
    }
    return option.cost + spare / std::log(base_);
  }

  void add(BackupOption& option, int units) {
    option.units += units;
    const double factor = units > 0 ? base_ : 1 / base_;
    pool_.for_each_place(option, [&](std::size_t at, int link) {
      sums_[link] += (factor - 1) * weights_[at];
      weights_[at] *= factor;
    });
  }

  BackupPool& pool_;
  double base_;
  std::vector<double> weights_;  // b^M, scaled at each link.
  std::vector<double> sums_;
};

}  // namespace

void make_whole(BackupPool& pool, Budget& budget) {
  for (std::size_t d = 0; d < pool.options.size(); ++d) round_options(pool.options[d], pool.demands[d].units);
  std::vector<double> best;
  double least = pricing::kInfinity;
  const auto keep_if_best = [&] {
    const double cost = pool.cost();
    if (cost >= least) return;
    least = cost;
    best.clear();
    for (const std::vector<BackupOption>& options : pool.options) {
      for (const BackupOption& option : options) best.push_back(option.units);
    }
  };
  keep_if_best();
  for (const double base : kSmoothingBases) {
    for (int pass = 0; pass < kPassesPerBase && !budget.exhausted() && UnitMoves(pool, base).pass(budget);
         ++pass)
      keep_if_best();
  }
  auto units = best.begin();
  for (std::vector<BackupOption>& options : pool.options) {
    for (BackupOption& option : options) option.units = *units++;
  }
}

}  // namespace hitless::engine
