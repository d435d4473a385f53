#include "pricing/linear/linear_pricer.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

#include "model/work.h"
#include "pricing/linear/linear_group.h"
#include "pricing/linear/whole_points.h"

double P(const char*, double);
namespace hitless::pricing {
namespace {

const double kSmoothing = P("AL", 0.98);  // The weight of the bound's duals.
const double kDiveSmoothing = P("DAL", 0.7);
const int kFaceTries = (int)P("FT", 4);
const int kTries = (int)P("TR", 8);
const int kRestTries = (int)P("RT", 3);
const int kBacktracks = (int)P("BT", 2);
const int kCoverBacktracks = (int)P("CBT", 20);
const double kNoise = P("NOISE", 1);
const double kRestSlack = P("RS", 0.5);

Units total_of(const PerRow<Units>& demand) {
  return std::accumulate(demand.begin(), demand.end(), Units{0});
}

class LinearPricer final : public Pricer {
 public:
  LinearPricer(const DestinationGraph& graph, const Failures& failures, std::span<const Vertex> sources,
               const LinearSettings& settings)
      : graph_(graph),
        failures_(failures),
        settings_(settings),
        bound_lp_(graph, failures, sources,
                  settings.bound_heeds_cap ? std::optional(settings.max_signals) : std::nullopt) {}

  [[nodiscard]] int heuristic_count() const override { return 1; }
  [[nodiscard]] bool prices_remainders() const override { return true; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    if (*request.demand != demand_ || !is_bound_solved_) solve_bound(*request.demand, nullptr, budget);
    const double value = request.value;
    if (!is_bound_solved_ || value <= bound_ * (1 + kTolerance)) return {};
    const bool is_near = value - bound_ <= slack_;
    if (is_near && is_remainder_) return {};
    if (!ray_lp_) start_pricing();
    const int tries = is_near ? 1 : is_remainder_ ? kRestTries : kTries;
    for (int attempt = 0; attempt < tries && !budget.exhausted(); ++attempt) {
      if (attempt == kFaceTries) open_all_arcs();
      if (ColumnPtr column = try_ray(query, attempt > 0 ? kNoise : 0, /*may_round=*/!is_near, budget))
        return {std::move(column)};
    }
    return {};
  }

  Answer price(const Query& /*query*/, Budget& /*budget*/) override { return {}; }

  [[nodiscard]] Work relaxation_work(Work lp_work, bool /*proof_failed*/) const override { return lp_work; }

  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& solution, double /*enough*/,
                   Budget& budget) override {
    const Work given = budget.left();
    ArcValues loads = arc_loads(graph_, solution);
    solve_bound(demand, &loads, budget);
    whole_demand_ = demand;
    is_remainder_ = false;
    slack_ = kRestSlack * settings_.gap * bound_;
    const std::optional<int> cap =
        settings_.bound_heeds_cap ? std::optional(settings_.max_signals) : std::nullopt;
    return {{bound_, BoundSource::kCuts, {std::nullopt, cap}}, is_bound_solved_ ? kUnlimited : given};
  }

  ColumnPtr cover(const PerRow<Units>& demand, double cutoff, Budget& budget) override {
    if (total_of(demand) > settings_.max_signals) return nullptr;
    solve_bound(demand, nullptr, budget);
    if (!is_bound_solved_ || bound_ >= cutoff) return nullptr;
    const int backtracks = settings_.exact ? std::numeric_limits<int>::max() : kCoverBacktracks;
    const WholeResult found = find_whole_point(bound_lp_, {cutoff, backtracks}, budget);
    is_bound_solved_ = false;
    return found.point ? column_at(*found.point, budget) : nullptr;
  }

  ColumnPtr without(const Column& column, Row row) override {
    ConePoint point{PerVertex<double>(graph_.vertex_count(), 0), ArcValues(2 * graph_.edge_count(), 0)};
    for (const Row own : column.rows) ++point.traffic[source_of(own)];
    for (const Arc arc : column.link_loads()) ++point.capacity[arc];
    --point.traffic[source_of(row)];
    Budget unlimited;
    trim(graph_, bound_lp_.separator(), point, unlimited);
    return column_at(point, unlimited);
  }

 private:
  void solve_bound(const PerRow<Units>& demand, ArcValues* loads, Budget& budget) {
    demand_ = demand;
    is_remainder_ = demand != whole_demand_;
    ray_lp_.reset();
    const ConeLp::TrafficBound found = bound_lp_.bound_traffic(reindexed<Vertex>(demand), loads, budget);
    bound_ = found.value;
    centre_ = found.duals;
    is_bound_solved_ = found.exact;
  }

  // Groups that meet the bound use only the arcs that it uses, and the LP is far quicker on those alone.
  void start_pricing() {
    ConeLp& lp = ray_lp_.emplace(bound_lp_);
    for (const Arc arc : lp.arcs()) {
      if (lp.point().capacity[arc] < kTolerance) lp.set_bounds(arc, {0, 0});
    }
    lp.loosen_rows();
  }

  void open_all_arcs() {
    for (const Arc arc : ray_lp_->arcs()) ray_lp_->set_bounds(arc, {});
  }

