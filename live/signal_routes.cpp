#include "live/signal_routes.h"

#include <algorithm>
#include <utility>

namespace hitless::live {
namespace {

using Spans = std::vector<SpanId>;

// Extends the way, which has come to `at`, until it ends at `goal`.
bool walk_tree(const Network& network, const Spans& tree, NodeId at, NodeId goal, Spans& way) {
  if (at == goal) return true;
  for (const SpanId id : tree) {
    const Span& span = network.spans[id];
    if ((span.a != at && span.b != at) || (!way.empty() && way.back() == id)) continue;
    way.push_back(id);
    if (walk_tree(network, tree, span.a == at ? span.b : span.a, goal, way)) return true;
    way.pop_back();
  }
  return false;
}

// Where copies of a signal meet again, only the one of fewest spans is followed, which bounds the list.
std::vector<Spans> ways_through(const Group& group, int signal) {
  std::vector<Spans> ways(group.streams.size());  // To the end of each stream; empty if there is none.
  std::vector<bool> is_merged(ways.size());
  for (std::size_t i = 0; i < ways.size(); ++i) {
    const Stream& stream = group.streams[i];
    const bool starts = std::ranges::count(stream.signals, signal) > 0;
    for (const int input : stream.merges) {
      is_merged[input] = true;
      const Spans& offered = ways[input];
      if (!starts && !offered.empty() && (ways[i].empty() || offered.size() < ways[i].size()))
        ways[i] = offered;
    }
    if (starts || !ways[i].empty()) ways[i].insert(ways[i].end(), stream.spans.begin(), stream.spans.end());
  }
  std::vector<Spans> whole;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    if (!is_merged[i] && !ways[i].empty()) whole.push_back(std::move(ways[i]));
  }
  std::ranges::sort(whole);
  return whole;
}

}  // namespace

std::vector<std::vector<SpanId>> routes_of_signal(const Network& network, const Design& design, int signal) {
  if (!design.tree) return ways_through(design.group, signal);
  std::vector<Spans> routes{design.tree->connections[signal / 2].spans, Spans()};
  if (signal % 2 == 1) std::reverse(routes[0].begin(), routes[0].end());
  walk_tree(network, design.tree->tree, design.group.sources[signal], design.group.sources[signal ^ 1],
            routes[1]);
  return routes;
}

}  // namespace hitless::live
