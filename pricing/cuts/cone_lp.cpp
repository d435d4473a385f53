#include "pricing/cuts/cone_lp.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "pricing/graph/paths.h"
#include "pricing/lp_limits.h"

namespace hitless::pricing {
namespace {

constexpr lp::ColumnId kNoColumn{-1};
constexpr double kMaxScaledTraffic = 4096;  // In all, so that the next is well above rounding.
constexpr double kExactShortfall = 1e-8;
// A small group leaves most rows at 0 >= 0, where the primal simplex would stall. So each row of the LP for
// rays is loosened by its own amount of about this, and a shortfall must be well above it.
constexpr double kRowLooseness = 2e-7;
constexpr double kLooseShortfall = 2e-5;
// Rows that have been slack for so many rounds are dropped, once they are so many, and this share of all.
constexpr int kIdleRounds = 6;
constexpr double kMinIdleRows = 20;
constexpr double kIdleShare = 0.3;
constexpr std::size_t kDroppedPerArc = 2;  // So many of those are kept aside.
constexpr double kStepTowardsLp = 0.3;     // Of the way from the capacities that suffice to the LP's.
constexpr int kStepsBeforeLp = 2;          // After so many pass, the LP's own point is tried.

// Nothing need leave the destination.
std::vector<Arc> useful_arcs(const DestinationGraph& graph) {
  std::vector<Arc> arcs;
  for (const Arc arc : graph.arcs()) {
    if (graph.tail(arc) != kDestination) arcs.push_back(arc);
  }
  return arcs;
}

lp::RowId lp_row(std::size_t cut) { return lp::RowId{static_cast<int>(cut) + 1}; }

}  // namespace

ConeLp::ConeLp(const DestinationGraph& graph, const Failures& failures, std::optional<int> max_signals)
    : ConeLp(graph, failures, max_signals, {}, useful_arcs(graph), arc_lengths(graph), /*is_loose=*/false) {}

ConeLp::ConeLp(const DestinationGraph& graph, const Failures& failures, std::optional<int> max_signals,
               std::vector<Vertex> sources, std::vector<Arc> arcs, ArcValues prices, bool is_loose)
    : graph_(&graph),
      failures_(&failures),
      max_signals_(max_signals),
      sources_(std::move(sources)),
      arcs_(std::move(arcs)),
      prices_(std::move(prices)),
      is_loose_(is_loose),
      arc_columns_(2 * graph.edge_count(), kNoColumn),
      source_columns_(graph.vertex_count(), kNoColumn),
      simplex_({}),
      separator_(graph, failures, max_signals, is_loose ? kLooseShortfall : kExactShortfall),
      point_{PerVertex<double>(graph.vertex_count(), 0), ArcValues(2 * graph.edge_count(), 0)} {
  lp::Problem problem;
  problem.add_row({});
  for (const Arc arc : arcs_) arc_columns_[arc] = problem.add_column({prices_[arc]});
  for (const Vertex source : sources_)
    source_columns_[source] = problem.add_column({0, {}, false, {{kTotalRow, 1}}});
  simplex_ = lp::CutSimplex(problem, kLpTolerances);
}

void ConeLp::set_prices(const ArcValues& prices) {
  prices_ = prices;
  for (const Arc arc : arcs_) simplex_.set_cost(arc_columns_[arc], prices[arc]);
}

bool ConeLp::is_tight(std::size_t cut) const { return !simplex_.is_basic(lp_row(cut)); }

ConeLp ConeLp::for_rays(bool all_arcs) const {
  const auto is_basic = [&](Arc arc) { return simplex_.is_basic(arc_columns_[arc]); };
  std::vector<Vertex> sources;
  for (const Vertex v : graph_->other_vertices()) {
    if (point_.traffic[v] > 0) sources.push_back(v);
  }
  std::vector<Arc> arcs;
  std::ranges::copy_if(arcs_, std::back_inserter(arcs), [&](Arc arc) { return all_arcs || is_basic(arc); });
  ConeLp rays(*graph_, *failures_, max_signals_, std::move(sources), std::move(arcs), prices_,
              /*is_loose=*/true);
  std::vector<lp::ColumnId> basic_columns;
  for (const Arc arc : rays.arcs_) {
    if (is_basic(arc)) basic_columns.push_back(rays.arc_columns_[arc]);
  }
  std::vector<lp::RowId> slack_rows{kTotalRow};
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    if (!is_tight(i)) slack_rows.push_back(lp_row(i));
    rays.add(cuts_[i].cut);
  }
  rays.simplex_.set_basis(basic_columns, slack_rows);
  rays.set_total(1);
  return rays;
}

