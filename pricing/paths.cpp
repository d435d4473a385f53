#include "pricing/paths.h"

#include <algorithm>

namespace hitless::pricing {

void Paths::spread(const Basin& basin, const ArcCosts& costs, Budget& budget) {
  const int arcs = costs.size();
  for (int sweep = 1;; ++sweep) {
    int changed = 0;
    const auto relax = [&](Arc arc) {
      const Vertex tail = basin.tail(arc);
      const double through = distance[basin.head(arc)] + costs[arc];
      const int better = -static_cast<int>(through < distance[tail]);
      distance[tail] = std::min(distance[tail], through);
      next[tail] = Arc{index(next[tail]) ^ ((index(next[tail]) ^ index(arc)) & better)};
      changed |= better;
    };
    if (sweep % 2 == 1) {
      for (int arc = 0; arc < arcs; arc += 2) relax(Arc{arc});
    } else {
      for (int arc = arcs - 1; arc > 0; arc -= 2) relax(Arc{arc});
    }
    // The sweep before left nothing to do in the other direction.
    if (sweep > 1 && changed == 0) return budget.spend(Work{sweep} * arcs + 30);
  }
}

}  // namespace hitless::pricing
