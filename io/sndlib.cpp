#include "io/sndlib.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hitless::io {

void finish_sndlib(Draft& draft, bool may_be_degrees, bool has_hop_limits, bool has_admissible_paths) {
  draft.listing = Listing::kMaybeDirected;
  bool on_globe = may_be_degrees;
  bool drawn = true;
  for (const auto& [place, node] : draft.nodes) {
    if (!node.plane) continue;
    const auto [x, y] = *node.plane;
    on_globe = on_globe && std::abs(x) <= 180 && std::abs(y) <= 90;
    drawn = drawn && x == std::floor(x) && y == std::floor(y);
  }
  if (on_globe && !drawn) {
    for (auto& [place, node] : draft.nodes) std::swap(node.degrees, node.plane);
  }
  const bool has_capacities = std::any_of(draft.links.begin(), draft.links.end(), [](const DraftLink& link) {
    const auto capacity = link.numbers.find("capacity");
    return link.numbers.contains("module_cost") || (capacity != link.numbers.end() && capacity->second > 0);
  });
  if (has_capacities) draft.ignored_limits.emplace_back("capacities");
  if (has_hop_limits) draft.ignored_limits.emplace_back("hop limits");
  if (has_admissible_paths) draft.ignored_limits.emplace_back("admissible paths");
}

}  // namespace hitless::io
