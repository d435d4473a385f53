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

NetworkBound::Part bound_destination(const Instance& instance, std::optional<int> max_cut, Budget budget) {
  const Clock::time_point start = Clock::now();
  if (budget.exhausted())
    return {instance.basin.node(pricing::kDestination), instance.working_cost,
            max_cut ? 0 : instance.working_cost};
  const pricing::CutBound found = max_cut
                                      ? narrow_cut_bound(instance.basin, instance.traffic, *max_cut, budget)
                                      : cut_bound(instance.basin, instance.traffic, Standing(instance).placed,
                                                  std::nullopt, pricing::kInfinity, budget);
  return {instance.basin.node(pricing::kDestination), instance.working_cost,
          std::max(found.value, max_cut ? 0 : instance.working_cost),
          std::chrono::duration<double>(Clock::now() - start).count(), found.exact};
}

std::vector<NetworkBound::Part> bound_destinations(
    std::size_t count, Team* team, const std::function<NetworkBound::Part(std::size_t)>& bound) {
  std::vector<NetworkBound::Part> parts(count);
  std::vector<std::size_t> claimed(count);
  pricing::for_each_index(count, 1, [&](std::size_t turn) {
    const std::size_t i = claimed[turn] = team != nullptr ? team->claim() : turn;
    if (i < count) parts[i] = bound(i);
  });
  if (team == nullptr) return parts;
  std::erase_if(claimed, [&](std::size_t i) { return i >= count; });
  share_results(*team, std::move(claimed), count, [&](Parcel& parcel, std::size_t i) {
    parcel.carry(parts[i].node, parts[i].working_cost, parts[i].lower_bound, parts[i].seconds,
                 parts[i].exact);
  });
  return parts;
}

}  // namespace engine

NetworkBound bound_network(const Network& network, std::optional<int> max_cut, const Options& options) {
  options.validate();
  network.validate();
  if (max_cut && *max_cut < 2) throw InputError("--max-cut must be at least 2");
  const engine::Call call(options);
  const engine::Partition partition(network);
  NetworkBound result{{}, bridge_cost(network, partition.legs.bridges)};
  engine::arena_for(options).execute([&] {
    result.destinations = engine::bound_destinations(partition.runs.size(), options.team, [&](std::size_t i) {
      return engine::bound_destination(
          {network, partition.incidence, partition.runs[i], Scheme::kSdc, std::nullopt}, max_cut,
          Budget(kUnlimited, call.interruption()));
    });
  });
  result.working_cost = result.lower_bound = result.bridge_cost;
  for (const NetworkBound::Part& part : result.destinations) {
    result.working_cost += part.working_cost;
    result.lower_bound += part.lower_bound;
  }
  return result;
}

}  // namespace hitless