ConeLp ConeLp::on_support() const {
  std::vector<Vertex> sources;
  std::ranges::copy_if(sources_, std::back_inserter(sources),
                       [&](Vertex v) { return point_.traffic[v] > kLooseShortfall; });
  std::vector<Arc> arcs;
  std::ranges::copy_if(arcs_, std::back_inserter(arcs),
                       [&](Arc arc) { return point_.capacity[arc] > kLooseShortfall; });
  ConeLp small(*graph_, *failures_, max_signals_, std::move(sources), std::move(arcs), prices_,
               /*is_loose=*/false);
  const auto drop = [](auto& ids, const auto& columns) {
    ids.erase(std::remove_if(ids.begin(), ids.end(), [&](auto id) { return columns[id] == kNoColumn; }),
              ids.end());
  };
  std::unordered_set<std::uint64_t> seen;
  for (const KeptCut& kept : cuts_) {
    if (kept.cut.shortfall(point_) < -kLooseShortfall) continue;
    ConeCut cut = kept.cut;
    drop(cut.arcs, small.arc_columns_);
    drop(cut.sources, small.source_columns_);
    if (!cut.sources.empty() && seen.insert(cut.key()).second) small.add(std::move(cut));
  }
  return small;
}

lp::Bounds ConeLp::row_bounds(const ConeCut& cut) {
  if (is_loose_) return {-kRowLooseness * (1 + static_cast<double>(random_()) / std::minstd_rand::modulus)};
  double fixed = 0;
  for (const Vertex v : cut.sources) fixed += source_columns_[v] == kNoColumn ? point_.traffic[v] : 0;
  return {cut.factor * fixed};
}

void ConeLp::add(ConeCut cut) {
  terms_.clear();
  for (const Arc arc : cut.arcs) {
    if (arc_columns_[arc] != kNoColumn) terms_.push_back({arc_columns_[arc], 1});
  }
  for (const Vertex v : cut.sources) {
    if (source_columns_[v] != kNoColumn) terms_.push_back({source_columns_[v], -cut.factor});
  }
  simplex_.add_row(row_bounds(cut), terms_);
  cuts_.push_back({std::move(cut), round_});
}

void ConeLp::drop_idle_cuts() {
  ++round_;
  const auto is_idle = [&](const KeptCut& cut) { return cut.last_tight < round_ - kIdleRounds; };
  std::vector<lp::RowId> idle;
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    if (is_tight(i)) cuts_[i].last_tight = round_;
    if (is_idle(cuts_[i])) idle.push_back(lp_row(i));
  }
  if (static_cast<double>(idle.size()) < kMinIdleRows + kIdleShare * static_cast<double>(cuts_.size()))
    return;
  simplex_.delete_rows(idle);
  std::ranges::copy_if(cuts_, std::back_inserter(dropped_), is_idle);
  std::erase_if(cuts_, is_idle);
  const auto room = static_cast<std::ptrdiff_t>(kDroppedPerArc * arcs_.size());
  if (std::ssize(dropped_) > room) dropped_.erase(dropped_.begin(), dropped_.end() - room);
}

std::vector<ConeCut> ConeLp::violated_at(const ConePoint& point, Budget& budget) {
  const double tolerance = is_loose_ ? kLooseShortfall : kExactShortfall;
  std::vector<ConeCut> cuts;
  std::erase_if(dropped_, [&](const KeptCut& kept) {
    budget.spend(std::ssize(kept.cut.sources) + std::ssize(kept.cut.arcs));
    const bool is_violated = kept.cut.shortfall(point) > tolerance && kept.cut.shortfall(point_) > tolerance;
    if (is_violated) cuts.push_back(kept.cut);
    return is_violated;
  });
  return cuts.empty() ? separator_.find(point, budget) : cuts;
}

