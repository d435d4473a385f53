#include "engine/two_step.h"

#include <algorithm>

#include <fmt/core.h>

#include "engine/schedule.h"
#include "hitless/errors.h"
#include "pricing/search/search.h"

namespace hitless::engine {

void check_two_step(std::span<Destination* const> destinations, const Options& options) {
  constexpr double kMostListed = 1e6;  // A minute or two of work.
  constexpr double kBytesPerListed = 1500;
  double total = 0;
  double most = 0;
  for (const Destination* destination : destinations) {
    if (destination == nullptr) continue;
    const Instance* instance = &destination->instance;
    const double multisets =
        estimate_search(instance->basin, instance->scope(instance->stages.back())).multisets;
    total += multisets;
    most = std::max(most, multisets);
  }
  const double room = static_cast<double>(Schedule::most_memory(options)) / 2 / kBytesPerListed;
  if (most <= room && (total <= kMostListed || options.exact || options.time_limit)) return;
  throw InputError(fmt::format(
      "--method two-step would list {:.0f} groups, {:.0f} of them for one destination; "
      "the limits are {:.0f} in all without --exact, and {:.0f} for one under this --memory-limit",
      total, most, kMostListed, room));
}

}  // namespace hitless::engine
