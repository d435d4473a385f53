#include "pricing/xor/streams.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <tuple>
#include <utility>

#include <boost/container/flat_map.hpp>

#include "model/decoding.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

using Numbers = boost::container::small_vector<int, 4>;

// An arc as one subgroup uses it.
struct Use {
  Arc arc{};
  int subgroup = 0;
  bool arrives = false;  // At the destination.
  Numbers signals;       // Those whose paths start with it.
  Numbers before, after;
  int waiting = 0;  // How many of `before` have no stream yet.
  int stream = -1;
};

std::vector<Use> find_uses(const DestinationGraph& graph, const XorGroup& routed) {
  std::vector<Use> uses;
  uses.reserve(routed.hops.size());
  boost::container::flat_map<std::pair<int, Arc>, int> numbers;
  int previous = -1;
  for (const Hop& hop : routed.hops) {
    const auto [found, is_new] = numbers.try_emplace({hop.subgroup, hop.arc}, static_cast<int>(uses.size()));
    if (is_new) uses.push_back({hop.arc, hop.subgroup, graph.head(hop.arc) == kDestination});
    Use& use = uses[found->second];
    if (previous < 0) {
      use.signals.push_back(hop.signal);
    } else if (std::find(use.before.begin(), use.before.end(), previous) == use.before.end()) {
      use.before.push_back(previous);
      ++use.waiting;
      uses[previous].after.push_back(found->second);
    }
    previous = graph.head(hop.arc) == kDestination ? -1 : found->second;
  }
  return uses;
}

// Each use after those that feed it. Any in a circle are left out.
std::vector<int> feeding_order(std::vector<Use>& uses) {
  std::vector<int> ready;
  for (int i = static_cast<int>(uses.size()) - 1; i >= 0; --i) {
    if (uses[i].waiting == 0) ready.push_back(i);
  }
  std::vector<int> order;
  while (!ready.empty()) {
    order.push_back(ready.back());
    ready.pop_back();
    for (const int next : uses[order.back()].after) {
      if (--uses[next].waiting == 0) ready.push_back(next);
    }
  }
  return order;
}

using Signals = std::uint64_t;

Signals join(const Numbers& inputs, const std::vector<Signals>& content) {
  boost::container::small_vector<Signals, 4> offered;
  for (const int input : inputs) offered.push_back(content[input]);
  std::stable_sort(offered.begin(), offered.end(),
                   [](Signals a, Signals b) { return std::popcount(a) > std::popcount(b); });
  Signals joined = 0;
  for (const Signals input : offered) joined |= (joined & input) == 0 ? input : 0;
  return joined;
}

// Whether each subgroup still brings in every signal whose path there avoids the failed edge.
bool delivers(const XorGroup& routed, const std::vector<Use>& uses, const std::vector<int>& order,
              Edge failed) {
  std::vector<Signals> content(uses.size());
  boost::container::flat_map<int, Numbers> arriving;
  for (const int i : order) {
    const Use& use = uses[i];
    if (use.arrives) arriving[use.subgroup].push_back(i);
    if (edge_of(use.arc) == failed) continue;
    content[i] = join(use.before, content);
    for (const int signal : use.signals) content[i] |= Signals{1} << signal;
  }
  return std::all_of(arriving.begin(), arriving.end(), [&](const auto& subgroup) {
    Signals all = 0;
    Signals lost = 0;
    for (const Hop& hop : routed.hops) {
      if (hop.subgroup == subgroup.first)
        (edge_of(hop.arc) == failed ? lost : all) |= Signals{1} << hop.signal;
    }
    return (all & ~lost & ~join(subgroup.second, content)) == 0;
  });
}

// The arcs of a stream, unless it leaves the graph or the destination.
std::optional<std::vector<Arc>> arcs_of(const DestinationGraph& graph, const Stream& stream) {
  Vertex at = graph.vertex(stream.from);
  std::vector<Arc> arcs;
  arcs.reserve(stream.spans.size());
  for (const SpanId span : stream.spans) {
    if (at <= kDestination) return std::nullopt;
    const auto exit = std::ranges::find(graph.exits(at), span,
                                        [&](DestinationGraph::Exit e) { return graph.span(edge_of(e.arc)); });
    if (exit == graph.exits(at).end()) return std::nullopt;
    arcs.push_back(exit->arc);
    at = exit->head;
  }
  return arcs;
}

