#include "analysis/cut.h"

#include <set>

#include "model/graph.h"

namespace hitless::analysis {

bool Cut::exposes(const Network& network, NodeId source, NodeId destination) const {
  if (!excuses_exposed) return false;
  IdVector<SpanId, bool> removed(network.spans.size(), false);
  for (const SpanId span : spans) removed[span] = true;
  for (const Link link : links) removed[link.span] = true;
  const IdVector<NodeId, PartId> parts = connected_parts(network, removed);
  // Only the sound directions of half-cut spans lead from one part to another.
  std::set<PartId> reached{parts[source]};
  for (std::size_t before = 0; before < reached.size();) {
    before = reached.size();
    for (const Link link : links) {
      const Link back{link.span, network.spans[link.span].far_end(link.from)};
      if (!takes(back) && reached.contains(parts[back.from])) reached.insert(parts[link.from]);
    }
  }
  return !reached.contains(parts[destination]);
}

}  // namespace hitless::analysis
