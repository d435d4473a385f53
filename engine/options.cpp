#include "hitless/options.h"

#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless {

Clock::time_point after(double seconds) {
  constexpr double kLongest = 1e9;  // The clock cannot count much further.
  const std::chrono::duration<double> wait(seconds > 0 ? std::min(seconds, kLongest) : 0);
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
}

void Options::validate() const {
  constexpr int kMostThreads = 4096;
  if (scheme < Scheme::kAps || scheme > Scheme::kPcycle) throw InputError("there is no such scheme");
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

}  // namespace hitless
