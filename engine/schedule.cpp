#include "engine/schedule.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hitless::engine {
namespace {

constexpr Work kHard = 300 * kMillisecond;
constexpr Work kSketch = 100 * kMillisecond;
constexpr Work kInteger = 200 * kMillisecond;
constexpr Work kFirstTimedSweep = 300 * kMillisecond;
// By default the scheme asked for gets the first in all, and each scheme on the way to it the second. The run
// then ends in a few minutes on two cores.
constexpr Work kForLastScheme = 170 * kSecond;
constexpr Work kForEarlierScheme = 50 * kSecond;
constexpr Work kMostForProof = 100 * kSecond;
constexpr Work kMostWithoutProof = 15 * kSecond;
constexpr Work kOutOfReach = 40 * kMostForProof;  // Pruning seldom beats a forecast by more.
constexpr int kLastSweep = 14;                    // Years of work by then.
constexpr std::size_t kLeastMemory = std::size_t{64} << 20;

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
  return mean_gain_ > 0 ? std::clamp(std::sqrt(std::max(0.0, forecast.gain) / mean_gain_), 0.5, 3.0) : 1;
}

int Schedule::first_sweep(const Forecast& forecast) const {
  return forecast.work > kHard && options_.approach == Approach::kColumnGeneration ? 0 : 1;
}

// A forecast can be out by a factor of five, and the exact pricer does not get all.
std::size_t Schedule::memory(const Forecast& forecast, int sweep) const {
  // Only a diagram is worth running alone for.
  const std::size_t most = most_memory(options_) / (forecast.needs_memory ? 1 : 2);
  std::size_t bytes = kLeastMemory + (sweep == 0 ? 0 : 10 * std::min(forecast.memory, most / 10));
  for (int i = 1; i < sweep && bytes < most; ++i) bytes *= 2;
  return std::min(bytes, most);
}

std::optional<Effort> Schedule::effort(const Forecast& forecast, int sweep, bool is_last_stage) const {
  const std::size_t bytes = memory(forecast, sweep);
  const Work share = std::min(most_for(forecast), static_cast<Work>(default_share_ * weight(forecast)));
  if (sweep == 0) return Effort{true, std::min(kSketch, share), 0, bytes};
  if (sweep > kLastSweep) return std::nullopt;
  if (options_.time_limit) {
    const Work growth = Work{1} << (2 * (sweep - 1));
    return Effort{false, growth * static_cast<Work>(weight(forecast) * kFirstTimedSweep), growth * kInteger,
                  bytes};
  }
  if (options_.exact && is_last_stage) return Effort{false, kUnlimited, kUnlimited, bytes};
  if (sweep > 1) return std::nullopt;
  return Effort{false, share, std::min(kInteger, share / 3), bytes};
}

}  // namespace hitless::engine
