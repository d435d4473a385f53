#include "model/tree_verifier.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "model/graph.h"
#include "model/loads.h"
#include "model/plan.h"

namespace hitless {
namespace {

// The pieces that some spans join their nodes into. A node that none touches is a piece of its own.
class Pieces {
 public:
  // False if its ends were in one piece already.
  bool join(const Span& span) {
    const NodeId first = of(span.a);
    const NodeId second = of(span.b);
    if (first != second) parent_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

  [[nodiscard]] NodeId of(NodeId node) const {
    for (auto up = parent_.find(node); up != parent_.end(); up = parent_.find(node)) node = up->second;
    return node;
  }

 private:
  std::map<NodeId, NodeId> parent_;
};

Demand ends_of(const Network& network, const Connection& connection) {
  return {connection.from, end_of(network, connection.from, connection.spans).value()};
}

}  // namespace

std::optional<std::string> find_malformed(const Network& network, const TreeGroup& group) {
  if (group.count <= 0) return "the count is not positive";
  if (group.connections.empty()) return "it has no connections";
  std::vector<SpanId> used = spans_of(group);
  std::sort(used.begin(), used.end());
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (!network.spans.contains(used[i])) return fmt::format("there is no span {}", index(used[i]));
    if (i > 0 && used[i] == used[i - 1]) return fmt::format("span {} is used twice", index(used[i]));
  }
  Pieces pieces;
  for (const SpanId id : group.tree) {
    if (!pieces.join(network.spans[id])) return fmt::format("span {} closes a cycle in the tree", index(id));
  }
  const NodeId whole = pieces.of(group.connections.front().from);
  for (std::size_t i = 0; i < group.connections.size(); ++i) {
    const Connection& connection = group.connections[i];
    const std::optional<NodeId> end = end_of(network, connection.from, connection.spans);
    if (!end || *end == connection.from) return fmt::format("connection {} is no route to another node", i);
    if (pieces.of(connection.from) != whole || pieces.of(*end) != whole)
      return fmt::format("the tree does not reach both ends of connection {}", i);
  }
  for (const SpanId id : group.tree) {
    if (pieces.of(network.spans[id].a) != whole)
      return fmt::format("span {} is apart from the rest of the tree", index(id));
  }
  return std::nullopt;
}

std::vector<int> lost_connections(const Network& network, const TreeGroup& group,
                                  std::span<const SpanId> failed) {
  const auto is_down = [&](SpanId id) { return std::binary_search(failed.begin(), failed.end(), id); };
  Pieces pieces;
  for (const SpanId id : group.tree) {
    if (!is_down(id)) pieces.join(network.spans[id]);
  }
  std::map<NodeId, int> terms;  // By piece: the connections that do not cancel there.
  std::vector<std::pair<int, Demand>> hit;
  for (int i = 0; i < std::ssize(group.connections); ++i) {
    const Demand ends = ends_of(network, group.connections[i]);
    const Demand within{pieces.of(ends.source), pieces.of(ends.destination)};
    const bool is_hit = std::ranges::any_of(group.connections[i].spans, is_down);
    if (is_hit) hit.emplace_back(i, within);
    if (is_hit || within.source != within.destination) ++terms[within.source];
    if (within.source != within.destination) ++terms[within.destination];
  }
  std::vector<int> lost;
  for (const auto& [i, within] : hit) {
    if (within.source != within.destination || terms[within.source] > 1) lost.push_back(i);
  }
  return lost;
}

TreeCheck::TreeCheck(const Network& network, Protection protect)
    : network_(network),
      failures_(list_failures(network, {.risks = protect.risks, .nodes = protect.nodes})),
      failures_of_(network.spans.size()) {
  remains_.reserve(failures_.size());
  for (int i = 0; i < std::ssize(failures_); ++i) {
    remains_.emplace_back(network).cut(failures_[i].spans);
    for (const SpanId span : failures_[i].spans) failures_of_[span].push_back(i);
  }
}

std::optional<std::string> TreeCheck::find_fault(const TreeGroup& group) const {
  if (std::optional<std::string> fault = find_malformed(network_, group)) return fault;
  std::set<int> hitting;
  for (const Connection& connection : group.connections) {
    for (const SpanId span : connection.spans)
      hitting.insert(failures_of_[span].begin(), failures_of_[span].end());
  }
  for (const int i : hitting) {
    for (const int lost : lost_connections(network_, group, failures_[i].spans)) {
      if (remains_[i].connects(ends_of(network_, group.connections[lost])))
        return fmt::format("connection {} is lost when {} fails", lost, describe(network_, failures_[i]));
    }
  }
  return std::nullopt;
}

double check_trees(const Plan& plan, Coverage& covered, std::vector<std::string>& faults) {
  const std::span<const TreeGroup> groups = tree_groups(plan);
  if (groups.empty()) return 0;
  const TreeCheck check(plan.network, plan.protect);
  double cost = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const TreeGroup& group = groups[i];
    std::optional<std::string> fault = check.find_fault(group);
    if (!fault && plan.max_group && std::ssize(group.connections) > *plan.max_group)
      fault = "it is larger than max_group";
    if (fault) faults.push_back(fmt::format("tree {}: {}", i, *fault));
    if (fault && find_malformed(plan.network, group)) continue;
    cost += static_cast<double>(group.count) * cost_of(plan.network, links_of(plan.network, group));
    for (const Connection& connection : group.connections) {
      const Demand ends = ends_of(plan.network, connection);
      add_units(covered[{ends.source, ends.destination}], group.count);
      add_units(covered[{ends.destination, ends.source}], group.count);
    }
  }
  return cost;
}

}  // namespace hitless
