#include "hitless/network.h"

#include <string_view>
#include <unordered_set>

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless {

NodeId Network::node_named(std::string_view wanted) const {
  for (const NodeId node : nodes.ids()) {
    if (name_of(node) == wanted) return node;
  }
  throw InputError(fmt::format("no node is named \"{}\"", wanted));
}

Units Network::total_units() const {
  Units total = 0;
  for (const Demand& demand : demands) total += demand.units;
  return total;
}

void Network::validate() const {
  if (nodes.size() > kMostNodes) throw InputError(fmt::format("more than {} nodes", kMostNodes));
  if (spans.size() > kMostSpans) throw InputError(fmt::format("more than {} spans", kMostSpans));
  std::unordered_set<std::string_view> names;
  for (const Node& node : nodes) {
    if (!names.insert(node.name).second)
      throw InputError(fmt::format("two nodes are named \"{}\"", node.name));
  }
  for (const SpanId id : spans.ids()) {
    const Span& span = spans[id];
    if (!nodes.contains(span.a) || !nodes.contains(span.b)) {
      throw InputError(fmt::format("span {}: no such node", index(id)));
    }
    if (!(span.length >= 0 && span.length <= kLongestSpan)) {
      throw InputError(
          fmt::format("span {}: the length {} is not from 0 to {:g}", index(id), span.length, kLongestSpan));
    }
  }
  Units total = 0;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const Demand& demand = demands[i];
    if (!nodes.contains(demand.source) || !nodes.contains(demand.destination)) {
      throw InputError(fmt::format("demand {}: no such node", i));
    }
    if (demand.units < 0) throw InputError(fmt::format("demand {}: the units are negative", i));
    if (demand.units > kMostUnits - total) {
      throw InputError(
          fmt::format("demand {}: the traffic passes the limit of {} units; use --unit", i, kMostUnits));
    }
    total += demand.units;
  }
}

}  // namespace hitless
