#include "pricing/linear/linear_pricer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

#include "model/work.h"
#include "pricing/linear/linear_group.h"
#include "pricing/linear/linear_search.h"
#include "pricing/linear/whole_points.h"

namespace hitless::pricing {
namespace {

// The weight of the bound's duals. Near 1, a ray meets the bound, and the master's duals only choose which.
constexpr double kSmoothing = 0.99;
// A rounded group seldom meets the bound, so the master counts for more.
constexpr double kDiveSmoothing = 0.9;
// Rays that a round may try, each after the first at shaken duals: for the whole traffic, and for a
// remainder.
constexpr int kRayTries = 16;
constexpr int kRemainderTries = 2;
// Rounding stops once so many rounded groups in a row have closed less than this share of the master's
// excess.
constexpr std::size_t kWindow = 16;
constexpr std::size_t kRemainderWindow = 2;
constexpr double kMinProgress = 0.15;
constexpr double kLpShareOfGap = 0.5;  // The rest is left for whole counts.
// With little traffic, whole counts lose more than the gap. The master may then stay the cost of so many
// units above its bound, up to so many gaps.
constexpr double kSlackUnits = 0.2;
constexpr double kMaxSlackGaps = 3;
// Of its dual, for each unit that a group would take beyond a limit.
constexpr double kExcessUnitCharge = 0.1;
constexpr double kLeastPrice = 1e-4;  // Of its length, so that a free link is not used for nothing.
// The most that there is beside link prices, which the centre does not follow.
constexpr double kLinkSmoothing = 0.8;
constexpr int kCoverBacktracks = 20;
constexpr int kMaxEdgesToBranch = 40;  // In a larger graph, rounding covers a remainder far sooner.
constexpr std::size_t kRemainderSeeds = 2;
constexpr LinearSearch::Depth kRemainderDepth{.added = 1, .tried = 2};
constexpr double kLeastSearchGain = 3e-3;  // Of the group's cost.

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
        sources_(sources.begin(), sources.end()),
        bound_lp_(graph, failures,
                  settings.bound_heeds_cap ? std::optional(settings.max_signals) : std::nullopt) {
    if (!failures.beyond_edges()) search_.emplace(graph, failures);
  }

  [[nodiscard]] int heuristic_count() const override { return 1; }
  [[nodiscard]] bool prices_remainders() const override { return true; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    if (query.link_prices != nullptr) return propose_at_prices(query, request, budget);
    if (*request.demand != whole_demand_) {
      if (std::vector<ColumnPtr> found = search_near(query, request.seeds, budget); !found.empty())
        return found;
    }
    if (*request.demand != demand_ || !is_bound_solved_) solve_bound(*request.demand, nullptr, budget);
    const double value = request.value;
    if (!is_bound_solved_ || value <= bound_ * (1 + kTolerance)) return {};
    const bool is_near = value - bound_ <= slack_;
    if (is_near && is_remainder_) return {};
    // Groups that meet the bound use only the arcs that it uses, and the LP is far quicker on those alone.
    if (!ray_lp_) ray_lp_ = bound_lp_.for_rays(/*all_arcs=*/false);
    if (is_tailing_off(value - bound_)) return {};
    const int tries = is_near ? 1 : is_remainder_ ? kRemainderTries : kRayTries;
    for (int attempt = 0; attempt < tries && !budget.exhausted(); ++attempt) {
      if (attempt == kRayTries / 2 && ray_lp_->arcs().size() < bound_lp_.arcs().size())
        ray_lp_ = bound_lp_.for_rays(/*all_arcs=*/true);
      if (ColumnPtr column = try_ray(query, attempt > 0, /*may_round=*/!is_near, budget))
        return {std::move(column)};
    }
    return {};
  }

  [[nodiscard]] StandIn stand_in() override {
    return search_ ? StandIn{&*search_, estimate_linear_pricing(graph_, failures_)} : StandIn{};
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
    slack_ = bound_ * std::clamp(kSlackUnits / static_cast<double>(total_of(demand)),
                                 kLpShareOfGap * settings_.gap, kMaxSlackGaps * settings_.gap);
    const std::optional<int> cap =
        settings_.bound_heeds_cap ? std::optional(settings_.max_signals) : std::nullopt;
    return {{bound_, BoundSource::kCuts, {std::nullopt, cap}},
            is_bound_solved_ ? kUnlimited : given,
            reindexed<Row>(centre_)};
  }

  ColumnPtr cover(const PerRow<Units>& demand, Budget& budget) override {
    if (total_of(demand) > settings_.max_signals) return nullptr;
    solve_bound(demand, nullptr, budget);
    if (!is_bound_solved_) return nullptr;
    if (search_ && !settings_.exact && !has_link_prices_ && graph_.edge_count() > kMaxEdgesToBranch) {
      const ColumnLimits any{settings_.max_signals, PerRow<int>(demand.size(), settings_.max_signals)};
      if (ColumnPtr column = search_->rounded(bound_lp_.point(), 1, any, budget)) return column;
    }
    const int backtracks = settings_.exact ? std::numeric_limits<int>::max() : kCoverBacktracks;
    const WholeResult found = find_whole_point(bound_lp_, {kInfinity, backtracks}, budget);
    is_bound_solved_ = false;
    return found.point ? column_at(*found.point, budget) : nullptr;
  }

