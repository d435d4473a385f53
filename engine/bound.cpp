#include "engine/bound.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "engine/call.h"
#include "engine/parcel.h"
#include "engine/partition.h"
#include "engine/standing.h"
#include "hitless/errors.h"
#include "pricing/cuts/cut_bound.h"
#include "pricing/parallel.h"

namespace hitless {
namespace engine {
namespace {

NetworkBound::Part bound_destination(const Instance& instance, std::optional<int> max_cut, Budget budget) {
  const Clock::time_point start = Clock::now();
  const pricing::CutBound found = max_cut
                                      ? narrow_cut_bound(instance.basin, instance.traffic, *max_cut, budget)
                                      : cut_bound(instance.basin, instance.traffic, Standing(instance).placed,
                                                  std::nullopt, pricing::kInfinity, budget);
  return {instance.basin.node(pricing::kDestination), instance.working_cost,
          std::max(found.value, max_cut ? 0 : instance.working_cost),
          std::chrono::duration<double>(Clock::now() - start).count(), found.exact};
}

}  // namespace

NetworkBound bound_within(const Network& network, std::optional<int> max_cut, const Options& options,
                          Work work) {
  options.validate();
  network.validate();
  if (max_cut && *max_cut < 2) throw InputError("--max-cut must be at least 2");
  const Call call(options);
  const Partition partition(network);
  const std::size_t count = partition.runs.size();
  NetworkBound result{std::vector<NetworkBound::Part>(count), bridge_cost(network, partition.legs.bridges)};
  std::vector<std::size_t> claimed(count);
  arena_for(options).execute([&] {
    pricing::for_each_index(count, 1, [&](std::size_t turn) {
      const std::size_t i = claimed[turn] = options.team != nullptr ? options.team->claim() : turn;
      if (i >= count) return;
      result.destinations[i] =
          bound_destination({network, partition.incidence, partition.runs[i], Scheme::kSdc, std::nullopt},
                            max_cut, Budget(work / std::ssize(claimed), call.interruption()));
    });
  });
  if (options.team != nullptr) {
    std::erase_if(claimed, [&](std::size_t i) { return i >= count; });
    share_results(*options.team, std::move(claimed), count, [&](Parcel& parcel, std::size_t i) {
      NetworkBound::Part& part = result.destinations[i];
      parcel.carry(part.node, part.working_cost, part.lower_bound, part.seconds, part.exact);
    });
  }
  result.working_cost = result.lower_bound = result.bridge_cost;
  for (const NetworkBound::Part& part : result.destinations) {
    result.working_cost += part.working_cost;
    result.lower_bound += part.lower_bound;
  }
  return result;
}

}  // namespace engine

NetworkBound bound_network(const Network& network, std::optional<int> max_cut, const Options& options) {
  return engine::bound_within(network, max_cut, options, kUnlimited);
}

}  // namespace hitless
