#include "engine/schedule.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hitless::engine {
namespace {

constexpr Work kHard = 300 * kMillisecond;     // A longer forecast earns a sketch first.
constexpr Work kSketch = 100 * kMillisecond;   // The local search has most of its gain by then.
constexpr Work kInteger = 200 * kMillisecond;  // The most for an integer step. More seldom closes a gap.
constexpr Work kIntegerShare = 3;  // Where the LP gets little, it gets one part in this many of that.
constexpr Work kFirstTimedSweep = 300 * kMillisecond;  // For a destination of weight 1.
constexpr int kSweepGrowth = 4;  // Earlier sweeps then cost at most a third of the last.
constexpr int kLastSweep = 14;   // Years of work by then.

// The default work over all destinations: for the scheme asked for, and for each scheme on the way to it. A
// run then ends in a few minutes on two cores.
constexpr Work kForLastScheme = 170 * kSecond;
constexpr Work kForEarlierScheme = 50 * kSecond;
// For one destination, as its proof is in reach or not.
constexpr Work kMostForProof = 100 * kSecond;
constexpr Work kMostWithoutProof = 15 * kSecond;
constexpr Work kOutOfReach = 30 * kMostForProof;  // Pruning seldom beats a forecast by more.
// No destination is starved, and none takes all.
constexpr double kLeastWeight = 0.5;
constexpr double kMostWeight = 3;

constexpr std::size_t kLeastMemory = std::size_t{64} << 20;  // For any attempt, whatever its forecast.
constexpr std::size_t kMemoryMargin =
    10;  // A forecast can be five times out, and the pricer does not get all.

Work most_for(const Forecast& forecast) {
  return forecast.work < kOutOfReach ? kMostForProof : kMostWithoutProof;
}

}  // namespace

// The easy destinations take what they need, and the others share what is left by weight.
Schedule::Schedule(const Options& options, bool is_last, const std::vector<Forecast>& forecasts)
    : options_(options) {
  for (const Forecast& forecast : forecasts)
    mean_gain_ += forecast.gain / static_cast<double>(forecasts.size());
  std::vector<std::pair<double, double>> claims;  // The share that would satisfy it, and its weight.
  double weights = 0;
  for (const Forecast& forecast : forecasts) {
    claims.emplace_back(static_cast<double>(std::min(forecast.work, most_for(forecast))) / weight(forecast),
                        weight(forecast));
    weights += weight(forecast);
  }
  std::sort(claims.begin(), claims.end());
  auto left = static_cast<double>(is_last ? kForLastScheme : kForEarlierScheme);
  for (const auto& [share, own_weight] : claims) {
    default_share_ = left / weights;
    if (share > default_share_) break;
    left -= share * own_weight;
    weights -= own_weight;
  }
}

// Returns diminish, so four times the gain earns twice the work.
double Schedule::weight(const Forecast& forecast) const {
  return mean_gain_ > 0
             ? std::clamp(std::sqrt(std::max(0.0, forecast.gain) / mean_gain_), kLeastWeight, kMostWeight)
             : 1;
}

int Schedule::first_sweep(const Forecast& forecast) const {
  return forecast.work > kHard && options_.approach == Approach::kColumnGeneration ? 0 : 1;
}

std::size_t Schedule::memory(const Forecast& forecast, int sweep) const {
  // Only a diagram is worth running alone for.
  const std::size_t most = most_memory(options_) / (forecast.needs_memory ? 1 : 2);
  std::size_t bytes =
      kLeastMemory + (sweep == 0 ? 0 : kMemoryMargin * std::min(forecast.memory, most / kMemoryMargin));
  for (int i = 1; i < sweep && bytes < most; ++i) bytes *= 2;
  return std::min(bytes, most);
}

std::optional<Effort> Schedule::effort(const Forecast& forecast, int sweep, bool is_last_stage) const {
  const std::size_t bytes = memory(forecast, sweep);
  const Work share = std::min(most_for(forecast), static_cast<Work>(default_share_ * weight(forecast)));
  if (sweep == 0) return Effort{true, std::min(kSketch, share), 0, bytes};
  if (sweep > kLastSweep) return std::nullopt;
  if (options_.time_limit) {
    const auto growth = static_cast<Work>(std::pow(kSweepGrowth, sweep - 1));
    return Effort{false, growth * static_cast<Work>(weight(forecast) * kFirstTimedSweep), growth * kInteger,
                  bytes};
  }
  if (options_.exact && is_last_stage) return Effort{false, kUnlimited, kUnlimited, bytes};
  if (sweep > 1) return std::nullopt;
  return Effort{false, share, std::min(kInteger, share / kIntegerShare), bytes};
}

}  // namespace hitless::engine
