#include "pricing/delay/steered_rays.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pricing/delay/delays.h"
#include "pricing/delay/timely_routes.h"
#include "pricing/graph/dijkstra.h"
#include "pricing/linear/linear_group.h"
#include "pricing/linear/whole_points.h"
#include "pricing/lp_limits.h"

namespace hitless::pricing {
namespace {

constexpr int kSteeringSteps = 8;
constexpr int kLargestRoundedRay = 6;  // Larger groups are seldom in time.
constexpr double kPrizeNoise = 0.02;
constexpr Work kBuildCodeUnitWork = 3 * kMicrosecond;

}  // namespace

SteeredRays::SteeredRays(const DestinationGraph& graph, const Failures& failures,
                         const PerVertex<double>& longest)
    : graph_(graph),
      failures_(failures),
      longest_(longest),
      least_delay_(distances_at(graph, arc_delays(graph))),
      separator_(graph, failures, std::nullopt, kNearlyWhole),
      prizes_(graph.vertex_count(), 0) {}

std::vector<ColumnPtr> SteeredRays::descend(const Query& query, const PerRow<Units>& demand, Budget& budget) {
  std::vector<ColumnPtr> columns;
  if (!prepare(demand, budget)) return columns;
  restart(query);
  const int size =
      std::min(query.limits.max_size, 2 + static_cast<int>(random_() % (kLargestRoundedRay - 1)));
  for (int step = 0; step < kSteeringSteps && !budget.exhausted(); ++step) {
    const std::optional<ConePoint> point = whole_ray(query, size, budget);
    const ColumnPtr column = point ? column_at(*point, budget) : nullptr;
    if (!column) break;
    const std::optional<LateSignal> late = latest(*column, budget);
    ColumnPtr timely = without_late(column, late, budget);
    if (timely && query.limits.allows(timely->rows)) columns.push_back(std::move(timely));
    if (!late) break;
    steer(*late);
  }
  return columns;
}

ColumnPtr SteeredRays::timely_part(ColumnPtr column, Budget& budget) {
  std::optional<LateSignal> late = latest(*column, budget);
  return without_late(std::move(column), std::move(late), budget);
}

bool SteeredRays::prepare(const PerRow<Units>& demand, Budget& budget) {
  const auto is_known = [&](Vertex v) {
    return demand[row_of(v)] == 0 || std::ranges::find(lp_->sources(), v) != lp_->sources().end();
  };
  bool fits = lp_.has_value();
  for (const Vertex v : graph_.other_vertices()) fits = fits && is_known(v);
  if (fits) return true;
  ConeLp bound(graph_, failures_, std::nullopt);
  if (!bound.bound_traffic(reindexed<Vertex>(demand), nullptr, budget).exact) return false;
  lp_ = bound.for_rays(/*all_arcs=*/true);
  return true;
}

// Each descent serves one source above all, chosen by chance, and sources of like slack come with it.
void SteeredRays::restart(const Query& query) {
  ConeLp& lp = lp_.value();
  lp.set_prices(query.link_prices != nullptr ? *query.link_prices : arc_lengths(graph_));
  for (const Arc arc : lp.arcs()) lp.set_bounds(arc, {});
  for (const Vertex v : lp.sources()) {
    const double noise = kPrizeNoise * static_cast<double>(random_()) / std::minstd_rand::modulus;
    lp.set_prize(v, prizes_[v] = query.duals[row_of(v)] * (1 + noise));
    lp.set_bounds(v, {0, query.limits.max_per_row[row_of(v)] > 0 ? 1.0 : 0.0});
  }
  if (!lp.sources().empty() && random_() % 2 == 0)
    close_far_arcs(lp.sources()[random_() % lp.sources().size()]);
}

std::optional<ConePoint> SteeredRays::whole_ray(const Query& query, int size, Budget& budget) {
  ConeLp& lp = lp_.value();
  if (lp.solve(budget, /*cutoff=*/0) != lp::Status::kOptimal) return std::nullopt;
  if (std::optional<ConePoint> whole = whole_multiple(lp.point(), query.limits.max_size)) return whole;
  ConeLp near = lp.on_support();
  for (const Vertex v : near.sources()) {
    near.set_bounds(v, {0, 1.0 * query.limits.max_per_row[row_of(v)]});
    near.set_prize(v, prizes_[v]);
  }
  near.set_total(size);
  return find_whole_point(near, {}, budget).point;
}

ColumnPtr SteeredRays::column_at(const ConePoint& point, Budget& budget) {
  if (!separator_.contains(point, budget)) return nullptr;
  std::optional<LinearGroup> group = ordered_group(graph_, failures_, point, budget);
  return group && !group->sources.empty() ? make_column(graph_, failures_, std::move(*group)) : nullptr;
}

std::optional<SteeredRays::LateSignal> SteeredRays::latest(const Column& column, Budget& budget) const {
  budget.spend(kBuildCodeUnitWork * std::ssize(column.link_loads()));
  const Group group = as_group(column).to_group(graph_, 1);
  const std::vector<double> delays = signal_delays(graph_, group);
  int worst = -1;
  double most = 0;
  for (int signal = 0; signal < std::ssize(delays); ++signal) {
    const double limit = longest_[graph_.vertex(group.sources[signal])];
    if (!is_in_time(delays[signal], limit) && delays[signal] - limit > most)
      std::tie(worst, most) = std::pair(signal, delays[signal] - limit);
  }
  if (worst < 0) return std::nullopt;
  return LateSignal{graph_.vertex(group.sources[worst]), slowest_route(graph_, group, worst)};
}

ColumnPtr SteeredRays::without_late(ColumnPtr column, std::optional<LateSignal> late, Budget& budget) {
  while (late) {
    ConePoint point{PerVertex<double>(graph_.vertex_count(), 0), ArcValues(2 * graph_.edge_count(), 0)};
    for (const Row row : column->rows) ++point.traffic[source_of(row)];
    for (const Arc arc : column->link_loads()) ++point.capacity[arc];
    if (std::ssize(column->rows) - std::lround(point.traffic[late->source]) < 2) return nullptr;
    point.traffic[late->source] = 0;
    trim(graph_, separator_, point, budget);
    column = column_at(point, budget);
    late = column ? latest(*column, budget) : std::nullopt;
  }
  return column;
}

// An arc is chosen with a chance in proportion to the delay that it loses.
void SteeredRays::steer(const LateSignal& late) {
  const auto loss = [&](Arc arc) {
    return graph_.delay(arc) + least_delay_[graph_.head(arc)] - least_delay_[graph_.tail(arc)];
  };
  ConeLp& lp = lp_.value();
  if (random_() % 2 == 0) return lp.set_bounds(late.source, {0, 0});
  double left = 0;
  for (const Arc arc : late.route) left += loss(arc);
  left *= static_cast<double>(random_()) / std::minstd_rand::modulus;
  for (const Arc arc : late.route) {
    left -= loss(arc);
    if (left < 0) return lp.set_bounds(arc, {0, 0});
  }
}

void SteeredRays::close_far_arcs(Vertex source) {
  Dijkstra from(graph_);
  from.start_at(source);
  from.run_to_all([&](Arc arc, Vertex /*head*/) { return graph_.delay(arc); });
  ConeLp& lp = lp_.value();
  for (const Arc arc : lp.arcs()) {
    const double through =
        from.distance(graph_.tail(arc)) + graph_.delay(arc) + least_delay_[graph_.head(arc)];
    if (!is_in_time(through, longest_[source])) lp.set_bounds(arc, {0, 0});
  }
}

}  // namespace hitless::pricing
