#include "report/tree_ways.h"

#include <map>

namespace hitless::report {

std::vector<SpanId> way_in_tree(const Network& network, const TreeGroup& group, NodeId from, NodeId to) {
  std::map<NodeId, SpanId> onward;
  std::vector<NodeId> reached{to};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const NodeId at = reached[i];
    for (const SpanId id : group.tree) {
      const Span& span = network.spans[id];
      if ((span.a != at && span.b != at) || span.far_end(at) == to) continue;
      if (onward.emplace(span.far_end(at), id).second) reached.push_back(span.far_end(at));
    }
  }
  std::vector<SpanId> way;
  for (NodeId at = from; at != to; at = network.spans[way.back()].far_end(at)) way.push_back(onward.at(at));
  return way;
}

}  // namespace hitless::report
