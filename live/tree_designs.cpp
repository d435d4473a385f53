#include "live/tree_designs.h"

#include <map>
#include <numeric>
#include <utility>

#include "live/group_edits.h"
#include "model/graph.h"
#include "model/loads.h"

namespace hitless::live {
namespace {

NodeId far_end_of(const Network& network, const Connection& connection) {
  return nodes_along(network, connection.from, connection.spans).back();
}

void trim_branches(const Network& network, TreeGroup& group) {
  std::map<NodeId, int> uses;
  for (const Connection& connection : group.connections) {
    ++uses[connection.from];
    ++uses[far_end_of(network, connection)];
  }
  for (const SpanId id : group.tree) {
    ++uses[network.spans[id].a];
    ++uses[network.spans[id].b];
  }
  const auto dangles = [&](SpanId id) {
    return uses[network.spans[id].a] == 1 || uses[network.spans[id].b] == 1;
  };
  for (auto leaf = std::ranges::find_if(group.tree, dangles); leaf != group.tree.end();
       leaf = std::ranges::find_if(group.tree, dangles)) {
    --uses[network.spans[*leaf].a];
    --uses[network.spans[*leaf].b];
    group.tree.erase(leaf);
  }
}

void inherit_slots(const Design& before, TreeEdit& edit) {
  for (int signal = 0; signal < signal_count(edit.after); ++signal) {
    const int origin = edit.origins[signal];
    if (origin < 0 ? signal != edit.signal : is_free_slot(before, origin)) edit.after.idle.push_back(signal);
  }
}

}  // namespace

Design tree_design(const Network& network, TreeGroup group) {
  group.count = 1;
  for (Connection& connection : group.connections) {
    if (const NodeId end = far_end_of(network, connection); end < connection.from) {
      connection.from = end;
      std::reverse(connection.spans.begin(), connection.spans.end());
    }
  }
  std::ranges::sort(group.connections, {},
                    [](const Connection& connection) { return connection.spans.front(); });
  std::ranges::sort(group.tree);
  Design design;
  design.group.count = 1;
  for (const Connection& connection : group.connections)
    design.group.sources.insert(design.group.sources.end(),
                                {connection.from, far_end_of(network, connection)});
  design.destination = design.group.sources[1];
  design.links = links_of(network, group);
  design.cost = cost_of(network, design.links);
  design.tree = std::move(group);
  return design;
}

Design one_way_design(const Network& network, NodeId destination, Group group) {
  Design design{{}, destination, std::move(group)};
  design.group.count = 1;
  design.links = links_of(network, design.group);
  design.cost = cost_of(network, design.links);
  return design;
}

TreeEdit opening_of(Design design, int signal) {
  std::vector<int> origins(design.group.sources.size(), -1);
  return {Step::Kind::kOpen, std::move(design), signal, std::move(origins)};
}

TreeEdit toggling_of(const Design& design, int signal) {
  TreeEdit edit{Step::Kind::kFill, design, signal, std::vector<int>(design.group.sources.size())};
  std::iota(edit.origins.begin(), edit.origins.end(), 0);
  std::vector<int>& idle = edit.after.idle;
  if (std::erase(idle, signal) == 0) {
    edit.kind = Step::Kind::kVacate;
    idle.insert(std::ranges::lower_bound(idle, signal), signal);
  }
  return edit;
}

TreeEdit grafting_of(const Network& network, const Design* design, const TreeGroup& grown) {
  const Connection& added = grown.connections.back();
  const bool is_turned = far_end_of(network, added) < added.from;
  const SpanId first = is_turned ? added.spans.back() : added.spans.front();
  const int place = 2 * static_cast<int>(std::count_if(
                            grown.connections.begin(), grown.connections.end() - 1,
                            [&](const Connection& other) { return other.spans.front() < first; }));
  TreeEdit edit = opening_of(tree_design(network, grown), place + (is_turned ? 1 : 0));
  if (design == nullptr) {
    edit.after.idle = {edit.signal ^ 1};
    return edit;
  }
  edit.kind = Step::Kind::kGraft;
  for (int old = 0; old < signal_count(*design); ++old) edit.origins[old < place ? old : old + 2] = old;
  inherit_slots(*design, edit);
  return edit;
}

TreeEdit pruning_of(const Network& network, const Design& design, int signal) {
  if (!design.tree || design.tree->connections.size() == 1) return {Step::Kind::kClose, {}, signal};
  TreeGroup rest = *design.tree;
  rest.connections.erase(rest.connections.begin() + signal / 2);
  trim_branches(network, rest);
  TreeEdit edit{Step::Kind::kPrune, tree_design(network, std::move(rest)), signal};
  for (int old = 0; old < signal_count(design); ++old) {
    if (old / 2 != signal / 2) edit.origins.push_back(old);
  }
  inherit_slots(design, edit);
  return edit;
}

// The links of a copy of one signal do not say how its streams join, so that takes a fingerprint.
std::vector<int> shape_key(const Design& design) {
  std::vector<int> key;
  if (!design.tree) {
    key = fingerprint(design.group, {}).key;
    key.insert(key.begin(), {-1, index(design.destination)});
    return key;
  }
  key.reserve(design.links.size());
  for (const SpanId span : design.tree->tree) key.push_back(index(span));
  for (const Connection& connection : design.tree->connections) {
    key.push_back(-1 - index(connection.from));
    for (const SpanId span : connection.spans) key.push_back(index(span));
  }
  return key;
}

}  // namespace hitless::live
