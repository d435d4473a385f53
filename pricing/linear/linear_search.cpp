#include "pricing/linear/linear_search.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "model/work.h"
#include "pricing/linear/linear_group.h"

namespace hitless::pricing {
namespace {

// Many small steps from many seeds gain more than a few long ones.
constexpr double kShrinkChance = 0.5;
constexpr std::size_t kMaxRemoved = 2;
constexpr LinearSearch::Depth kPricingDepth{.added = 2, .tried = 5};
// An estimate counts for between this much and this much more, by chance.
constexpr double kLeastEstimateWeight = 0.85;
constexpr double kEstimateNoise = 0.3;
// Likewise for how many times a shared edge counts.
constexpr double kLeastSharing = 1.8;
constexpr double kSharingNoise = 1.5;
// Capacity is rounded up from a fraction between these. It is easier to trim than to buy.
constexpr double kLeastThreshold = 0.1;
constexpr double kMostThreshold = 0.6;
constexpr double kTrafficNoise = 0.3;
constexpr double kNearlyZeroUnits = 1e-3;

}  // namespace

LinearSearch::LinearSearch(const DestinationGraph& graph, const Failures& failures)
    : graph_(graph),
      failures_(failures),
      editor_(graph),
      best_(editor_.group()),
      before_(best_),
      grown_(best_) {}

double LinearSearch::chance() { return static_cast<double>(random_()) / std::minstd_rand::modulus; }

double LinearSearch::reduced_cost(const Query& query) const {
  return editor_.group().flows.cost() - query.earnings(editor_.group().rows);
}

ColumnPtr LinearSearch::improved_column(Budget& budget) {
  const bool is_group = editor_.improve();
  budget.spend(editor_.take_work());
  if (!is_group) return nullptr;
  std::optional<LinearGroup> group = ordered_group(graph_, failures_, editor_.point(), budget);
  return group ? make_column(graph_, failures_, std::move(*group)) : nullptr;
}

bool LinearSearch::shrink() {
  const Rows& rows = editor_.group().rows;
  if (rows.size() == 1 || chance() >= kShrinkChance) return true;
  for (std::size_t left = 1 + random_() % std::min(rows.size() - 1, kMaxRemoved); left > 0; --left)
    editor_.remove_signal(source_of(rows[random_() % rows.size()]));
  return editor_.trim();
}

// Adds the best of the few sources that the estimate favours.
bool LinearSearch::grow(const Query& query, int sources_tried, Budget& budget) {
  const Rows& rows = editor_.group().rows;
  if (std::ssize(rows) >= query.limits.max_size) return false;
  const PerVertex<double>& estimates = editor_.estimate_additions(kLeastSharing + kSharingNoise * chance());
  ranked_.clear();
  for (const Vertex v : graph_.other_vertices()) {
    if (std::ranges::count(rows, row_of(v)) >= query.limits.max_per_row[row_of(v)]) continue;
    ranked_.emplace_back(
        estimates[v] * (kLeastEstimateWeight + kEstimateNoise * chance()) - query.duals[row_of(v)], v);
  }
  budget.spend(work::kRankSource * graph_.vertex_count());
  const auto tried = std::min<std::ptrdiff_t>(sources_tried, std::ssize(ranked_));
  std::partial_sort(ranked_.begin(), ranked_.begin() + tried, ranked_.end());
  before_ = editor_.group();
  double least = kInfinity;
  for (std::ptrdiff_t i = 0; i < tried; ++i) {
    if (i > 0) editor_.restore(before_);
    if (!editor_.add_signal(ranked_[i].second) || reduced_cost(query) >= least) continue;
    least = reduced_cost(query);
    grown_ = editor_.group();
  }
  if (least < kInfinity) editor_.restore(grown_);
  return least < kInfinity;
}

// A step may lose, since one more signal often needs capacity that only the next one fills.
ColumnPtr LinearSearch::explore(const Query& query, const Column& seed, Depth depth, Budget& budget) {
  if (!editor_.load(seed) || !shrink()) return nullptr;
  const RoutedGroup& group = editor_.group();
  const double threshold = -kTolerance * seed.cost;
  double least = threshold;
  for (int added = 0; added == 0 || (added <= depth.added && grow(query, depth.tried, budget)); ++added) {
    const bool is_new = group.rows != seed.rows || group.flows.cost() < seed.cost + threshold;
    if (!is_new || reduced_cost(query) >= least || !query.limits.allows(group.rows)) continue;
    least = reduced_cost(query);
    best_ = group;
  }
  if (least == threshold) return nullptr;
  editor_.restore(best_);
  return improved_column(budget);
}

// Each group that is found lowers the duals of its sources until it only breaks even, as the master would. So
// the next seed looks for other sources.
std::vector<ColumnPtr> LinearSearch::search(const Query& query, std::span<const ColumnPtr> seeds, Depth depth,
                                            Budget& budget) {
  std::vector<ColumnPtr> columns;
  Query own = query;
  for (const ColumnPtr& seed : seeds) {
    if (budget.exhausted()) break;
    ColumnPtr found = explore(own, *seed, depth, budget);
    budget.spend(editor_.take_work());
    if (!found) continue;
    const double share = found->cost / own.earnings(found->rows);
    for (std::size_t i = 0; i < found->rows.size(); ++i) {
      if (i == 0 || found->rows[i] != found->rows[i - 1]) own.duals[found->rows[i]] *= share;
    }
    columns.push_back(std::move(found));
  }
  return columns;
}

std::vector<ColumnPtr> LinearSearch::propose(const Query& query, const HeuristicRequest& request,
                                             Budget& budget) {
  return search(query, request.seeds, kPricingDepth, budget);
}

ColumnPtr LinearSearch::without(const Column& column, Row row) {
  if (!editor_.load(column)) return nullptr;
  editor_.remove_signal(source_of(row));
  Budget unlimited;
  return improved_column(unlimited);
}

ColumnPtr LinearSearch::best_without(const Column& column, Row row) {
  if (!editor_.load(column)) return nullptr;
  editor_.remove_signal(source_of(row));
  editor_.touch_all();
  Budget unlimited;
  return improved_column(unlimited);
}

ColumnPtr LinearSearch::repaired(const ConePoint& point, Budget& budget) {
  if (!editor_.repair(point) || editor_.group().rows.empty() || !editor_.trim()) return nullptr;
  editor_.touch_all();
  return improved_column(budget);
}

// The traffic is rounded down, and the signals that are then missing go to about the largest fractions.
ConePoint LinearSearch::whole_near(const ConePoint& ray, int multiple, const ColumnLimits& limits) {
  ConePoint point = ray;
  const double threshold = kLeastThreshold + (kMostThreshold - kLeastThreshold) * chance();
  for (double& units : point.capacity) units = std::floor(multiple * units + 1 - threshold);
  ranked_.clear();
  double missing = std::rint(multiple * std::accumulate(ray.traffic.begin(), ray.traffic.end(), 0.0));
  for (const Vertex v : graph_.other_vertices()) {
    const double units = multiple * ray.traffic[v];
    const double most = limits.max_per_row[row_of(v)];
    point.traffic[v] = std::min(most, std::floor(units + kNearlyZeroUnits));
    missing -= point.traffic[v];
    if (units - point.traffic[v] > kNearlyZeroUnits && point.traffic[v] < most)
      ranked_.emplace_back(units - point.traffic[v] + kTrafficNoise * chance(), v);
  }
  std::ranges::sort(ranked_, std::greater<>());
  for (const auto& [fraction, v] : ranked_) {
    if (missing-- > 0) ++point.traffic[v];
  }
  return point;
}

ColumnPtr LinearSearch::rounded(const ConePoint& ray, int multiple, const ColumnLimits& limits,
                                Budget& budget) {
  return repaired(whole_near(ray, multiple, limits), budget);
}

}  // namespace hitless::pricing
