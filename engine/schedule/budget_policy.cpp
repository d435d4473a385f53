#include "engine/schedule/budget_policy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/schemes.h"

namespace hitless::engine {
namespace {

constexpr Work kHard = 300 * kMillisecond;        // A longer forecast earns a quick solve first.
constexpr Work kQuickSolve = 100 * kMillisecond;  // The local search has most of its gain by then.
constexpr Work kInteger = 200 * kMillisecond;     // The most for an integer step. More seldom closes a gap.
constexpr Work kFirstTimedSweep = 300 * kMillisecond;  // For a destination of weight 1.
constexpr int kSweepGrowth = 4;  // Earlier sweeps then cost at most a third of the last.
constexpr int kLastSweep = 14;   // Years of work by then.

// The default work over all destinations: for the scheme asked for, and for each scheme on the way to it. A
// run then ends in a few minutes on two cores.
constexpr Work kForLastScheme = 170 * kSecond;
constexpr Work kForEarlierScheme = 50 * kSecond;
constexpr Work kForXorUnderFailures = 35 * kSecond;
// Where it takes this much for all to better their greedy groups at all, the default work gains about a
// percent.
constexpr Work kMaxToBetterGreedy = kForLastScheme / 2;
// For one destination, as its proof is in reach or not.
constexpr Work kMaxForProof = 100 * kSecond;
constexpr Work kMaxWithoutProof = 15 * kSecond;
constexpr Work kOutOfReach = 30 * kMaxForProof;  // Pruning seldom beats a forecast by more.
// No destination is starved, and none takes all.
constexpr double kMinWeight = 0.5;
constexpr double kMaxWeight = 3;

constexpr std::size_t kMinMemory = std::size_t{64} << 20;  // For any solve, whatever its forecast.
// A forecast can be five times out, and the pricer does not get all.
constexpr std::size_t kMemoryMargin = 10;

Work max_for(const Forecast& forecast) {
  return forecast.work < kOutOfReach ? kMaxForProof : kMaxWithoutProof;
}

}  // namespace

// The easy destinations take what they need, and the others share what is left by weight.
BudgetPolicy::BudgetPolicy(const Options& options, bool is_last, const std::vector<Forecast>& forecasts,
                           Work max_work)
    : options_(options) {
  Work least = 0;
  for (const Forecast& forecast : forecasts) {
    mean_gain_ += forecast.gain / static_cast<double>(forecasts.size());
    least += forecast.least_work;
  }
  keeps_greedy_groups_ = least > kMaxToBetterGreedy;
  std::vector<std::pair<double, double>> claims;  // The share that would satisfy it, and its weight.
  double weights = 0;
  for (const Forecast& forecast : forecasts) {
    claims.emplace_back(static_cast<double>(std::min(forecast.work, max_for(forecast))) / weight(forecast),
                        weight(forecast));
    weights += weight(forecast);
  }
  // Beyond single spans nothing forecasts the branching of the XOR codes, so none counts as easy.
  if (options.protect.beyond_spans() && !(is_last && info_of(options.scheme).rules.linear)) {
    default_share_ = static_cast<double>(std::min(max_work, kForXorUnderFailures)) / weights;
    return;
  }
  std::sort(claims.begin(), claims.end());
  auto left = static_cast<double>(std::min(max_work, is_last ? kForLastScheme : kForEarlierScheme));
  for (const auto& [share, own_weight] : claims) {
    default_share_ = left / weights;
    if (share > default_share_) break;
    left -= share * own_weight;
    weights -= own_weight;
  }
}

// Returns diminish, so four times the gain earns twice the work.
double BudgetPolicy::weight(const Forecast& forecast) const {
  return mean_gain_ > 0
             ? std::clamp(std::sqrt(std::max(0.0, forecast.gain) / mean_gain_), kMinWeight, kMaxWeight)
             : 1;
}

int BudgetPolicy::first_sweep(const Forecast& forecast) const {
  return (forecast.work > kHard || forecast.least_work > 0) &&
                 options_.approach == Approach::kColumnGeneration
             ? 0
             : 1;
}

std::size_t BudgetPolicy::memory(const Forecast& forecast, int sweep) const {
  // Only a diagram is worth running alone for.
  const std::size_t most = max_memory(options_) / (forecast.needs_memory ? 1 : 2);
  std::size_t bytes =
      kMinMemory + (sweep == 0 ? 0 : kMemoryMargin * std::min(forecast.memory, most / kMemoryMargin));
  for (int i = 1; i < sweep && bytes < most; ++i) bytes *= 2;
  return std::min(bytes, most);
}

std::optional<SolveLimits> BudgetPolicy::limits(const Forecast& forecast, int sweep,
                                                bool is_last_stage) const {
  const std::size_t bytes = memory(forecast, sweep);
  const Work share = std::min(max_for(forecast), static_cast<Work>(default_share_ * weight(forecast)));
  if (sweep == 0) return SolveLimits{true, std::min(kQuickSolve, share), 0, bytes, options_.gap};
  if (sweep > kLastSweep) return std::nullopt;
  if (options_.exact && options_.time_limit) {
    const auto growth = static_cast<Work>(std::pow(kSweepGrowth, sweep - 1));
    return SolveLimits{false, growth * static_cast<Work>(weight(forecast) * kFirstTimedSweep),
                       growth * kInteger, bytes, options_.gap};
  }
  if (options_.exact && is_last_stage) return SolveLimits{false, kUnlimited, kUnlimited, bytes, options_.gap};
  if (sweep > 1 || share < forecast.least_work) return std::nullopt;
  if (keeps_greedy_groups_ && forecast.least_work > 0) return std::nullopt;
  return SolveLimits{false, share, std::min(kInteger, share / kLpPerInteger), bytes, options_.gap};
}

}  // namespace hitless::engine
