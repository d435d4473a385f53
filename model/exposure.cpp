// The traffic that failures cut off.
#include <algorithm>
#include <map>
#include <utility>

#include "hitless/failures.h"
#include "model/graph.h"

namespace hitless {
namespace {

class ExposureCount {
 public:
  explicit ExposureCount(const Network& network) : network_(network) {
    std::map<std::pair<NodeId, NodeId>, Units> totals;
    for (const Demand& demand : network.demands) totals[{demand.source, demand.destination}] += demand.units;
    for (const auto& [ends, units] : totals) {
      if (units > 0) result_.demands.push_back({{ends.first, ends.second, units}});
    }
  }

  void add(Failure failure) {
    IdVector<SpanId, bool> removed(network_.spans.size(), false);
    for (const SpanId span : failure.spans) removed[span] = true;
    const IdVector<NodeId, PartId> parts = connected_parts(network_, removed);
    const auto has_failed = [&](NodeId node) { return std::ranges::binary_search(failure.nodes, node); };
    Units units = 0;
    for (Exposure::OfDemand& row : result_.demands) {
      const auto [source, destination, own] = row.demand;
      if (parts[source] == parts[destination] || has_failed(source) || has_failed(destination)) continue;
      if (row.failures++ == 0) row.first = result_.failures.size();
      units += own;
    }
    if (units > 0) result_.failures.push_back({std::move(failure), units});
  }

  Exposure finish() {
    std::erase_if(result_.demands, [](const Exposure::OfDemand& row) { return row.failures == 0; });
    for (const Exposure::OfDemand& row : result_.demands) result_.units += row.demand.units;
    return std::move(result_);
  }

 private:
  const Network& network_;
  Exposure result_;
};

}  // namespace

// Two spans that are no bridges split the network when one is a bridge once the other has gone.
Exposure exposure_of(const Network& network, Protection protect) {
  network.validate();
  std::vector<Failure> listed = list_failures(network, protect);
  ExposureCount count(network);
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  for (const SpanId span : network.spans.ids()) {
    if (is_bridge[span]) count.add({Failure::Kind::kSpan, 0, {span}});
  }
  for (Failure& failure : listed) count.add(std::move(failure));
  Network rest{"", network.nodes, network.spans};
  for (const SpanId first : network.spans.ids()) {
    if (!protect.pairs || is_bridge[first]) continue;
    rest.spans[first].b = rest.spans[first].a;  // A loop joins nothing.
    const IdVector<SpanId, bool> becomes_bridge = find_bridges(rest);
    rest.spans[first] = network.spans[first];
    for (const SpanId second : network.spans.ids()) {
      if (second > first && becomes_bridge[second] && !is_bridge[second])
        count.add({Failure::Kind::kPair, 0, {first, second}});
    }
  }
  return count.finish();
}

}  // namespace hitless
