#include "cli/uneven_traffic.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "cli/console.h"
#include "hitless/planning.h"
#include "io/text.h"
#include "model/legs.h"

namespace hitless::cli {

UnevenTraffic uneven_traffic(const Network& network, double pair_cost, Options options,
                             std::optional<double> time_limit, double spent) {
  std::map<std::pair<NodeId, NodeId>, Units> excess;
  for (const Demand& leg : split_at_bridges(network).demands)
    excess[std::minmax(leg.source, leg.destination)] += leg.source < leg.destination ? leg.units : -leg.units;
  UnevenTraffic uneven{.one_way_cost = pair_cost, .two_way_cost = pair_cost};
  Network added = network;
  // Where what is paid does not add up by demand, the whole traffic is planned again.
  const bool adds_up = !options.limits.couples();
  if (adds_up) added.demands.clear();
  for (const auto& [ends, units] : excess) {
    if (units == 0) continue;
    // 1+1 costs the same either way, so alone it takes the direction that has been routed before.
    added.demands.push_back((units > 0) == adds_up ? Demand{ends.first, ends.second, std::abs(units)}
                                                   : Demand{ends.second, ends.first, std::abs(units)});
    ++uneven.pairs;
    uneven.units += std::abs(units);
  }
  if (uneven.pairs > 0) {
    if (time_limit) options.deadline = after(*time_limit - spent);
    uneven.two_way_cost = (adds_up ? pair_cost : 0) + plan_network(std::move(added), options).total.pair_cost;
  }
  return uneven;
}

void UnevenTraffic::warn() const {
  if (pairs == 0) return;
  tell("warning",
       fmt::format(
           "the traffic is uneven, so cpp rounds {} up to the larger direction, which adds {}; two-way 1+1 "
           "would cost {}, but the saving is over 1+1 for the traffic as given, at {}, and may be small or "
           "negative",
           counted(pairs, "pair"), counted(units, "unit"), rounded(two_way_cost), rounded(one_way_cost)));
}

void UnevenTraffic::write(io::JsonWriter& out) const {
  out.key("rounded_up").begin_object().field("pairs", pairs).field("units", units);
  out.field("two_way_aps_cost", two_way_cost).end();
}

}  // namespace hitless::cli
