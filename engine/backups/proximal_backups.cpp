#include "engine/backups/proximal_backups.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

namespace hitless::engine {
namespace {

constexpr double kSpareCentreStep = 0.5;  // Of the way to the duals, in each sweep.
constexpr double kShortSpareStep = 0.8;   // Of a Newton step.
// The share of a link's price that twice the usual load adds to a dual.
constexpr double kSpareStiffness = 0.8;
// A dual that is this share of its price below 0 seldom rises above it, and adds only so much of its
// curvature. With under a half, a step could lose.
constexpr double kIdleDual = 0.01;
constexpr double kIdleCurvature = 0.5;
constexpr double kLeastCurvature = 1e-200;  // Links may be free.
constexpr int kSweepsPerTrades = 20;
constexpr std::uint32_t kRunLanes = 4;  // Sums in as many chains, which do not wait for each other.
constexpr Work kPerTrade = 15;

double sum_above_zero(const std::vector<double>& duals, std::span<const std::uint32_t> places) {
  std::array<double, kRunLanes> sums{};
  for (std::size_t run = 0; run < places.size(); run += kRunLanes) {
    const std::uint32_t* at = &places[run];
    for (double& sum : sums) {
      const double dual = duals[*at++];
      sum += dual + std::abs(dual);
    }
  }
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / 2;
}

}  // namespace

ProximalBackups::ProximalBackups(BackupPool& pool)
    : pool_(pool),
      centre_(pool.table_size()),
      duals_(pool.table_size() + 1),
      stiffness_(duals_),
      penalties_(pool.prices.size()),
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
  if (has_tolls_) levels_[link] += shift / penalties_[link];
}

ProximalBackups::Side ProximalBackups::add_side(BackupOption& option, const BackupOption& other,
                                                double& curvature) {
  own_failures_.clear();
  std::set_difference(option.failures.begin(), option.failures.end(), other.failures.begin(),
                      other.failures.end(), std::back_inserter(own_failures_));
  const std::size_t first = places_.size();
  places_.resize(first + option.links.size() * option.failures.size() + kRunLanes,
                 static_cast<std::uint32_t>(centre_.size()));
  std::size_t end = first;
  for (const int link : option.links) {
    const std::vector<int>& failures =
        std::ranges::count(other.links, link) > 0 ? own_failures_ : option.failures;
    const double idle_below = -kIdleDual * pool_.prices[link];
    int idle = 0;
    for (const int failure : failures) {
      places_[end++] = static_cast<std::uint32_t>(pool_.place(link, failure));
      idle += duals_[pool_.place(link, failure)] < idle_below ? 1 : 0;
    }
    curvature += penalties_[link] * (static_cast<double>(failures.size()) - (1 - kIdleCurvature) * idle);
  }
  places_.resize(first + (end - first + kRunLanes - 1) / kRunLanes * kRunLanes);
  Side side{&option, static_cast<std::uint32_t>(places_.size() - first)};
  if (!has_tolls_) return side;
  links_.insert(links_.end(), option.working.begin(), option.working.end());
  side.links = static_cast<std::uint32_t>(option.working.size());
  return side;
}

// An option with no units waits unless it costs no more than the largest.
void ProximalBackups::choose_trades(Budget& budget) {
  trades_.clear();
  places_.clear();
  links_.clear();
  Work entries = 0;
  for (std::vector<BackupOption>& options : pool_.options) {
    if (options.size() == 1) continue;
    BackupOption& largest = *std::ranges::max_element(options, {}, &BackupOption::units);
    const double most = pool_.cost_at(largest, duals_);
    for (BackupOption& option : options) {
      entries += std::ssize(option.links) * std::ssize(option.failures);
      if (&option == &largest || (option.units == 0 && pool_.cost_at(option, duals_) > most)) continue;
      Trade& trade = trades_.emplace_back();
      trade.from = add_side(largest, option, trade.curvature);
      trade.to = add_side(option, largest, trade.curvature);
    }
  }
  budget.spend(work::kProximalEntry * (entries + std::ssize(places_)) + 10 * kPerTrade * std::ssize(trades_));
}

