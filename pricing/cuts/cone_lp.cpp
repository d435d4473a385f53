#include "pricing/cuts/cone_lp.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "pricing/graph/paths.h"
#include "pricing/lp_limits.h"

double P(const char* n, double d) {
  const char* v = getenv(n);
  return v ? atof(v) : d;
}
namespace hitless::pricing {
namespace {

constexpr lp::ColumnId kNoColumn{-1};
constexpr double kMaxScaledTraffic = 4096;  // In all, so that the next is well above rounding.
constexpr double kExactShortfall = 1e-8;
constexpr double kRowLooseness = 2e-7;  // Well above the simplex's tolerance, and far below a fraction's.
constexpr double kLooseShortfall = 2e-5;
const double kRowsPerColumn =
    P("RPC", 2);  // Beyond so many, the rows that have been slack longest are dropped.
const double kStepTowardsLp = P("STEP", 0.15);  // Of the way from the capacities that suffice to the LP's.
const int kStepsBeforeLp = (int)P("NST", 3);    // After so many pass, the LP's own point is tried.

lp::RowId lp_row(std::size_t cut) { return lp::RowId{static_cast<int>(cut) + 1}; }

}  // namespace

ConeLp::ConeLp(const DestinationGraph& graph, const Failures& failures, std::span<const Vertex> sources,
               std::optional<int> max_signals)
    : graph_(&graph),
      sources_(sources.begin(), sources.end()),
      arc_columns_(2 * graph.edge_count(), kNoColumn),
      source_columns_(graph.vertex_count(), kNoColumn),
      simplex_({}),
      separator_(graph, failures, max_signals, kExactShortfall),
      point_{PerVertex<double>(graph.vertex_count(), 0), ArcValues(2 * graph.edge_count(), 0)},
      max_signals_(max_signals),
      failures_(&failures) {
  lp::Problem problem;
  problem.add_row({});
  for (const Arc arc : graph.arcs()) {
    prices_.add(graph.length(arc));
    if (graph.tail(arc) != kDestination)
      arc_columns_[arcs_.emplace_back(arc)] = problem.add_column({graph.length(arc)});
  }
  for (const Vertex source : sources)
    source_columns_[source] = problem.add_column({0, {0, 0}, false, {{kTotalRow, 1}}});
  simplex_ = lp::Simplex(problem, kLpTolerances);
}

void ConeLp::set_prize(Vertex source, double prize) { simplex_.set_cost(source_columns_[source], -prize); }
void ConeLp::set_price(Arc arc, double price) { simplex_.set_cost(arc_columns_[arc], prices_[arc] = price); }

double ConeLp::row_floor() {
  return is_loose_ ? -kRowLooseness * (1 + static_cast<double>(random_()) / std::minstd_rand::modulus) : 0;
}

void ConeLp::loosen_rows() {
  is_loose_ = true;
  separator_ = ConeSeparator(*graph_, *failures_, max_signals_, kLooseShortfall);
  for (std::size_t i = 0; i < cuts_.size(); ++i) simplex_.set_bounds(lp_row(i), {row_floor(), lp::kInfinity});
}

void ConeLp::add(ConeCut cut) {
  terms_.clear();
  for (const Arc arc : cut.arcs) terms_.push_back({arc_columns_[arc], 1});
  for (const Vertex v : cut.sources) {
    if (source_columns_[v] != kNoColumn) terms_.push_back({source_columns_[v], -cut.factor});
  }
  simplex_.add_row({row_floor(), lp::kInfinity}, terms_);
  cuts_.push_back({std::move(cut), round_});
}

void ConeLp::drop_idle_cuts() {
  static const int kIdle = (int)P("IDLE", 6);
  static const double kShare = P("DSH", 0.3);
  ++round_;
  std::vector<lp::RowId> idle;
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    if (simplex_.basis_status(lp_row(i)) != lp::BasisStatus::kBasic) cuts_[i].last_tight = round_;
    if (cuts_[i].last_tight < round_ - kIdle) idle.push_back(lp_row(i));
  }
  if (idle.size() < 20 + kShare * cuts_.size()) return;
  simplex_.delete_rows(idle);
  std::erase_if(cuts_, [&](const KeptCut& cut) { return cut.last_tight < round_ - kIdle; });
}

void ConeLp::read_point() {
  for (const Arc arc : arcs_) point_.capacity[arc] = std::max(0.0, simplex_.value(arc_columns_[arc]));
  for (const Vertex source : sources_)
    point_.traffic[source] = std::max(0.0, simplex_.value(source_columns_[source]));
}

// The LP's optimum jumps about, and cuts found there are weak. So separate part of the way towards capacities
// that are known to suffice; when that point passes, it becomes the known one (Ben-Ameur and Neto, 2007).
std::vector<ConeCut> ConeLp::separate(ArcValues* inside, Budget& budget) {
  for (int tries = 0; inside != nullptr && tries < kStepsBeforeLp; ++tries) {
    ConePoint between{point_.traffic, *inside};
    for (const Arc arc : arcs_)
      between.capacity[arc] += kStepTowardsLp * (point_.capacity[arc] - between.capacity[arc]);
    std::vector<ConeCut> cuts = separator_.find(between, budget);
    // What passed did so only within the tolerance, so a cut may be its fault and not the LP's.
    std::erase_if(cuts, [&](const ConeCut& cut) { return cut.shortfall(point_) <= kExactShortfall; });
    if (!cuts.empty() || budget.exhausted()) return cuts;
    *inside = std::move(between.capacity);
  }
  return separator_.find(point_, budget);
}

lp::Status ConeLp::solve_known_rows(Budget& budget) {
  const lp::Status status = simplex_.solve(limits_of(budget));
  budget.spend(simplex_.work() - std::exchange(work_counted_, simplex_.work()));
  read_point();
  return status;
}

ConeLp::TrafficBound ConeLp::bound_traffic(const PerVertex<Units>& traffic, const ArcValues* loads,
                                           Budget& budget) {
  const auto total = static_cast<double>(std::accumulate(traffic.begin(), traffic.end(), Units{0}));
  double scale = 1;
  while (scale * total > kMaxScaledTraffic) scale /= 2;
  for (const Vertex source : sources_) {
    const double units = scale * static_cast<double>(traffic[source]);
    set_bounds(source, {units, units});
  }
  ArcValues inside = loads != nullptr ? *loads : ArcValues();
  for (double& load : inside) load *= scale;
  TrafficBound bound;
  bound.exact = solve(budget, kInfinity, loads != nullptr ? &inside : nullptr) == lp::Status::kOptimal;
  bound.duals = traffic_duals(budget);
  for (const Vertex source : sources_)
    bound.value += static_cast<double>(traffic[source]) * bound.duals[source];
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
  ArcValues charges(prices_.size(), 0);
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
