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
// By default a scheme gets a second for each destination, within these. All three then end in minutes on two
// cores.
constexpr Work kLeastInAll = 40 * kSecond;
constexpr Work kMostForSystematic = 120 * kSecond;
constexpr Work kMostForRicher = 50 * kSecond;
constexpr Work kMostForOne = 15 * kSecond;
constexpr int kLastSweep = 14;  // Years of work by then.
constexpr std::size_t kLeastMemory = std::size_t{64} << 20;

}  // namespace

// The easy destinations take what they need, and the others share what is left by weight.
Schedule::Schedule(const Options& options, Scheme scheme, const std::vector<Forecast>& forecasts)
    : options_(options) {
  for (const Forecast& forecast : forecasts)
    mean_gain_ += forecast.gain / static_cast<double>(forecasts.size());
  std::vector<std::pair<double, double>> claims;  // The share that would satisfy it, and its weight.
  double weights = 0;
  for (const Forecast& forecast : forecasts) {
    claims.emplace_back(static_cast<double>(std::min(forecast.work, kMostForOne)) / weight(forecast),
                        weight(forecast));
    weights += weight(forecast);
  }
  std::sort(claims.begin(), claims.end());
  auto left = static_cast<double>(std::clamp(kSecond * std::ssize(claims), kLeastInAll,
                                             scheme == Scheme::kSdc ? kMostForSystematic : kMostForRicher));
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

// A forecast can be out by a factor of five, and the exact pricer gets half.
std::size_t Schedule::memory(const Forecast& forecast, int sweep) const {
  const std::size_t most = most_memory(options_);
  std::size_t bytes = kLeastMemory + (sweep == 0 ? 0 : 10 * std::min(forecast.memory, most / 10));
  for (int i = 1; i < sweep && bytes < most; ++i) bytes *= 2;
  return std::min(bytes, most);
}

std::optional<Effort> Schedule::effort(const Forecast& forecast, int sweep, bool is_last_stage) const {
  const std::size_t bytes = memory(forecast, sweep);
  const Work share = std::min(kMostForOne, static_cast<Work>(default_share_ * weight(forecast)));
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
