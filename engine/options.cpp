#include "engine/options.h"

#include <algorithm>
#include <chrono>

#include <fmt/core.h>

#include "model/errors.h"

namespace hitless::engine {

void Options::validate() const {
  constexpr int kMostThreads = 4096;
  if (approach == Approach::kTwoStep && scheme != Scheme::kSdc && scheme != Scheme::kNsdc) {
    throw InputError("--method two-step is for the schemes sdc and nsdc");
  }
  if (approach == Approach::kSingleBlock && scheme != Scheme::kSdc)
    throw InputError("--method single-block is for the scheme sdc");
  if (max_group && *max_group < 1) throw InputError("--max-group must be at least 1");
  if (!(gap >= 0 && gap <= 1)) throw InputError("--gap must be from 0 to 1");
  if (time_limit && !(*time_limit >= 0)) throw InputError("--time-limit must be at least 0");
  if (memory_limit == 0) throw InputError("--memory-limit must be above 0");
  if (threads < 0 || threads > kMostThreads)
    throw InputError(fmt::format("--threads must be from 0 to {}", kMostThreads));
}

Interruption Options::interruption() const {
  constexpr double kLongestLimit = 1e9;  // Seconds. The clock cannot count much further.
  if (!time_limit) return {std::nullopt, stop};
  const std::chrono::duration<double> limit(std::min(*time_limit, kLongestLimit));
  return {Clock::now() + std::chrono::duration_cast<Clock::duration>(limit), stop};
}

}  // namespace hitless::engine
