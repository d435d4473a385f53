#include "pricing/cuts/cut_bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "pricing/cuts/narrow_cuts.h"

namespace hitless::pricing {
namespace {

// Traffic is scaled to total about this, so that the tolerance below is a fixed, tiny share of it.
constexpr double kTotal = 4096;
constexpr double kShortfall = 1e-8;

struct Scaled {
  explicit Scaled(const PerVertex<Units>& units)
      : unit(std::ldexp(2 / kTotal, std::ilogb(static_cast<double>(
                                        std::accumulate(units.begin(), units.end(), Units{0}))))) {
    for (const Units amount : units) traffic.add(static_cast<double>(amount) / unit);
  }

  double unit;
  PerVertex<double> traffic;
};

}  // namespace

Work estimate_cut_bound(const DestinationGraph& graph) {
  return static_cast<Work>(
      std::min(1e17, 30 * std::pow(graph.edge_count(), 3)));  // Measured from 40 to 400 edges.
}

CutBound narrow_cut_bound(const DestinationGraph& graph, const PerVertex<Units>& traffic, int max_spans,
                          Budget& budget) {
  const Scaled scaled(traffic);
  CutLp lp(graph, {.max_on_arc = 2 * kTotal, .both_directions = true});
  lp.set_traffic(scaled.traffic);
  NarrowCuts separator(graph, max_spans, kShortfall);
  CutBound result;
  while (!budget.exhausted()) {
    std::vector<Cut> cuts = separator.find(lp, budget);
    result.exact = cuts.empty() && !budget.exhausted();
    if (cuts.empty()) break;
    for (Cut& cut : cuts) lp.add(std::move(cut));
    const lp::Status status = lp.solve(budget);
    result.value = std::max(result.value, lp.bound() * scaled.unit);
    if (status != lp::Status::kOptimal) break;
  }
  return result;
}

}  // namespace hitless::pricing
