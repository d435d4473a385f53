#include "pricing/delay/delays.h"

#include <algorithm>

#include "model/delays.h"

namespace hitless::pricing {
namespace {

// The stream must lie in the graph.
ArcList arcs_along(const DestinationGraph& graph, const Stream& stream) {
  ArcList arcs;
  Vertex at = graph.vertex(stream.from);
  for (const SpanId span : stream.spans) {
    const auto exits = graph.exits(at);
    const auto exit = std::ranges::find(
        exits, span, [&](const DestinationGraph::Exit& e) { return graph.span(edge_of(e.arc)); });
    arcs.push_back(exit->arc);
    at = exit->head;
  }
  return arcs;
}

double delay_along(const DestinationGraph& graph, const Stream& stream) {
  double delay = 0;
  for (const Arc arc : arcs_along(graph, stream)) delay += graph.delay(arc);
  return delay;
}

}  // namespace

std::vector<double> signal_delays(const DestinationGraph& graph, const Group& group) {
  return slowest_lengths(group, [&](const Stream& stream) { return delay_along(graph, stream); });
}

std::vector<Arc> slowest_route(const DestinationGraph& graph, const Group& group, int signal) {
  std::vector<double> through(group.streams.size(), 0);
  std::vector<int> next(group.streams.size(), -1);
  int first = -1;
  for (int i = static_cast<int>(group.streams.size()) - 1; i >= 0; --i) {
    const Stream& stream = group.streams[i];
    through[i] = delay_along(graph, stream) + (next[i] < 0 ? 0 : through[next[i]]);
    const auto offer = [&](int& known) { known = known < 0 || through[i] > through[known] ? i : known; };
    for (const int input : stream.merges) offer(next[input]);
    if (std::ranges::count(stream.signals, signal) > 0) offer(first);
  }
  std::vector<Arc> route;
  for (int i = first; i >= 0; i = next[i]) {
    const ArcList arcs = arcs_along(graph, group.streams[i]);
    route.insert(route.end(), arcs.begin(), arcs.end());
  }
  return route;
}

bool meets_limits(const DestinationGraph& graph, const PerVertex<double>& longest, const Group& group) {
  if (longest.empty()) return true;
  const std::vector<double> delays = signal_delays(graph, group);
  for (std::size_t i = 0; i < delays.size(); ++i) {
    if (!is_in_time(delays[i], longest[graph.vertex(group.sources[i])])) return false;
  }
  return true;
}

}  // namespace hitless::pricing