  // The master's duals, shaken by up to `noise` times their mean distance from the centre.
  PerVertex<double> shaken_duals(const Query& query, double noise) {
    PerVertex<double> duals = reindexed<Vertex>(query.duals);
    double distance = 0;
    int count = 0;
    for (const Vertex v : bound_lp_.sources()) {
      if (demand_[row_of(v)] > 0)
        std::tie(distance, count) = std::pair(distance + std::abs(duals[v] - centre_[v]), count + 1);
    }
    for (const Vertex v : bound_lp_.sources())
      duals[v] +=
          noise * distance / count * (2 * static_cast<double>(random_()) / std::minstd_rand::modulus - 1);
    return duals;
  }

  void set_prizes(const PerVertex<double>& duals, double smoothing) {
    for (const Vertex v : ray_lp_->sources())
      ray_lp_->set_prize(v, smoothing * centre_[v] + (1 - smoothing) * duals[v]);
  }

  // With a size of 1 and no limits, the LP's points are rays.
  void set_size(int size, const ColumnLimits* limits) {
    ray_lp_->set_total({1.0 * size, 1.0 * size});
    for (const Vertex v : ray_lp_->sources()) {
      const bool is_wanted = demand_[row_of(v)] > 0;
      ray_lp_->set_bounds(v, {0, !is_wanted          ? 0
                                 : limits != nullptr ? limits->max_per_row[row_of(v)]
                                                     : kInfinity});
    }
  }

  ColumnPtr try_ray(const Query& query, double noise, bool may_round, Budget& budget) {
    const PerVertex<double> duals = shaken_duals(query, noise);
    set_prizes(duals, kSmoothing);
    set_size(1, nullptr);
    if (ray_lp_->solve(budget) != lp::Status::kOptimal) return nullptr;
    if (const std::optional<ConePoint> whole = whole_multiple(ray_lp_->point(), query.limits.max_size)) {
      if (ColumnPtr column = wanted_column_at(*whole, query, budget)) return column;
    }
    if (!may_round) return nullptr;
    set_size(best_size(ray_lp_->point(), query.limits), &query.limits);
    set_prizes(duals, kDiveSmoothing);
    const WholeResult found = find_whole_point(*ray_lp_, {kInfinity, kBacktracks}, budget);
    return found.point ? wanted_column_at(*found.point, query, budget) : nullptr;
  }

  // The multiple of the ray that is nearest to whole, for each of its signals.
  [[nodiscard]] int best_size(const ConePoint& ray, const ColumnLimits& limits) {
    const int largest = static_cast<int>(std::min<Units>(limits.max_size, total_of(demand_)));
    int best = largest;
    double least = kInfinity;
    for (int size = std::min(2, largest); size <= largest; ++size) {
      double error = 0;
      for (const Arc arc : bound_lp_.arcs()) {
        const double units = size * ray.capacity[arc];
        error += graph_.length(arc) * std::abs(units - std::rint(units));
      }
      for (const Vertex v : bound_lp_.sources())
        error += centre_[v] * std::max(0.0, size * ray.traffic[v] - limits.max_per_row[row_of(v)]);
      error *= 1 + static_cast<double>(random_()) / std::minstd_rand::modulus;
      if (error / size < least) std::tie(best, least) = std::pair(size, error / size);
    }
    return best;
  }

  ColumnPtr wanted_column_at(const ConePoint& point, const Query& query, Budget& budget) {
    double cost = 0;
    for (const Arc arc : graph_.arcs()) cost += point.capacity[arc] * graph_.length(arc);
    Rows rows;
    for (const Vertex v : bound_lp_.sources())
      rows.insert(rows.end(), std::lround(point.traffic[v]), row_of(v));
    if (cost >= query.earnings(rows) * (1 - kTolerance) || !query.limits.allows(rows)) return nullptr;
    return column_at(point, budget);
  }

  // The LP's points are only nearly right, so the whole one is checked again.
  ColumnPtr column_at(const ConePoint& point, Budget& budget) {
    if (!bound_lp_.separator().contains(point, budget)) return nullptr;
    std::optional<LinearGroup> group = ordered_group(graph_, failures_, point, budget);
    return group ? make_column(graph_, failures_, std::move(*group)) : nullptr;
  }

  const DestinationGraph& graph_;
  const Failures& failures_;
  LinearSettings settings_;
  ConeLp bound_lp_;
  std::optional<ConeLp> ray_lp_;
  PerRow<Units> whole_demand_, demand_;  // The problem's, and the one that the bound is for.
  bool is_remainder_ = false;
  bool is_bound_solved_ = false;
  double bound_ = 0;
  double slack_ = 0;  // A master this near to its bound is left alone.
  PerVertex<double> centre_;
  std::minstd_rand random_;
};

}  // namespace

Work estimate_linear_pricing(const DestinationGraph& graph, const Failures& /*failures*/) {
  return static_cast<Work>(
      std::min(1e17, work::kLinearPricingPerCubedEdge * std::pow(graph.edge_count(), 3)));
}

std::unique_ptr<Pricer> make_linear_pricer(const DestinationGraph& graph, const Failures& failures,
                                           std::span<const Vertex> sources, const LinearSettings& settings) {
  return std::make_unique<LinearPricer>(graph, failures, sources, settings);
}

}  // namespace hitless::pricing
