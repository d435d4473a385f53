#include "live/delay_budget.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "live/tree_designs.h"
#include "model/limits.h"
#include "model/tree_delays.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::live {
namespace {

bool is_within(double delay, double limit) {
  constexpr double kRounding = 1e-10;
  return delay <= limit * (1 + kRounding);
}

std::vector<double> delays_in(const Network& network, const Design& design) {
  std::vector<double> delays(design.group.sources.size());
  if (design.tree) {
    const TreeDelays tree(network, *design.tree);
    for (std::size_t signal = 0; signal < delays.size(); ++signal) delays[signal] = tree.ends[signal ^ 1].waits;
    return delays;
  }
  const std::vector<Stream>& streams = design.group.streams;
  std::vector<double> onward(streams.size());  // From the end of each stream.
  for (std::size_t i = streams.size(); i-- > 0;) {
    const double delay = onward[i] + length_of(network, streams[i].spans);
    for (const int input : streams[i].merges) onward[input] = std::max(onward[input], delay);
    for (const int signal : streams[i].signals) delays[signal] = std::max(delays[signal], delay);
  }
  return delays;
}

template <class Key>
void lower_to(std::map<Key, double>& values, const Key& key, double value) {
  double& held = values.try_emplace(key, value).first->second;
  held = std::min(held, value);
}

}  // namespace

DelayBudget::DelayBudget(const Plan& base_plan, const BridgeForest& forest)
    : base_plan_(base_plan), forest_(forest) {
  if (!base_plan.limits.demand_delays) return;
  for (const auto& [source, destination, ms] : base_plan.network.delay_limits)
    lower_to(limits_, {source, destination}, length_for(base_plan.limits, ms));
}

double DelayBudget::limit_of(Ends demand) const {
  const double all = length_for(base_plan_.limits, base_plan_.limits.max_delay_ms.value_or(pricing::kInfinity));
  const auto own = limits_.find(demand);
  return own == limits_.end() ? all : std::min(all, own->second);
}

double DelayBudget::longest(Ends leg) const {
  const auto share = shares_.find(leg);
  return share == shares_.end() ? limit_of(leg) : std::min(limit_of(leg), share->second);
}

void DelayBudget::share(std::span<const Demand> demands, std::span<const Copies> running,
                        const std::function<double(const Demand&)>& least) {
  const Network& network = base_plan_.network;
  std::map<Ends, double> delays;
  for (const Copies& copies : running) {
    const std::vector<double> own = delays_in(network, *copies.design);
    for (int signal = 0; signal < std::ssize(own); ++signal) {
      double& delay = delays[{copies.design->group.sources[signal], signal_end(*copies.design, signal)}];
      delay = std::max(delay, own[signal]);
    }
  }
  shares_.clear();
  for (const Demand& demand : demands) {
    const double limit = limit_of({demand.source, demand.destination});
    if (demand.units == 0 || limit == pricing::kInfinity) continue;
    const Itinerary itinerary = forest_.itinerary(demand);
    double total = 0;
    for (const BridgeLoad& load : itinerary.bridges) total += network.spans[load.span].length;
    for (const Demand& leg : itinerary.legs) {
      const auto [entry, is_new] = delays.try_emplace({leg.source, leg.destination}, 0);
      if (is_new && !itinerary.bridges.empty()) entry->second = least(leg);
      total += entry->second;
    }
    if (!is_within(total, limit)) throw error({demand.source, demand.destination}, limit, total);
    if (itinerary.bridges.empty()) continue;
    for (const Demand& leg : itinerary.legs) {
      const Ends ends{leg.source, leg.destination};
      lower_to(shares_, ends, delays[ends] + (limit - total) / static_cast<double>(itinerary.legs.size()));
    }
  }
}

bool DelayBudget::allows(const Design& design) const {
  if (!base_plan_.limits.has_delays()) return true;
  const std::vector<double> delays = delays_in(base_plan_.network, design);
  for (int signal = 0; signal < std::ssize(delays); ++signal) {
    if (!is_within(delays[signal], longest({design.group.sources[signal], signal_end(design, signal)})))
      return false;
  }
  return true;
}

double DelayBudget::slowest(const Design& design) const {
  return std::ranges::max(delays_in(base_plan_.network, design));
}

DelayError DelayBudget::error_for(const Demand& leg, double delay) const {
  const Ends ends{leg.source, leg.destination};
  const Ends back{leg.destination, leg.source};
  // A two-way connection must also meet the limit of the way back.
  const Ends late = is_within(delay, longest(ends)) && !is_within(delay, longest(back)) ? back : ends;
  return error(late, longest(late), delay);
}

DelayError DelayBudget::error(Ends ends, double limit, double delay) const {
  const double per_ms = length_for(base_plan_.limits, 1);
  const LateDemand late{ends.first, ends.second, limit / per_ms, delay / per_ms, /*is_proved=*/false};
  return {fmt::format(R"(the best routes found from "{}" to "{}" take {:.4g} ms, and the limit is {:.4g} ms)",
                      base_plan_.network.name_of(late.source), base_plan_.network.name_of(late.destination),
                      late.best_ms, late.limit_ms),
          {late}};
}

}  // namespace hitless::live
