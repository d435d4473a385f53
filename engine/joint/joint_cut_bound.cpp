#include "engine/joint/joint_cut_bound.h"

#include <algorithm>
#include <numeric>

#include "model/parallel.h"
#include "pricing/cuts/cone_lp.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

constexpr double kPriceSmoothing = 0.85;
// Rounds with no better column, each with less smoothing, and the last with none.
constexpr int kMaxMisses = 4;

// One destination's cut LP. Its columns are for one unit of its traffic.
class CutPart {
 public:
  explicit CutPart(const JointDestination& own)
      : units(static_cast<double>(
            std::accumulate(own.problem->traffic.begin(), own.problem->traffic.end(), Units{0}))),
        own_(&own),
        lp_(own.problem->graph, own.problem->failures, own.problem->max_group),
        loads_(arc_loads(own.problem->graph, own.problem->pair_solution())) {}

  void solve(const LinkValues& prices, Budget budget) {
    std::tie(bound, work) = std::pair(0.0, 0);
    if (budget.interruption().happened()) return;
    lp_.set_prices(on_arcs(prices, own_->links));
    const pricing::ConeLp::TrafficBound found = lp_.bound_traffic(own_->problem->traffic, &loads_, budget);
    std::tie(bound, work) = std::pair(found.value, budget.spent());
    if (!found.exact) return;
    const pricing::ConePoint& point = lp_.point();
    const double scale = units / std::accumulate(point.traffic.begin(), point.traffic.end(), 0.0);
    for (const pricing::Arc arc : loads_.ids()) loads_[arc] = scale * point.capacity[arc];
  }

  [[nodiscard]] LoadColumn column(int row) const {
    LoadColumn column{{{row, 1}}};
    for (const pricing::Arc arc : loads_.ids()) {
      if (loads_[arc] > pricing::kTolerance * units)
        column.loads.push_back({own_->links[arc], loads_[arc] / units});
    }
    return column;
  }

  double units;
  double bound = 0;  // These two are of the last solve.
  Work work = 0;

 private:
  const JointDestination* own_;
  pricing::ConeLp lp_;
  pricing::ArcValues loads_;  // The last that were found to suffice.
};

// Raises the bound if it can.
void price_parts(std::vector<CutPart>& parts, const LinkCosts& costs, LinkValues prices, JointBound& best,
                 Budget& budget) {
  double value = costs.conjugate(prices);
  for_each_index(parts.size(), 1, [&](std::size_t d) {
    parts[d].solve(prices, budget.part(budget.left() / std::ssize(parts)));
  });
  for (const CutPart& part : parts) {
    value += part.bound;
    budget.spend(part.work);
  }
  if (value > best.value) best = {value, std::move(prices)};
}

}  // namespace

JointBound joint_cut_bound(std::span<const JointDestination> destinations, const LinkCosts& costs, double gap,
                           Budget& budget) {
  JointBound best{0, costs.own_prices()};
  std::vector<CutPart> parts;
  parts.reserve(destinations.size());
  for (const JointDestination& own : destinations) {
    if (budget.interruption().happened()) return best;
    parts.emplace_back(own);
  }
  price_parts(parts, costs, best.prices, best, budget);
  std::vector<double> demand;
  std::vector<LoadColumn> first;
  demand.reserve(parts.size());
  first.reserve(parts.size());
  for (const CutPart& part : parts) {
    first.push_back(part.column(static_cast<int>(demand.size())));
    demand.push_back(part.units);
  }
  LinkLp master(costs, demand, first, LinkValues(costs.link_count), full_ranges(costs));
  for (int misses = 0; misses < kMaxMisses && !budget.exhausted() && master.solve(budget);) {
    if (master.value() <= best.value * (1 + gap) + pricing::kTolerance) break;
    const double smoothing = kPriceSmoothing * (1 - misses / (kMaxMisses - 1.0));
    LinkValues prices = master.prices();
    for (int link = 0; link < costs.link_count; ++link)
      prices[link] += smoothing * (best.prices[link] - prices[link]);
    price_parts(parts, costs, std::move(prices), best, budget);
    ++misses;
    for (int d = 0; d < std::ssize(parts); ++d) {
      const LoadColumn column = parts[d].column(d);
      if (dot(column.loads, master.prices()) >= master.dual(d) * (1 - pricing::kNearlyWhole / 10)) continue;
      master.add(column);
      misses = 0;
    }
  }
  return best;
}

}  // namespace hitless::engine
