#include "pricing/cuts/cut_bound.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "pricing/cuts/narrow_cuts.h"
#include "pricing/cuts/separation.h"

namespace hitless::pricing {
namespace {

constexpr double kStepShare = 0.15;  // Of the way from the capacities that suffice to the LP's.
constexpr int kSafeSteps = 3;        // After so many pass, the LP's own point is tried.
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

// The LP's optimum jumps about, and cuts found there are weak. So separate part of the way towards capacities
// that are known to suffice; when that point passes, it becomes the known one (Ben-Ameur and Neto, 2007).
std::vector<Cut> separate_between(Separator& separator, const CutLp& lp, ArcValues& sufficient,
                                  Budget& budget) {
  ArcValues between = sufficient;
  for (int tries = 0; tries < kSafeSteps; ++tries) {
    for (const Arc arc : between.ids()) between[arc] += kStepShare * (lp.capacity()[arc] - between[arc]);
    std::vector<Cut> cuts = separator.find(lp, between, budget);
    if (!cuts.empty()) return cuts;
    sufficient = between;
  }
  return separator.find(lp, lp.capacity(), budget);
}

// Solves and separates by turns, until no cut is short or the bound is enough.
CutBound add_cuts(CutLp& lp, double unit, double enough, Budget& budget,
                  const std::function<std::vector<Cut>()>& separate) {
  CutBound result;
  while (result.value < enough && !budget.exhausted()) {
    std::vector<Cut> cuts = separate();
    result.exact = cuts.empty() && !budget.exhausted();
    if (cuts.empty()) break;
    for (Cut& cut : cuts) lp.add(std::move(cut));
    const lp::Status status = lp.solve(budget);
    result.value = std::max(result.value, (lp.bound() + lp.further(budget)) * unit);
    if (status != lp::Status::kOptimal) break;
  }
  return result;
}

}  // namespace

CutBound cut_bound(const DestinationGraph& graph, const PerVertex<Units>& traffic, const ArcValues& loads,
                   std::optional<int> max_signals, double enough, Budget& budget) {
  const Scaled scaled(traffic);
  const double factor = max_signals ? 1 + 1.0 / *max_signals : 1;
  CutLp lp(graph, {.factor = factor, .max_on_arc = 2 * kTotal});
  lp.set_traffic(scaled.traffic);
  ArcValues sufficient = loads;
  for (double& load : sufficient) load /= scaled.unit;
  Separator separator(graph, kShortfall);
  return add_cuts(lp, scaled.unit, enough, budget,
                  [&] { return separate_between(separator, lp, sufficient, budget); });
}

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
  return add_cuts(lp, scaled.unit, kInfinity, budget, [&] { return separator.find(lp, budget); });
}

}  // namespace hitless::pricing
