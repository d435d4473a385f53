#include "engine/finish.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include <fmt/core.h>

#include "model/own_limits.h"
#include "model/parallel.h"
#include "model/work.h"
#include "pricing/xor/xor_column.h"

namespace hitless::engine {

Network as_planned(Network network, const Options& options) {
  check_network_has(network, options.limits);
  const IdVector<SpanId, SpanDetails> given = std::exchange(network.span_details, {});
  for (const SpanId id : network.spans.ids()) {
    SpanDetails details = given.contains(id) ? given[id] : SpanDetails();
    if (options.prices && !details.price)
      throw InputError(fmt::format("`Options::prices` is asked for, but span {} has no price", index(id)));
    if (!options.prices) details.price.reset();
    network.set_details(id, std::move(details));
  }
  return network;
}

Options with_limit_as_deadline(Options options) {
  options.validate();
  if (!options.time_limit || options.exact) return options;
  options.deadline =
      std::min(after(*options.time_limit), options.deadline.value_or(Clock::time_point::max()));
  options.time_limit.reset();
  return options;
}

Work finish_work(const DestinationProblem& problem) {
  Work hops = 0;
  for (const auto& [pair, count] : problem.pair_solution()) {
    const pricing::XorGroup* group = xor_group_of(*pair);
    hops += group != nullptr ? std::ssize(group->hops) : std::ssize(pair->link_loads());
  }
  return work::kFinishHop * hops + work::kFinishSpan * problem.graph.edge_count();
}

Work finish_work(std::span<const DestinationProblem* const> problems) {
  Work sum = 0;
  for (const DestinationProblem* problem : problems) sum += finish_work(*problem);
  return sum;
}

Clock::duration finish_time(Work work) {
  constexpr int kMaxSpeedup = 3;  // They all go into one file.
  return std::chrono::nanoseconds(work / std::min(kMaxSpeedup, tbb::this_task_arena::max_concurrency()));
}

}  // namespace hitless::engine
