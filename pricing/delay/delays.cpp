#include "pricing/delay/delays.h"

#include <algorithm>

#include "model/delays.h"

namespace hitless::pricing {

std::vector<double> signal_delays(const DestinationGraph& graph, const Group& group) {
  return slowest_lengths(group, [&](const Stream& stream) {
    double delay = 0;
    Vertex at = graph.vertex(stream.from);
    for (const SpanId span : stream.spans) {
      const auto exits = graph.exits(at);
      const auto exit = std::ranges::find(
          exits, span, [&](const DestinationGraph::Exit& e) { return graph.span(edge_of(e.arc)); });
      if (exit == exits.end()) return kInfinity;
      delay += graph.delay(exit->arc);
      at = exit->head;
    }
    return delay;
  });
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
