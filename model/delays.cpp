#include "model/delays.h"

#include <algorithm>
#include <map>
#include <utility>

#include "model/graph.h"

namespace hitless {
namespace {

// Every link of the tree, each after those that feed it: first towards the root, and then away from it.
std::vector<Link> links_in_order(const Network& network, const TreeGroup& group) {
  std::map<NodeId, std::vector<SpanId>> branches;
  for (const SpanId id : group.tree) {
    for (const NodeId node : {network.spans[id].a, network.spans[id].b}) branches[node].push_back(id);
  }
  std::vector<Link> outward;
  outward.reserve(group.tree.size());
  const NodeId root = group.connections.front().from;
  for (const SpanId id : branches[root]) outward.push_back({id, root});
  for (std::size_t i = 0; i < outward.size(); ++i) {
    const NodeId node = network.spans[outward[i].span].far_end(outward[i].from);
    for (const SpanId id : branches[node]) {
      if (id != outward[i].span) outward.push_back({id, node});
    }
  }
  std::vector<Link> links(outward.rbegin(), outward.rend());
  for (Link& link : links) link.from = network.spans[link.span].far_end(link.from);
  links.insert(links.end(), outward.begin(), outward.end());
  return links;
}

}  // namespace

double length_of(const Network& network, std::span<const SpanId> spans) {
  double length = 0;
  for (const SpanId id : spans) length += network.spans[id].length;
  return length;
}

std::vector<double> slowest_lengths(const Group& group, const std::function<double(const Stream&)>& length) {
  std::vector<double> slowest(group.sources.size(), 0);
  std::vector<double> onward(group.streams.size(), 0);
  for (std::size_t i = onward.size(); i-- > 0;) {
    const Stream& stream = group.streams[i];
    const double through = onward[i] + length(stream);
    for (const int signal : stream.signals) slowest[signal] = std::max(slowest[signal], through);
    for (const int input : stream.merges) onward[input] = std::max(onward[input], through);
  }
  return slowest;
}

std::vector<double> slowest_lengths(const Network& network, const Group& group) {
  return slowest_lengths(group, [&](const Stream& stream) { return length_of(network, stream.spans); });
}

TreeDelays::TreeDelays(const Network& network, const TreeGroup& group, Pace pace) {
  std::map<NodeId, std::vector<int>> arriving;
  for (const Connection& connection : group.connections) {
    const double route = pace.per_length * length_of(network, connection.spans);
    for (const NodeId node :
         {connection.from, nodes_along(network, connection.from, connection.spans).back()}) {
      arriving[node].push_back(static_cast<int>(sums.size()));
      ends.push_back({node, route});
      sums.push_back({node, std::nullopt, {}, route, route + pace.per_sum});
    }
  }
  const auto sum_without = [&](NodeId node, const auto& is_left_out) {
    Sum sum{node, std::nullopt, arriving[node]};
    std::erase_if(sum.inputs, is_left_out);
    for (const int input : sum.inputs) sum.starts = std::max(sum.starts, sums[input].arrives);
    sum.arrives = sum.starts + (sum.inputs.size() > 1 ? pace.per_sum : 0);
    return sum;
  };
  for (const Link link : links_in_order(network, group)) {
    Sum sum = sum_without(link.from, [&](int input) { return sums[input].span == link.span; });
    if (sum.inputs.empty()) continue;  // No end lies behind it.
    sum.span = link.span;
    sum.arrives += pace.per_length * network.spans[link.span].length;
    arriving[network.spans[link.span].far_end(link.from)].push_back(static_cast<int>(sums.size()));
    sums.push_back(std::move(sum));
  }
  for (int end = 0; end < std::ssize(ends); ++end) {
    ends[end].heard = static_cast<int>(sums.size());
    sums.push_back(sum_without(ends[end].node, [&](int input) { return input == end; }));
    ends[end].waits = sums.back().arrives;
  }
}

}  // namespace hitless