  ColumnPtr without(const Column& column, Row row) override {
    if (ColumnPtr less = search_ ? search_->best_without(column, row) : nullptr) return less;
    ConePoint point{PerVertex<double>(graph_.vertex_count(), 0), ArcValues(2 * graph_.edge_count(), 0)};
    for (const Row own : column.rows) ++point.traffic[source_of(own)];
    for (const Arc arc : column.link_loads()) ++point.capacity[arc];
    --point.traffic[source_of(row)];
    Budget unlimited;
    trim(graph_, bound_lp_.separator(), point, unlimited);
    return column_at(point, unlimited);
  }

 private:
  // The link prices are smoothed as the duals are. Only the caller knows when its master is near enough.
  std::vector<ColumnPtr> propose_at_prices(const Query& query, const HeuristicRequest& request,
                                           Budget& budget) {
    ArcValues stable = request.stable_prices != nullptr ? *request.stable_prices : *query.link_prices;
    for (const Arc arc : graph_.arcs()) stable[arc] = std::max(stable[arc], kLeastPrice * graph_.length(arc));
    if (*request.demand != demand_ || !is_bound_solved_ || stable != bound_lp_.prices()) {
      has_link_prices_ = true;
      bound_lp_.set_prices(stable);
      solve_bound(*request.demand, nullptr, budget);
    }
    if (!is_bound_solved_) return {};
    if (!ray_lp_) ray_lp_ = bound_lp_.for_rays(/*all_arcs=*/true);
    for (int attempt = 0; attempt < kRemainderTries && !budget.exhausted(); ++attempt) {
      if (ColumnPtr column = try_ray(query, attempt > 0, /*may_round=*/true, budget))
        return {std::move(column)};
    }
    return {};
  }

  // What a dive leaves is often served by a group that it used, with a signal or two changed. That is far
  // quicker to find than the remainder's bound. Empty if the gain is too small to do without the LP.
  std::vector<ColumnPtr> search_near(const Query& query, std::span<const ColumnPtr> basis, Budget& budget) {
    if (!search_ || basis.empty()) return {};
    std::array<ColumnPtr, kRemainderSeeds> seeds;
    for (ColumnPtr& seed : seeds) seed = basis[random_() % basis.size()];
    std::vector<ColumnPtr> found = search_->search(query, seeds, kRemainderDepth, budget);
    const auto gains = [&](const ColumnPtr& column) {
      return query.reduced_cost(*column) < -kLeastSearchGain * column->cost;
    };
    return std::ranges::any_of(found, gains) ? std::move(found) : std::vector<ColumnPtr>();
  }

  void solve_bound(const PerRow<Units>& demand, ArcValues* loads, Budget& budget) {
    demand_ = demand;
    is_remainder_ = demand != whole_demand_;
    ray_lp_.reset();
    excesses_.clear();
    const ConeLp::TrafficBound found = bound_lp_.bound_traffic(reindexed<Vertex>(demand), loads, budget);
    bound_ = found.value;
    centre_ = found.duals;
    is_bound_solved_ = found.exact;
  }

  // Rounded groups can go on improving the master for a long time, each by next to nothing.
  bool is_tailing_off(double excess) {
    if (!std::exchange(has_rounded_, false)) return false;
    excesses_.push_back(excess);
    const std::size_t window = is_remainder_ ? kRemainderWindow : kWindow;
    return excesses_.size() > window &&
           excesses_[excesses_.size() - 1 - window] - excess < std::max(kMinProgress * excess, slack_);
  }

  // The master's duals, shaken by up to their mean distance from the centre.
  PerVertex<double> shaken_duals(const Query& query) {
    PerVertex<double> duals = reindexed<Vertex>(query.duals);
    double distance = 0;
    int count = 0;
    for (const Vertex v : sources_) {
      if (demand_[row_of(v)] > 0)
        std::tie(distance, count) = std::pair(distance + std::abs(duals[v] - centre_[v]), count + 1);
    }
    for (const Vertex v : sources_)
      duals[v] += distance / count * (2 * static_cast<double>(random_()) / std::minstd_rand::modulus - 1);
    return duals;
  }

  void set_prizes(ConeLp& lp, const Query& query, const PerVertex<double>& duals, double smoothing) const {
    if (query.link_prices != nullptr) {
      smoothing = std::min(smoothing, kLinkSmoothing);
      ArcValues prices = bound_lp_.prices();
      for (const Arc arc : graph_.arcs())
        prices[arc] += (1 - smoothing) * ((*query.link_prices)[arc] - prices[arc]);
      lp.set_prices(prices);
    }
    for (const Vertex v : lp.sources()) lp.set_prize(v, smoothing * centre_[v] + (1 - smoothing) * duals[v]);
  }

