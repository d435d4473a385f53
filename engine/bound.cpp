#include "engine/bound.h"

#include <algorithm>
#include <chrono>

#include <oneapi/tbb/task_arena.h>

#include "engine/standing.h"
#include "model/errors.h"
#include "pricing/cuts/cut_bound.h"
#include "pricing/parallel.h"

namespace hitless::engine {

NetworkBound bound_network(const Network& network, std::optional<int> max_cut, const Options& options,
                           Work work) {
  options.validate();
  network.validate();
  if (max_cut && *max_cut < 2) throw InputError("--max-cut must be at least 2");
  const Interruption interruption = options.interruption();
  const Legs legs = split_at_bridges(network);
  const pricing::Incidence incidence = pricing::protectable_spans(network, legs.is_bridge);
  const std::vector<std::span<const Demand>> runs = legs.by_destination();
  NetworkBound result{std::vector<NetworkBound::Part>(runs.size()), bridge_cost(network, legs.bridges)};
  tbb::task_arena(options.threads > 0 ? options.threads : tbb::task_arena::automatic).execute([&] {
    pricing::for_each_index(runs.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      const Instance instance(network, incidence, runs[i], Scheme::kSdc, std::nullopt);
      Budget budget(work / std::ssize(runs), interruption);
      const pricing::CutBound found =
          max_cut ? narrow_cut_bound(instance.basin, instance.traffic, *max_cut, budget)
                  : cut_bound(instance.basin, instance.traffic, instance.pairs, std::nullopt,
                              pricing::kInfinity, budget);
      const double value = std::max(found.value, max_cut ? 0 : instance.working_cost);
      result.destinations[i] = {runs[i].front().destination, instance.working_cost, value,
                                std::chrono::duration<double>(Clock::now() - start).count(), found.exact};
    });
  });
  result.working_cost = result.lower_bound = result.bridge_cost;
  for (const NetworkBound::Part& part : result.destinations) {
    result.working_cost += part.working_cost;
    result.lower_bound += part.lower_bound;
  }
  return result;
}

}  // namespace hitless::engine
