#include "pricing/column.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace hitless::pricing {

std::size_t SourcesHash::operator()(const Sources& sources) const {
  std::uint64_t hash = 0;
  for (const Vertex source : sources) hash = (hash + index(source)) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 32U);
}

Sources with(Sources sources, Vertex added) {
  sources.insert(std::upper_bound(sources.begin(), sources.end(), added), added);
  return sources;
}

boost::container::small_vector<Arc, 128> paid_arcs(const std::vector<Hop>& hops) {
  boost::container::small_vector<std::uint64_t, 128> uses;
  for (const Hop& hop : hops) uses.push_back(std::uint64_t{1U * hop.subgroup} << 32U | 1U * index(hop.arc));
  std::sort(uses.begin(), uses.end());
  uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
  boost::container::small_vector<Arc, 128> arcs;
  for (const std::uint64_t use : uses) arcs.push_back(Arc{static_cast<std::int32_t>(use)});
  return arcs;
}

double cost_of(const Basin& basin, const std::vector<Hop>& hops) {
  double cost = 0;
  for (const Arc arc : paid_arcs(hops)) cost += basin.length(arc);
  return cost;
}

Column with_signal(const Basin& basin, const Column& column, Vertex source, const std::vector<Hop>& hops) {
  Column grown{with(column.sources, source), 0, column.hops};
  const auto signal = static_cast<int>(
      std::upper_bound(column.sources.begin(), column.sources.end(), source) - column.sources.begin());
  for (Hop& hop : grown.hops) hop.signal += hop.signal >= signal ? 1 : 0;
  for (const Hop& hop : hops) grown.hops.push_back({hop.arc, signal, hop.subgroup});
  grown.cost = cost_of(basin, grown.hops);
  return grown;
}

Column without_signal(const Basin& basin, const Column& column, int signal) {
  Column rest{column.sources, 0, {}, column.systematic};
  rest.sources.erase(rest.sources.begin() + signal);
  rest.hops.reserve(column.hops.size());
  for (const Hop& hop : column.hops) {
    if (hop.signal != signal)
      rest.hops.push_back({hop.arc, hop.signal - (hop.signal > signal ? 1 : 0), hop.subgroup});
  }
  rest.cost = cost_of(basin, rest.hops);
  return rest;
}

}  // namespace hitless::pricing
