#include "engine/schemes/two_step.h"

#include <algorithm>

#include <fmt/core.h>

#include "engine/schemes/scheme_solver.h"
#include "hitless/errors.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::engine {

void check_two_step(std::span<const DestinationProblem* const> problems, const Options& options,
                    std::size_t max_memory) {
  constexpr double kMaxListed = 1e6;  // A minute or two of work.
  constexpr double kBytesPerListed = 1500;
  double total = 0;
  double largest = 0;
  for (const DestinationProblem* problem : problems) {
    const pricing::XorScope scope =
        xor_scope(problem->graph, problem->sources, options.scheme, xor_codes().max_signals(*problem));
    const double multisets = estimate_search(problem->graph, scope).multisets;
    total += multisets;
    largest = std::max(largest, multisets);
  }
  const double room = static_cast<double>(max_memory) / 2 / kBytesPerListed;
  if (largest <= room && (total <= kMaxListed || options.exact || options.time_limit)) return;
  throw InputError(
      fmt::format("`Options::approach = Approach::kTwoStep` would list {:.0f} groups, {:.0f} of them for one "
                  "destination; the limits are {:.0f} in all without `Options::exact`, and {:.0f} for one "
                  "under this `Options::memory_limit`",
                  total, largest, kMaxListed, room));
}

}  // namespace hitless::engine