// The LP's optimum jumps about, and cuts found there are weak. So separate part of the way towards capacities
// that are known to suffice; when that point passes, it becomes the known one (Ben-Ameur and Neto, 2007).
std::vector<ConeCut> ConeLp::separate(ArcValues* inside, Budget& budget) {
  for (int tries = 0; inside != nullptr && tries < kStepsBeforeLp; ++tries) {
    ConePoint between{point_.traffic, *inside};
    for (const Arc arc : arcs_)
      between.capacity[arc] += kStepTowardsLp * (point_.capacity[arc] - between.capacity[arc]);
    std::vector<ConeCut> cuts = violated_at(between, budget);
    // What passed did so only within the tolerance, so a cut may be its fault and not the LP's.
    std::erase_if(cuts, [&](const ConeCut& cut) { return cut.shortfall(point_) <= kExactShortfall; });
    if (!cuts.empty() || budget.exhausted()) return cuts;
    *inside = std::move(between.capacity);
  }
  return violated_at(point_, budget);
}

lp::Status ConeLp::solve_known_rows(Budget& budget) {
  const lp::Status status = simplex_.solve(limits_of(budget));
  budget.spend(simplex_.work() - std::exchange(work_counted_, simplex_.work()));
  for (const Arc arc : arcs_) point_.capacity[arc] = std::max(0.0, simplex_.value(arc_columns_[arc]));
  for (const Vertex source : sources_)
    point_.traffic[source] = std::max(0.0, simplex_.value(source_columns_[source]));
  return status;
}

ConeLp::TrafficBound ConeLp::bound_traffic(const PerVertex<Units>& traffic, const ArcValues* loads,
                                           Budget& budget) {
  const auto total = static_cast<double>(std::accumulate(traffic.begin(), traffic.end(), Units{0}));
  double scale = 1;
  while (scale * total > kMaxScaledTraffic) scale /= 2;
  for (const Vertex v : traffic.ids()) point_.traffic[v] = scale * static_cast<double>(traffic[v]);
  for (std::size_t i = 0; i < cuts_.size(); ++i) simplex_.set_bounds(lp_row(i), row_bounds(cuts_[i].cut));
  ArcValues inside = loads != nullptr ? *loads : ArcValues();
  for (double& load : inside) load *= scale;
  TrafficBound bound;
  bound.exact = solve(budget, kInfinity, loads != nullptr ? &inside : nullptr) == lp::Status::kOptimal;
  bound.duals = traffic_duals(budget);
  for (const Vertex v : traffic.ids()) bound.value += static_cast<double>(traffic[v]) * bound.duals[v];
  return bound;
}

lp::Status ConeLp::solve(Budget& budget, double cutoff, ArcValues* inside) {
  while (true) {
    if (const lp::Status status = solve_known_rows(budget); status != lp::Status::kOptimal) return status;
    if (objective() >= cutoff) return lp::Status::kLimit;
    std::vector<ConeCut> cuts = separate(inside, budget);
    if (budget.exhausted()) return lp::Status::kLimit;
    if (cuts.empty()) return lp::Status::kOptimal;
    drop_idle_cuts();
    for (ConeCut& cut : cuts) add(std::move(cut));
  }
}

// Row duals y >= 0 that charge no arc more than its price show that price . c >= sum of y times each row's
// traffic. What they leave of the prices is still paid by a flow of the traffic, so add shortest paths at
// that. The sums use the rows themselves, so they hold however accurate the solve was, and wherever it
// stopped.
PerVertex<double> ConeLp::traffic_duals(Budget& budget) const {
  ArcValues charges(2 * graph_->edge_count(), 0);
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    for (const Arc arc : cuts_[i].cut.arcs) charges[arc] += std::max(0.0, simplex_.dual(lp_row(i)));
  }
  PerVertex<double> duals(graph_->vertex_count(), 0);
  ArcValues left = prices_;
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    const ConeCut& cut = cuts_[i].cut;
    const double given = simplex_.dual(lp_row(i));
    if (given <= 0) continue;
    // Rounding can overcharge an arc. Each row gives up the largest share that any of its arcs is over by.
    double dual = given;
    for (const Arc arc : cut.arcs) dual = std::min(dual, given * prices_[arc] / charges[arc]);
    for (const Arc arc : cut.arcs) left[arc] = std::max(0.0, left[arc] - dual);
    for (const Vertex v : cut.sources) duals[v] += cut.factor * dual;
  }
  Paths paths;
  paths.clear(*graph_);
  paths.distance[kDestination] = 0;
  paths.spread(*graph_, left, budget);
  for (const Vertex v : graph_->other_vertices()) duals[v] += paths.distance[v];
  return duals;
}

}  // namespace hitless::pricing
