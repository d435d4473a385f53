#include "tests/support/brute_force_limits.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "model/delays.h"
#include "model/limits.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

using LinkList = std::vector<Link>;
using LinkCounts = std::vector<int>;  // Twice the span, and 1 more from its end b.

class EveryChoice {
 public:
  EveryChoice(const Network& network, const Limits& limits, bool codes)
      : network_(network), limits_(limits), codes_(codes) {
    for (const Demand& demand : network.demands) {
      units_.insert(units_.end(), demand.units, demand);
      double ms = limits.max_delay_ms.value_or(kNever);
      for (const DelayLimit& own : network.delay_limits) {
        if (limits.demand_delays && own.source == demand.source && own.destination == demand.destination)
          ms = std::min(ms, own.max_delay_ms);
      }
      std::vector<LinkList> routes;
      for (const std::vector<SpanId>& spans : simple_routes(network, demand.source, demand.destination)) {
        if (length_of(network, spans) > length_for(limits, ms) * (1 + 1e-9)) continue;
        LinkList& links = routes.emplace_back();
        NodeId at = demand.source;
        for (const SpanId id : spans) links.push_back({id, std::exchange(at, network.spans[id].far_end(at))});
      }
      routes_.insert(routes_.end(), demand.units, routes);
    }
  }

  LimitedOptimum run() {
    LimitedOptimum best{kNever, kNever};
    for (const LinkCounts& counts : loads_of((1U << units_.size()) - 1)) {
      LinkLoads loads(network_.spans.size());
      for (int link = 0; link < std::ssize(counts); ++link)
        loads[SpanId{link / 2}].at(link % 2) = counts[link];
      double lacking = 0;
      for (const Shortfall::Addition& addition : overloads(network_, limits_, loads))
        lacking += static_cast<double>(addition.units);
      best.lacking = std::min(best.lacking, lacking);
      if (lacking == 0) best.cost = std::min(best.cost, paid_cost(network_, limits_, loads));
    }
    return best;
  }

 private:
  static constexpr double kNever = std::numeric_limits<double>::infinity();

  // Adds the loads of these runs of links, unless two share a span.
  void offer(std::initializer_list<std::span<const Link>> runs, std::set<LinkCounts>& groups) const {
    LinkCounts counts(2 * network_.spans.size());
    for (const std::span<const Link> run : runs) {
      for (const auto& [span, from] : run) {
        if (counts[2 * index(span)] + counts[2 * index(span) + 1] > 0) return;
        ++counts[2 * index(span) + (from == network_.spans[span].a ? 0 : 1)];
      }
    }
    groups.insert(counts);
  }

  [[nodiscard]] std::set<LinkCounts> groups_of(std::size_t first, std::size_t second) const {
    std::set<LinkCounts> groups;
    for (const LinkList& primary : routes_[first]) {
      for (const LinkList& parity : routes_[first]) {
        if (first == second) {
          offer({primary, parity}, groups);
          continue;
        }
        for (const LinkList& joining : routes_[second]) {
          const auto shared =
              std::mismatch(parity.rbegin(), parity.rend(), joining.rbegin(), joining.rend()).first -
              parity.rbegin();
          for (const LinkList& other : routes_[second])
            offer({primary, parity, other, std::span(joining).first(joining.size() - shared)}, groups);
        }
      }
    }
    return groups;
  }

  // Every load with which this set of units can be protected.
  const std::set<LinkCounts>& loads_of(unsigned set) {
    if (const auto found = known_.find(set); found != known_.end()) return found->second;
    std::set<LinkCounts> all;
    if (set == 0) all.insert(LinkCounts(2 * network_.spans.size()));
    const std::size_t first = std::countr_zero(set);
    for (std::size_t second = first; second < units_.size(); ++second) {
      if ((set >> second & 1U) == 0 ||
          (second != first && !(codes_ && units_[second].destination == units_[first].destination)))
        continue;
      for (const LinkCounts& group : groups_of(first, second)) {
        for (LinkCounts sum : loads_of(set & ~(1U << first | 1U << second))) {
          std::ranges::transform(sum, group, sum.begin(), std::plus<>());
          all.insert(sum);
        }
      }
    }
    return known_[set] = std::move(all);
  }

  const Network& network_;
  const Limits& limits_;
  bool codes_;
  std::vector<Demand> units_;
  std::vector<std::vector<LinkList>> routes_;  // By unit.
  std::map<unsigned, std::set<LinkCounts>> known_;
};

}  // namespace

LimitedOptimum limited_optimum(const Network& network, const Limits& limits, bool codes) {
  return EveryChoice(network, limits, codes).run();
}

}  // namespace hitless::test
