#include "pricing/streams.h"

#include <algorithm>
#include <utility>

#include <boost/container/flat_map.hpp>

namespace hitless::pricing {
namespace {

using Numbers = boost::container::small_vector<int, 4>;

// An arc as one subgroup uses it.
struct Use {
  Arc arc{};
  Numbers signals;  // Those whose paths start with it.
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
    if (is_new) uses.push_back({.arc = hop.arc});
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

}  // namespace

Group to_group(const Basin& basin, const Column& column, Units count) {
  Group group{count, {}, {}};
  for (const Vertex source : column.sources) group.sources.push_back(basin.node(source));
  std::vector<Use> uses = find_uses(basin, column);
  std::vector<int> ready;
  for (int i = static_cast<int>(uses.size()) - 1; i >= 0; --i) {
    if (uses[i].waiting == 0) ready.push_back(i);
  }
  while (!ready.empty()) {
    Use& use = uses[ready.back()];
    ready.pop_back();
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
    for (const int next : use.after) {
      if (--uses[next].waiting == 0) ready.push_back(next);
    }
  }
  return group;
}

}  // namespace hitless::pricing
