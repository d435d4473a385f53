#include "engine/options.h"

#include <fmt/core.h>

#include "model/errors.h"

namespace hitless::engine {

void Options::validate() const {
  constexpr int kMostThreads = 4096;
  if (scheme != Scheme::kSdc)
    throw InputError(fmt::format("this release cannot plan the scheme {}", name_of(scheme)));
  if (max_group && *max_group < 1) throw InputError("--max-group must be at least 1");
  if (!(gap >= 0 && gap <= 1)) throw InputError("--gap must be from 0 to 1");
  if (time_limit && !(*time_limit >= 0)) throw InputError("--time-limit must be at least 0");
  if (memory_limit == 0) throw InputError("--memory-limit must be above 0");
  if (threads < 0 || threads > kMostThreads)
    throw InputError(fmt::format("--threads must be from 0 to {}", kMostThreads));
}

}  // namespace hitless::engine
