#include "engine/schedule.h"

#include <algorithm>

namespace hitless::engine {
namespace {

constexpr Work kHard = 300 * kMillisecond;
constexpr Work kSketch = 100 * kMillisecond;
constexpr Work kInteger = 200 * kMillisecond;
constexpr Work kFirstTimedSweep = 300 * kMillisecond;
// By default a network gets a second for each destination, within these: half a minute to two on two cores.
constexpr Work kLeastInAll = 40 * kSecond;
constexpr Work kMostInAll = 200 * kSecond;
constexpr Work kMostForOne = 15 * kSecond;
constexpr int kLastSweep = 14;  // Years of work by then.
constexpr std::size_t kLeastMemory = std::size_t{64} << 20;

}  // namespace

// The easy destinations take what they need, and the others share what is left equally.
Schedule::Schedule(const Options& options, const std::vector<Forecast>& forecasts) : options_(options) {
  std::vector<Work> needs;
  needs.reserve(forecasts.size());
  for (const Forecast& forecast : forecasts) needs.push_back(forecast.work);
  std::sort(needs.begin(), needs.end());
  Work left = std::clamp(kSecond * std::ssize(needs), kLeastInAll, kMostInAll);
  for (auto need = needs.begin(); need != needs.end(); left -= *need++) {
    default_share_ = std::min(kMostForOne, left / (needs.end() - need));
    if (*need > default_share_) break;
  }
}

int Schedule::first_sweep(const Forecast& forecast) { return forecast.work > kHard ? 0 : 1; }

// A forecast can be out by a factor of three, and the exact pricer gets half.
std::size_t Schedule::memory(const Forecast& forecast, int sweep) const {
  const std::size_t most = most_memory(options_);
  std::size_t bytes = kLeastMemory + (sweep == 0 ? 0 : 6 * std::min(forecast.memory, most / 6));
  for (int i = 1; i < sweep && bytes < most; ++i) bytes *= 2;
  return std::min(bytes, most);
}

std::optional<Effort> Schedule::effort(const Forecast& forecast, int sweep) const {
  const std::size_t bytes = memory(forecast, sweep);
  if (sweep == 0) return Effort{true, std::min(kSketch, default_share_), 0, bytes};
  if (sweep > kLastSweep) return std::nullopt;
  if (options_.time_limit) {
    const Work growth = Work{1} << (2 * (sweep - 1));
    return Effort{false, growth * kFirstTimedSweep, growth * kInteger, bytes};
  }
  if (options_.exact) return Effort{false, kUnlimited, kUnlimited, bytes};
  if (sweep > 1) return std::nullopt;
  return Effort{false, default_share_, std::min(kInteger, default_share_), bytes};
}

}  // namespace hitless::engine