double ProximalBackups::price_of(std::span<const int> links, double& curvature) const {
  double sum = 0;
  for (const int link : links) {
    sum += pool_.tolls.price(link);
    curvature += pool_.tolls.penalty(link);
  }
  return sum;
}

void ProximalBackups::add_units(BackupOption& option, std::span<const std::uint32_t> places,
                                std::span<const int> links, double units) {
  option.units += units;
  for (std::size_t run = 0; run < places.size(); run += kRunLanes) {
    for (std::size_t i = 0; i < kRunLanes; ++i)
      duals_[places[run + i]] += units * stiffness_[places[run + i]];
  }
  for (const int link : links) {
    pool_.tolls.add_load(link, units);
    working_[link] += units;
  }
}

// A Newton step for each trade.
void ProximalBackups::sweep() {
  const std::uint32_t* places = places_.data();
  const int* links = links_.data();
  for (const auto& [from, to, fixed_curvature] : trades_) {
    const std::span from_places(std::exchange(places, places + from.places), from.places);
    const std::span to_places(std::exchange(places, places + to.places), to.places);
    const std::span from_links(std::exchange(links, links + from.links), from.links);
    const std::span to_links(std::exchange(links, links + to.links), to.links);
    double gain = sum_above_zero(duals_, from_places) - sum_above_zero(duals_, to_places);
    double curvature = fixed_curvature;
    if (!has_tolls_) gain += from.option->cost - to.option->cost;
    gain += price_of(from_links, curvature);
    gain -= price_of(to_links, curvature);
    const double units =
        std::clamp(step_ * gain / (curvature + kLeastCurvature), -to.option->units, from.option->units);
    if (units == 0) continue;
    add_units(*from.option, from_places, from_links, -units);
    add_units(*to.option, to_places, to_links, units);
  }
}

// M can be read back from the duals, which is quicker than adding it up.
void ProximalBackups::follow_loads() {
  std::vector<double> loads = working_;
  for (int link = 0; link < std::ssize(loads); ++link) {
    double most = -pricing::kInfinity;
    for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at)
      most = std::max(most, duals_[at] - centre_[at]);
    loads[link] += levels_[link] + most / penalties_[link];
  }
  pool_.tolls.follow(loads);
  for (int link = 0; link < std::ssize(loads); ++link) pool_.prices[link] = pool_.tolls.price(link);
}

void ProximalBackups::move_centres() {
  for (int link = 0; link < std::ssize(penalties_); ++link) {
    project(link);
    for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at) {
      const double move = kSpareCentreStep * (std::max(0.0, duals_[at]) - centre_[at]);
      centre_[at] += move;
      duals_[at] += move;
    }
    project(link);
  }
}

void ProximalBackups::start(Budget& budget) {
  const std::vector<double> moved = pool_.moved();
  levels_ = pool_.spare(moved);
  if (has_tolls_) working_ = pool_.working();
  const double mean = std::max(
      1.0, std::accumulate(levels_.begin(), levels_.end(), 0.0) / static_cast<double>(levels_.size()));
  for (int link = 0; link < std::ssize(levels_); ++link) {
    const double price =
        has_tolls_ ? (pool_.prices[link] + pool_.tolls.typical_price()) / 2 : pool_.prices[link];
    penalties_[link] = kSpareStiffness * price / (mean + levels_[link]);
    for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at) {
      stiffness_[at] = penalties_[link];
      duals_[at] = centre_[at] + penalties_[link] * (moved[at] - levels_[link]);
    }
    project(link);
  }
  budget.spend(work::kSpareEntry * std::ssize(duals_));
}

void ProximalBackups::solve(int sweeps, Budget& budget) {
  start(budget);
  for (int done = 0; done < sweeps && !budget.exhausted(); ++done) {
    if (done % kSweepsPerTrades == 0) {
      if (has_tolls_) pool_.reprice();
      choose_trades(budget);
    }
    sweep();
    if (has_tolls_) follow_loads();
    move_centres();
    budget.spend(std::ssize(places_) + kPerTrade * (std::ssize(trades_) + std::ssize(links_)) +
                 work::kSpareEntry * std::ssize(duals_));
  }
  if (has_tolls_) pool_.reprice();
}

}  // namespace hitless::engine