  ColumnPtr try_ray(const Query& query, bool shake, bool may_round, Budget& budget) {
    const PerVertex<double> duals = shake ? shaken_duals(query) : reindexed<Vertex>(query.duals);
    set_prizes(*ray_lp_, query, duals, kSmoothing);
    if (ray_lp_->solve(budget) != lp::Status::kOptimal) return nullptr;
    if (const std::optional<ConePoint> whole = whole_multiple(ray_lp_->point(), query.limits.max_size)) {
      if (ColumnPtr column = wanted_column_at(*whole, query, budget)) return column;
    }
    if (!may_round) return nullptr;
    has_rounded_ = true;
    const int size = best_size(ray_lp_->point(), query.limits);
    LinearSearch* search = search_ && query.link_prices == nullptr ? &*search_ : nullptr;
    const auto if_wanted = [&](ColumnPtr column) {
      return column && query.improves(*column) && query.limits.allows(column->rows) ? std::move(column)
                                                                                    : nullptr;
    };
    if (search != nullptr) {
      if (ColumnPtr column = if_wanted(search->rounded(ray_lp_->point(), size, query.limits, budget)))
        return column;
    }
    if (!fit_ray(size, query.limits, /*separates=*/search == nullptr, budget)) return nullptr;
    ConeLp near = ray_lp_->on_support();
    for (const Vertex v : near.sources()) near.set_bounds(v, {0, 1.0 * query.limits.max_per_row[row_of(v)]});
    near.set_total(size);
    set_prizes(near, query, duals, kDiveSmoothing);
    // Repairing a point that misses a few rows costs far less than finding them and diving again.
    const WholeResult found = find_whole_point(near, {.separates = search == nullptr}, budget);
    if (!found.point) return nullptr;
    return search != nullptr ? if_wanted(search->repaired(*found.point, budget))
                             : wanted_column_at(*found.point, query, budget);
  }

  // Where so many signals along the ray would take more from a source than it has, finds the best point that
  // does not. The LP's point stays there, though its bounds go back.
  bool fit_ray(int size, const ColumnLimits& limits, bool separates, Budget& budget) {
    const auto share = [&](Vertex v) { return limits.max_per_row[row_of(v)] / static_cast<double>(size); };
    const std::vector<Vertex>& sources = ray_lp_->sources();
    if (std::ranges::all_of(sources, [&](Vertex v) { return ray_lp_->point().traffic[v] <= share(v); }))
      return true;
    for (const Vertex v : sources) ray_lp_->set_bounds(v, {0, share(v)});
    const lp::Status status = separates ? ray_lp_->solve(budget) : ray_lp_->solve_known_rows(budget);
    for (const Vertex v : sources) ray_lp_->set_bounds(v, {});
    return status == lp::Status::kOptimal;
  }

  // The multiple of the ray that is nearest to whole, for each of its signals. Chance varies the choice.
  [[nodiscard]] int best_size(const ConePoint& ray, const ColumnLimits& limits) {
    const auto largest = static_cast<int>(std::min<Units>(limits.max_size, total_of(demand_)));
    int best = largest;
    double least = kInfinity;
    for (int size = std::min(2, largest); size <= largest; ++size) {
      double error = 0;
      for (const Arc arc : bound_lp_.arcs()) {
        const double units = size * ray.capacity[arc];
        error += graph_.length(arc) * std::abs(units - std::rint(units));
      }
      for (const Vertex v : sources_)
        error += kExcessUnitCharge * centre_[v] *
                 std::max(0.0, size * ray.traffic[v] - limits.max_per_row[row_of(v)]);
      error *= 1 + static_cast<double>(random_()) / std::minstd_rand::modulus;
      if (error / size < least) std::tie(best, least) = std::pair(size, error / size);
    }
    return best;
  }

  ColumnPtr wanted_column_at(const ConePoint& point, const Query& query, Budget& budget) {
    double cost = 0;
    for (const Arc arc : graph_.arcs())
      cost += point.capacity[arc] *
              (query.link_prices != nullptr ? (*query.link_prices)[arc] : graph_.length(arc));
    Rows rows;
    for (const Vertex v : sources_) rows.insert(rows.end(), std::lround(point.traffic[v]), row_of(v));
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
  std::vector<Vertex> sources_;
  ConeLp bound_lp_;
  std::optional<LinearSearch> search_;  // It knows only single edges, and their lengths.
  std::optional<ConeLp> ray_lp_;
  PerRow<Units> whole_demand_, demand_;  // The problem's, and the one that the bound is for.
  bool is_remainder_ = false;
  bool is_bound_solved_ = false;
  bool has_rounded_ = false;
  bool has_link_prices_ = false;
  std::vector<double> excesses_;  // Of the master over the bound, after each round that had to round.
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
