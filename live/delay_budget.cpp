#include "live/delay_budget.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "live/tree_designs.h"
#include "model/delays.h"
#include "model/limits.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::live {
namespace {

bool is_within(double delay, double limit) {
  constexpr double kRounding = 1e-10;
  return delay <= limit * (1 + kRounding);
}

std::vector<double> delays_in(const Network& network, const Design& design) {
  if (!design.tree) return slowest_lengths(network, design.group);
  const TreeDelays tree(network, *design.tree);
  std::vector<double> delays(tree.ends.size());
  for (std::size_t signal = 0; signal < delays.size(); ++signal)
    delays[signal] = tree.ends[signal ^ 1U].waits;
  return delays;
}

}  // namespace

DelayBudget::DelayBudget(const Network& network, const Limits& limits, const BridgeForest& forest)
    : network_(network), limits_(limits), forest_(forest), longest_(network, limits) {}

double DelayBudget::longest(Ends leg) const {
  const double own = longest_.between(leg.first, leg.second);
  const auto share = shares_.find(leg);
  return share == shares_.end() ? own : std::min(own, share->second);
}

void DelayBudget::share(std::span<const Demand> demands, std::span<const Copies> running,
                        const std::function<double(const Demand&)>& least) {
  std::map<Ends, double> delays;
  for (const Copies& copies : running) {
    const std::vector<double> own = delays_in(network_, *copies.design);
    for (int signal = 0; signal < std::ssize(own); ++signal) {
      double& delay = delays[{copies.design->group.sources[signal], signal_end(*copies.design, signal)}];
      delay = std::max(delay, own[signal]);
    }
  }
  shares_.clear();
  for (const Demand& demand : demands) {
    const double limit = longest_.between(demand.source, demand.destination);
    if (demand.units == 0 || limit == pricing::kInfinity) continue;
    const Itinerary itinerary = forest_.itinerary(demand);
    double total = 0;
    for (const BridgeLoad& load : itinerary.bridges) total += network_.spans[load.span].length;
    for (const Demand& leg : itinerary.legs) {
      const auto [entry, is_new] = delays.try_emplace({leg.source, leg.destination}, 0);
      if (is_new && !itinerary.bridges.empty()) entry->second = least(leg);
      total += entry->second;
    }
    if (!is_within(total, limit)) throw error({demand.source, demand.destination}, limit, total);
    if (itinerary.bridges.empty()) continue;
    for (const Demand& leg : itinerary.legs) {
      const Ends ends{leg.source, leg.destination};
      const double own = delays[ends] + (limit - total) / static_cast<double>(itinerary.legs.size());
      shares_.insert_or_assign(ends, std::min(own, longest(ends)));
    }
  }
}

bool DelayBudget::allows(const Design& design) const {
  if (!limits_.has_delays()) return true;
  const std::vector<double> delays = delays_in(network_, design);
  for (int signal = 0; signal < std::ssize(delays); ++signal) {
    if (!is_within(delays[signal], longest({design.group.sources[signal], signal_end(design, signal)})))
      return false;
  }
  return true;
}

double DelayBudget::slowest(const Design& design) const {
  return std::ranges::max(delays_in(network_, design));
}

DelayError DelayBudget::error_for(const Demand& leg, double delay) const {
  const Ends ends{leg.source, leg.destination};
  const Ends back{leg.destination, leg.source};
  // A two-way connection must also meet the limit of the way back.
  const Ends late = is_within(delay, longest(ends)) && !is_within(delay, longest(back)) ? back : ends;
  return error(late, longest(late), delay);
}

DelayError DelayBudget::error(Ends ends, double limit, double delay) const {
  const double per_ms = length_for(limits_, 1);
  const LateDemand late{ends.first, ends.second, limit / per_ms, delay / per_ms, /*is_proved=*/false};
  return {fmt::format(R"(the best routes found from "{}" to "{}" take {:.4g} ms, and the limit is {:.4g} ms)",
                      network_.name_of(late.source), network_.name_of(late.destination), late.best_ms,
                      late.limit_ms),
          {late}};
}

}  // namespace hitless::live
