#include "pricing/cuts/cut_lp.h"

#include <algorithm>
#include <utility>

#include "model/work.h"
#include "pricing/lp_limits.h"

namespace hitless::pricing {
namespace {

constexpr int kIdleSolves = 4;  // A row with no dual for this long is cheaper to find again than to carry.
// A row costs at every pivot, and a rebuild once, so rows go only when this many can, plus one in so many.
constexpr int kLeastDropped = 30;
constexpr int kDroppedShare = 3;

}  // namespace

CutLp::CutLp(const DestinationGraph& graph, const CutRules& rules)
    : graph_(&graph),
      rules_(rules),
      traffic_(graph.vertex_count(), 0),
      limits_(2 * graph.edge_count(), {0, rules.max_on_arc}),
      simplex_({}),
      capacity_(2 * graph.edge_count(), 0),
      reduced_costs_(capacity_) {
  for (const DestinationGraph::Exit& exit : graph.exits(kDestination)) limits_[exit.arc] = {0, 0};
  lp::Problem problem;
  problem.columns.reserve(limits_.size());
  for (const Arc arc : limits_.ids()) problem.add_column({graph.length(arc), limits_[arc]});
  simplex_ = lp::CutSimplex(problem, kLpTolerances);
}

void CutLp::set_traffic(const PerVertex<double>& traffic) {
  traffic_ = traffic;
  sources_.clear();
  for (const Vertex v : traffic.ids()) {
    if (traffic[v] > 0) sources_.push_back(v);
  }
  for (int i = 0; i < std::ssize(rows_); ++i) {
    const double needed = requirement(rows_[i].cut);
    if (std::exchange(rows_[i].requirement, needed) != needed)
      simplex_.set_bounds(lp::RowId{i}, {needed, kInfinity});
  }
}

void CutLp::set_limits(Arc arc, lp::Bounds limits) {
  simplex_.set_bounds(lp::ColumnId{index(arc)}, limits_[arc] = limits);
}

double CutLp::requirement_for(const Cut& cut, double traffic) const {
  return cut.failed != kNoEdge || traffic == 0 ? traffic : traffic + rules_.spare;
}

double CutLp::requirement(const Cut& cut) const {
  double traffic = 0;
  for (const Vertex source : sources_) traffic += cut.inside[source] * traffic_[source];
  return requirement_for(cut, traffic);
}

// The arcs that count towards the cut's capacity.
template <class Visit>
void CutLp::for_each_arc(const Cut& cut, const Visit& visit) const {
  for (const Edge edge : graph_->edges()) {
    const Arc in = inward_arc(edge);
    const int leaves = cut.inside[graph_->tail(in)] - cut.inside[graph_->head(in)];
    if (leaves != 0 && edge != cut.failed) visit(leaves > 0 || rules_.both_directions ? in : reverse(in));
  }
}

double CutLp::shortfall(const Cut& cut, const ArcValues& capacity) const {
  double shortfall = requirement(cut);
  for_each_arc(cut, [&](Arc arc) { shortfall -= capacity[arc]; });
  return shortfall;
}

void CutLp::add(Cut cut) {
  CutRow& row = rows_.emplace_back(CutRow{std::move(cut)});
  row.requirement = requirement(row.cut);
  terms_.clear();
  for_each_arc(row.cut, [&](Arc arc) {
    row.arcs.push_back(arc);
    terms_.push_back({lp::ColumnId{index(arc)}, 1});
  });
  simplex_.add_row({row.requirement, kInfinity}, terms_);
}

void CutLp::drop_idle_rows() {
  const auto is_idle = [&](int i) { return rows_[i].idle > kIdleSolves && simplex_.is_basic(lp::RowId{i}); };
  std::vector<lp::RowId> idle;
  for (int i = 0; i < std::ssize(rows_); ++i) {
    if (is_idle(i)) idle.push_back(lp::RowId{i});
  }
  if (std::ssize(idle) < kLeastDropped + std::ssize(rows_) / kDroppedShare) return;
  std::vector<CutRow> kept;
  for (int i = 0; i < std::ssize(rows_); ++i) {
    if (!is_idle(i)) kept.push_back(std::move(rows_[i]));
  }
  rows_ = std::move(kept);
  simplex_.delete_rows(idle);
}

lp::Status CutLp::solve(Budget& budget, double enough) {
  drop_idle_rows();
  lp::Limits limits = limits_of(budget);
  limits.objective = enough;
  const lp::Status status = simplex_.solve(limits);
  const Work total = simplex_.work();
  budget.spend(total - std::exchange(work_counted_, total) +
               work::kCutLpVariable * (limits_.size() + std::ssize(rows_)));
  read_solution();
  return status;
}

// For duals y >= 0, cost >= sum_W y_W requirement_W + sum_a min(reduced cost_a * x_a) over the arc's limits.
// That holds at any basis, so a solve that was stopped still gives a bound.
void CutLp::read_solution() {
  bound_ = from_limits_ = 0;
  for (const Arc arc : limits_.ids()) {
    capacity_[arc] = simplex_.value(lp::ColumnId{index(arc)});
    reduced_costs_[arc] = graph_->length(arc);
  }
  for (int i = 0; i < std::ssize(rows_); ++i) {
    CutRow& row = rows_[i];
    row.dual = std::max(0.0, simplex_.dual(lp::RowId{i}));
    row.idle = row.dual > 0 ? 0 : row.idle + 1;
    if (row.dual == 0) continue;
    bound_ += row.dual * row.requirement;
    for (const Arc arc : row.arcs) reduced_costs_[arc] -= row.dual;
  }
  for (const Arc arc : limits_.ids()) {
    const double rate = reduced_costs_[arc];
    from_limits_ += rate * (rate > 0 ? limits_[arc].lower : limits_[arc].upper);
  }
  bound_ += from_limits_;
}

void CutLp::price(std::span<const Vertex> units, Prices& prices, Budget& budget) const {
  prices.base = from_limits_;
  prices.first.assign(graph_->vertex_count(), 0);
  prices.following.assign(graph_->vertex_count(), 0);
  for (const CutRow& row : rows_) {
    if (row.dual == 0) continue;
    double traffic = 0;
    for (const Vertex unit : units) traffic += row.cut.inside[unit];
    const double now = row.dual * requirement_for(row.cut, traffic);
    const double first = row.dual * requirement_for(row.cut, traffic + 1) - now;
    prices.base += now;
    for (const Vertex v : graph_->vertices()) {
      prices.first[v] += first * row.cut.inside[v];
      prices.following[v] += row.dual * row.cut.inside[v];
    }
    budget.spend(graph_->vertex_count());
  }
}

}  // namespace hitless::pricing
