#include "pricing/streams.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include <boost/container/flat_map.hpp>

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

std::vector<Use> find_uses(const Basin& basin, const Column& column) {
  std::vector<Use> uses;
  uses.reserve(column.hops.size());
  boost::container::flat_map<std::pair<int, Arc>, int> numbers;
  int previous = -1;
  for (const Hop& hop : column.hops) {
    const auto [found, is_new] = numbers.try_emplace({hop.subgroup, hop.arc}, static_cast<int>(uses.size()));
    if (is_new) uses.push_back({hop.arc, hop.subgroup, basin.head(hop.arc) == kDestination});
    Use& use = uses[found->second];
    if (previous < 0) {
      use.signals.push_back(hop.signal);
    } else if (std::find(use.before.begin(), use.before.end(), previous) == use.before.end()) {
      use.before.push_back(previous);
      ++use.waiting;
      uses[previous].after.push_back(found->second);
    }
    previous = basin.head(hop.arc) == kDestination ? -1 : found->second;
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
bool delivers(const Column& column, const std::vector<Use>& uses, const std::vector<int>& order,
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
    for (const Hop& hop : column.hops) {
      if (hop.subgroup == subgroup.first)
        (edge_of(hop.arc) == failed ? lost : all) |= Signals{1} << hop.signal;
    }
    return (all & ~lost & ~join(subgroup.second, content)) == 0;
  });
}

}  // namespace

bool is_realisable(const Basin& basin, const Column& column) {
  std::vector<Use> uses = find_uses(basin, column);
  const std::vector<int> order = feeding_order(uses);
  if (order.size() < uses.size()) return false;
  if (std::all_of(uses.begin(), uses.end(), [](const Use& use) { return use.after.size() <= 1; }))
    return true;
  return column.sources.size() <= 64 && delivers(column, uses, order, Edge{-1}) &&
         std::all_of(uses.begin(), uses.end(),
                     [&](const Use& use) { return delivers(column, uses, order, edge_of(use.arc)); });
}

Group to_group(const Basin& basin, const Column& column, Units count) {
  Group group{count, {}, {}};
  for (const Vertex source : column.sources) group.sources.push_back(basin.node(source));
  std::vector<Use> uses = find_uses(basin, column);
  for (const int i : feeding_order(uses)) {
    Use& use = uses[i];
    if (use.signals.empty() && use.before.size() == 1 && uses[use.before[0]].after.size() == 1) {
      use.stream = uses[use.before[0]].stream;
    } else {
      use.stream = static_cast<int>(group.streams.size());
      Stream& stream = group.streams.emplace_back();
      stream.from = basin.node(basin.tail(use.arc));
      stream.signals.assign(use.signals.begin(), use.signals.end());
      for (const int input : use.before) stream.merges.push_back(uses[input].stream);
    }
    group.streams[use.stream].spans.push_back(basin.span(edge_of(use.arc)));
  }
  return group;
}

}  // namespace hitless::pricing
