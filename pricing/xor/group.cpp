#include "pricing/xor/group.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace hitless::pricing {

Sources with(Sources sources, Vertex added) {
  sources.insert(std::upper_bound(sources.begin(), sources.end(), added), added);
  return sources;
}

ArcList paid_arcs(const std::vector<Hop>& hops) {
  boost::container::small_vector<std::uint64_t, 128> uses;
  for (const Hop& hop : hops) uses.push_back(std::uint64_t{1U * hop.subgroup} << 32U | 1U * index(hop.arc));
  std::sort(uses.begin(), uses.end());
  uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
  ArcList arcs;
  for (const std::uint64_t use : uses) arcs.push_back(Arc{static_cast<std::int32_t>(use)});
  return arcs;
}

double cost_of(const DestinationGraph& graph, const std::vector<Hop>& hops) {
  double cost = 0;
  for (const Arc arc : paid_arcs(hops)) cost += graph.length(arc);
  return cost;
}

XorGroup with_signal(const DestinationGraph& graph, const XorGroup& group, Vertex source,
                     const std::vector<Hop>& hops) {
  XorGroup grown{with(group.sources, source), 0, group.hops};
  const auto signal = static_cast<int>(std::upper_bound(group.sources.begin(), group.sources.end(), source) -
                                       group.sources.begin());
  for (Hop& hop : grown.hops) hop.signal += hop.signal >= signal ? 1 : 0;
  for (const Hop& hop : hops) grown.hops.push_back({hop.arc, signal, hop.subgroup});
  grown.cost = cost_of(graph, grown.hops);
  return grown;
}

XorGroup without_signal(const DestinationGraph& graph, const XorGroup& group, int signal) {
  XorGroup rest{group.sources, 0, {}, group.systematic};
  rest.sources.erase(rest.sources.begin() + signal);
  rest.hops.reserve(group.hops.size());
  for (const Hop& hop : group.hops) {
    if (hop.signal != signal)
      rest.hops.push_back({hop.arc, hop.signal - (hop.signal > signal ? 1 : 0), hop.subgroup});
  }
  rest.cost = cost_of(graph, rest.hops);
  return rest;
}

}  // namespace hitless::pricing
