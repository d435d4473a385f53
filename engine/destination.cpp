#include "engine/destination.h"

#include <string>
#include <utility>

#include "engine/single_block.h"
#include "pricing/streams.h"

namespace hitless::engine {

Destination::Destination(const Network& network, const pricing::Incidence& incidence,
                         std::span<const Demand> legs, const Options& options)
    : instance(network, incidence, legs, options.scheme, options.max_group), standing(instance) {
  if (instance.stages.empty()) return;
  const std::string& name = network.name_of(legs.front().destination);
  if (options.approach == Approach::kSingleBlock) check_single_block(instance, name);
  if (options.approach == Approach::kTwoStep) instance.stages = {instance.stages.back()};
}

void Destination::set_traffic(const Traffic& traffic) {
  const double old_pairs = instance.pair_cost;
  instance.set_traffic(traffic);
  std::vector<pricing::Column> columns = std::move(standing.columns);
  if (!workspace && standing.cost < old_pairs) {
    for (auto& [column, count] : standing.placed) columns.push_back(std::move(column));
  }
  standing = Standing(instance);
  standing.columns = std::move(columns);
  if (workspace) workspace->master.set_traffic(traffic);
}

void Destination::start_again(Scheme scheme, const DestinationPlan* plan) {
  workspace.reset();
  stages.clear();
  instance.set_scheme(scheme);
  if (!instance.stages.empty()) instance.stages = {instance.stages.back()};
  standing = Standing(instance);
  if (plan == nullptr) return;
  standing.must_beat(plan->cost);
  for (const Group& group : plan->groups) {
    if (std::optional<pricing::Column> column = to_column(instance.basin, group))
      standing.columns.push_back(std::move(*column));
  }
}

}  // namespace hitless::engine