// Renumbers the subgroups as systematic.h has them, if one holds every signal and no span is shared.
void recognise_systematic(XorGroup& routed, std::size_t subgroups) {
  if (subgroups != routed.sources.size() + 1) return;
  std::vector<std::pair<Edge, int>> uses;
  std::vector<int> signals(subgroups);
  for (auto hop = routed.hops.begin(); hop != routed.hops.end(); ++hop) {
    uses.emplace_back(edge_of(hop->arc), hop->subgroup);
    if (hop == routed.hops.begin() || hop[-1].signal != hop->signal || hop[-1].subgroup != hop->subgroup)
      ++signals[hop->subgroup];
  }
  const auto parity = std::ranges::find(signals, std::ssize(routed.sources)) - signals.begin();
  std::ranges::sort(uses);
  const auto clash = [](auto a, auto b) { return a.first == b.first && a.second != b.second; };
  if (parity == std::ssize(signals) || std::ranges::adjacent_find(uses, clash) != uses.end()) return;
  for (Hop& hop : routed.hops) hop.subgroup = hop.subgroup == parity ? kParity : hop.signal + 1;
  routed.systematic = true;
}

// A systematic group of one signal joins nothing, so each path is a stream.
Group pair_as_group(const DestinationGraph& graph, const XorGroup& pair, Units count) {
  const NodeId source = graph.node(pair.sources.front());
  Group group{count, {source}, std::vector<Stream>(2)};
  auto hop = pair.hops.begin();
  for (Stream& stream : group.streams) {
    const auto end =
        std::find_if(hop, pair.hops.end(), [&](const Hop& h) { return h.subgroup != hop->subgroup; });
    stream = {source, {0}, {}, std::vector<SpanId>(end - hop)};
    for (SpanId& span : stream.spans) span = graph.span(edge_of((hop++)->arc));
  }
  return group;
}

}  // namespace

std::optional<XorGroup> to_xor_group(const DestinationGraph& graph, const Group& group) {
  if (has_copies(group)) return std::nullopt;
  const int count = static_cast<int>(group.streams.size());
  std::vector<std::vector<Arc>> arcs(count);
  std::vector<int> next(count, -1);
  std::vector<int> subgroup(count);
  std::vector<std::tuple<Vertex, int, int>> paths;  // The source, the signal and the first stream.
  std::vector<std::pair<int, Edge>> uses;
  int subgroups = 0;
  for (int i = count - 1; i >= 0; --i) {
    const Stream& stream = group.streams[i];
    std::optional<std::vector<Arc>> found = arcs_of(graph, stream);
    if (!found) return std::nullopt;
    arcs[i] = std::move(*found);
    subgroup[i] = next[i] < 0 ? subgroups++ : subgroup[next[i]];
    for (const Arc arc : arcs[i]) uses.emplace_back(subgroup[i], edge_of(arc));
    for (const int input : stream.merges) next[input] = i;
    for (const int signal : stream.signals) paths.emplace_back(graph.vertex(stream.from), signal, i);
  }
  std::ranges::sort(uses);
  if (std::ranges::adjacent_find(uses) != uses.end()) return std::nullopt;
  std::ranges::sort(paths);
  XorGroup routed;
  for (int path = 0; path < std::ssize(paths); ++path) {
    const auto [source, signal, first] = paths[path];
    if (path % 2 == 0) routed.sources.push_back(source);
    for (int i = first; i >= 0; i = next[i]) {
      for (const Arc arc : arcs[i]) routed.hops.push_back({arc, path / 2, subgroup[i]});
    }
  }
  routed.cost = cost_of(graph, routed.hops);
  recognise_systematic(routed, subgroups);
  return routed;
}

bool is_realisable(const DestinationGraph& graph, const XorGroup& routed) {
  std::vector<Use> uses = find_uses(graph, routed);
  const std::vector<int> order = feeding_order(uses);
  if (order.size() < uses.size()) return false;
  if (std::all_of(uses.begin(), uses.end(), [](const Use& use) { return use.after.size() <= 1; }))
    return true;
  return routed.sources.size() <= std::numeric_limits<Signals>::digits &&
         delivers(routed, uses, order, Edge{-1}) &&
         std::all_of(uses.begin(), uses.end(),
                     [&](const Use& use) { return delivers(routed, uses, order, edge_of(use.arc)); });
}

Group to_group(const DestinationGraph& graph, const XorGroup& routed, Units count) {
  if (routed.systematic && routed.sources.size() == 1) return pair_as_group(graph, routed, count);
  Group group{count, {}, {}};
  for (const Vertex source : routed.sources) group.sources.push_back(graph.node(source));
  std::vector<Use> uses = find_uses(graph, routed);
  for (const int i : feeding_order(uses)) {
    Use& use = uses[i];
    if (use.signals.empty() && use.before.size() == 1 && uses[use.before[0]].after.size() == 1) {
      use.stream = uses[use.before[0]].stream;
    } else {
      use.stream = static_cast<int>(group.streams.size());
      Stream& stream = group.streams.emplace_back();
      stream.from = graph.node(graph.tail(use.arc));
      stream.signals.assign(use.signals.begin(), use.signals.end());
      for (const int input : use.before) stream.merges.push_back(uses[input].stream);
    }
    group.streams[use.stream].spans.push_back(graph.span(edge_of(use.arc)));
  }
  return group;
}

}  // namespace hitless::pricing
