#include "engine/covering.h"

#include <algorithm>
#include <optional>

#include "pricing/streams.h"

namespace hitless::engine {

using pricing::Vertex;

double Placement::cost(const Pool& pool) const {
  double total = 0;
  for (const auto& [group, count] : counts) total += static_cast<double>(count) * pool[group].cost;
  return total;
}

Rows::Rows(const pricing::Scope& scope) : rows_(scope.most_from.size(), lp::RowId{-1}) {
  for (const Vertex v : rows_.ids()) {
    if (scope.most_from[v] == 0) continue;
    rows_[v] = lp::RowId{static_cast<int>(sources_.size())};
    sources_.push_back(v);
  }
}

std::vector<lp::Entry> Rows::entries(const pricing::Sources& sources) const {
  std::vector<lp::Entry> entries;
  entries.reserve(sources.size());
  for (const Vertex source : sources) {
    if (entries.empty() || entries.back().row != rows_[source]) entries.push_back({rows_[source], 0});
    ++entries.back().value;
  }
  return entries;
}

pricing::Scope scope_within(pricing::Scope scope, const Traffic& traffic) {
  for (const Vertex v : traffic.ids())
    scope.most_from[v] = static_cast<int>(std::min<Units>(scope.most_from[v], traffic[v]));
  return scope;
}

std::vector<Ranked> rank_groups(const Pool& pool, const pricing::Query& query, double most) {
  std::vector<Ranked> ranked;
  for (const GroupId group : pool.ids()) {
    const double reduced_cost = query.reduced_cost(pool[group]);
    if (reduced_cost < most && !pool.is_replaced(group) && query.scope.allows(pool[group].sources))
      ranked.push_back({reduced_cost, group});
  }
  std::sort(ranked.begin(), ranked.end());
  return ranked;
}

namespace {

using Shrunk = std::pair<GroupId, pricing::Column>;

// The placed group that saves most by losing a signal from this source, and what is left of it.
std::optional<Shrunk> best_to_shrink(const Placement& placement, Vertex source, const pricing::Basin& basin,
                                     const Pool& pool) {
  std::optional<Shrunk> best;
  for (const auto& [group, count] : placement.counts) {
    const pricing::Sources& sources = pool[group].sources;
    const auto signal = std::find(sources.begin(), sources.end(), source);
    if (signal == sources.end()) continue;
    pricing::Column smaller = without_signal(basin, pool[group], static_cast<int>(signal - sources.begin()));
    if (!smaller.systematic && !is_realisable(basin, smaller)) continue;
    if (!best || pool[group].cost - smaller.cost > pool[best->first].cost - best->second.cost)
      best = {group, std::move(smaller)};
  }
  return best;
}

}  // namespace

void shed_surplus(Placement& placement, const Traffic& traffic, const pricing::Basin& basin, Pool& pool) {
  Traffic carried(traffic.size(), 0);
  for (const auto& [group, count] : placement.counts) {
    for (const Vertex source : pool[group].sources) carried[source] += count;
  }
  for (const Vertex source : traffic.ids()) {
    while (carried[source] > traffic[source]) {
      std::optional<Shrunk> best = best_to_shrink(placement, source, basin, pool);
      if (!best) break;
      auto& [chosen, rest] = *best;
      const Units moved = std::min(placement.counts[chosen], carried[source] - traffic[source]);
      carried[source] -= moved;
      if ((placement.counts[chosen] -= moved) == 0) placement.counts.erase(chosen);
      if (!rest.sources.empty()) placement.counts[pool.add(std::move(rest))] += moved;
    }
  }
}

}  // namespace hitless::engine
