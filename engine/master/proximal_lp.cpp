#include "engine/master/proximal_lp.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "model/work.h"

namespace hitless::engine {
namespace {

// Of the mean cost: what a row that is not covered at all adds to its dual.
constexpr double kStiffness = 0.05;
constexpr double kSpanStiffness = 0.02;  // Likewise, for a span with twice the load that it has room for.
constexpr double kOverRelaxation = 1.3;
constexpr double kCentreStep = 0.3;      // Of the way to the duals, in each sweep.
constexpr double kActiveMargin = 0.005;  // Of its cost. A column with a larger reduced cost waits.
constexpr Work kSpansPerRow = 5;         // In a typical column.
constexpr int kSweepsPerChoice = 20;

std::uint64_t key_of(const pricing::Column& column) {
  return pricing::MultisetHash()(column.rows) ^
         std::bit_cast<std::uint64_t>(column.cost) * 0xBF58476D1CE4E5B9U;
}

}  // namespace

ProximalLp::ProximalLp(const CoveringProblem& problem, SpanRows spans)
    : problem_(&problem),
      demand_(problem.demand),
      query_{limits_within(problem.limits, demand_), pricing::PerRow<double>(demand_.size(), 0)},
      penalties_(demand_.size()),
      duals_(demand_.size()),
      spans_(std::move(spans)),
      tolls_(spans_.room.size(), 0),
      span_penalties_(tolls_),
      span_duals_(tolls_) {
  publish_tolls();
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] == 0) continue;
    add(problem.fallback[row], static_cast<double>(demand_[row]));
    query_.duals[row] = problem.fallback[row]->cost;
  }
}

bool ProximalLp::add(pricing::ColumnPtr column, double count) {
  std::vector<pricing::Edge> edges;
  if (!spans_.empty()) {
    for (const pricing::Arc arc : column->link_loads()) {
      if (arc == inward_arc(edge_of(arc)) && spans_.room[edge_of(arc)] < pricing::kInfinity)
        edges.push_back(edge_of(arc));
    }
  }
  const auto [place, is_new] =
      places_.try_emplace(key_of(*column) + pricing::MultisetHash()(edges), entries_.size());
  if (!is_new && entries_[place->second].column->rows == column->rows) {
    entries_[place->second].count += count;
    return false;
  }
  entries_.push_back({std::move(column), count, std::move(edges)});
  return true;
}

void ProximalLp::rebuild(std::vector<Entry> entries) {
  entries_.clear();
  places_.clear();
  for (Entry& entry : entries) add(std::move(entry.column), entry.count);
}

pricing::PerRow<double> ProximalLp::shortfalls() const {
  pricing::PerRow<double> left(demand_.size());
  std::ranges::transform(demand_, left.begin(), [](Units units) { return static_cast<double>(units); });
  for (const Entry& entry : entries_) {
    if (entry.count == 0) continue;
    for (const pricing::Row row : entry.column->rows) left[row] -= entry.count;
  }
  return left;
}

// In order of size, so that the loops over their rows are easy to predict.
void ProximalLp::choose_active() {
  active_.clear();
  for (std::size_t j = 0; j < entries_.size(); ++j) {
    const pricing::Column& column = *entries_[j].column;
    if (entries_[j].count == 0 && query_.reduced_cost(column) > kActiveMargin * column.cost) continue;
    double curvature = 0;
    int repeats = 0;
    for (std::size_t i = 0; i < column.rows.size(); ++i) {
      repeats = i > 0 && column.rows[i] == column.rows[i - 1] ? repeats + 1 : 0;
      curvature += (2 * repeats + 1) * penalties_[column.rows[i]];
    }
    for (const pricing::Edge edge : entries_[j].edges) curvature += span_penalties_[edge];
    active_.push_back({j, column.rows.size(), column.cost, kOverRelaxation / curvature, entries_[j].count});
  }
  std::ranges::stable_sort(active_, {}, &Active::size);
  active_rows_.clear();
  for (const Active& one : active_) {
    const pricing::Rows& rows = entries_[one.entry].column->rows;
    active_rows_.insert(active_rows_.end(), rows.begin(), rows.end());
  }
}

void ProximalLp::start_tolls(double scale) {
  pricing::PerEdge<double> loads(tolls_.size(), 0);
  for (const Entry& entry : entries_) {
    for (const pricing::Edge edge : entry.edges) loads[edge] += entry.count;
  }
  for (const pricing::Edge edge : tolls_.ids()) {
    if (spans_.room[edge] == pricing::kInfinity) continue;
    span_penalties_[edge] =
        kSpanStiffness * (scale + tolls_[edge]) / std::max({1.0, spans_.room[edge], loads[edge]});
    span_duals_[edge] = tolls_[edge] + span_penalties_[edge] * (loads[edge] - spans_.room[edge]);
  }
}

void ProximalLp::publish_tolls() {
  if (spans_.empty()) return;
  pricing::ArcValues prices(2 * tolls_.size());
  for (const pricing::Arc arc : prices.ids())
    prices[arc] = spans_.prices[edge_of(arc)] + tolls_[edge_of(arc)] / 2;
  link_prices_ = std::make_shared<const pricing::ArcValues>(std::move(prices));
  query_.link_prices = link_prices_.get();
}

bool ProximalLp::has_room_for(std::size_t entry) const {
  return std::ranges::all_of(entries_[entry].edges,
                             [&](pricing::Edge edge) { return spans_.room[edge] >= 1; });
}

template <bool HasSpans>
void ProximalLp::sweep() {
  const pricing::Row* rows = active_rows_.data();
  for (Active& one : active_) {
    double profit = -one.cost;
    for (std::size_t i = 0; i < one.size; ++i) profit += std::max(0.0, duals_[rows[i]]);
    if constexpr (HasSpans) {
      for (const pricing::Edge edge : entries_[one.entry].edges) profit -= spans_.toll(span_duals_[edge]);
    }
    const double change = std::max(-one.count, one.step * profit);
    if constexpr (HasSpans) {
      for (const pricing::Edge edge : entries_[one.entry].edges)
        span_duals_[edge] += change * span_penalties_[edge];
    }
    one.count += change;
    for (std::size_t i = 0; i < one.size; ++i) duals_[rows[i]] -= change * penalties_[rows[i]];
    rows += one.size;
  }
  for (const pricing::Row row : duals_.ids()) {
    const double move = kCentreStep * (std::max(0.0, duals_[row]) - query_.duals[row]);
    query_.duals[row] += move;
    duals_[row] += move;
  }
  for (const pricing::Edge edge : tolls_.ids()) {
    const double move = kCentreStep * (spans_.toll(span_duals_[edge]) - tolls_[edge]);
    tolls_[edge] += move;
    span_duals_[edge] += move;
  }
}

// It makes some sweeps whatever the budget, so that the columns just found are not lost.
void ProximalLp::solve(int sweeps, Budget& budget) {
  double cost = 0;
  double rows = 0;
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] > 0) std::tie(cost, rows) = std::pair(cost + problem_->fallback[row]->cost, rows + 1);
  }
  const pricing::PerRow<double> left = shortfalls();
  const double scale = cost > 0 ? cost / rows : 1;
  start_tolls(scale);
  for (const pricing::Row row : demand_.ids()) {
    penalties_[row] = kStiffness * scale / static_cast<double>(std::max<Units>(1, demand_[row]));
    duals_[row] = query_.duals[row] + penalties_[row] * left[row];
  }
  do {
    choose_active();
    for (int i = 0; i < kSweepsPerChoice; ++i) spans_.empty() ? sweep<false>() : sweep<true>();
    publish_tolls();
    for (const Active& one : active_) entries_[one.entry].count = one.count;
    budget.spend((spans_.empty() ? 1 : kSpansPerRow) *
                 (work::kProximalEntry * kSweepsPerChoice * std::ssize(active_rows_) +
                  work::kProximalColumn * std::ssize(entries_)));
  } while ((sweeps -= kSweepsPerChoice) > 0 && !budget.exhausted());
}

// The columns of one row stay, so that any demand can be met.
void ProximalLp::drop_idle_columns(std::size_t kept, Budget& budget) {
  budget.spend(work::kProximalColumn * std::ssize(entries_));
  std::vector<std::pair<double, std::size_t>> idle;
  for (std::size_t j = 0; j < entries_.size(); ++j) {
    const auto& [column, count, edges] = entries_[j];
    if (count == 0 && column->rows.size() > 1) idle.emplace_back(query_.reduced_cost(*column), j);
  }
  if (idle.size() <= 2 * kept) return;
  std::nth_element(idle.begin(), idle.begin() + static_cast<std::ptrdiff_t>(kept), idle.end());
  for (std::size_t i = kept; i < idle.size(); ++i) entries_[idle[i].second].column = nullptr;
  std::erase_if(entries_, [](const Entry& entry) { return !entry.column; });
  rebuild(std::move(entries_));
}

void ProximalLp::take(std::size_t entry, Units copies) {
  entries_[entry].count = std::max(0.0, entries_[entry].count - static_cast<double>(copies));
  for (const pricing::Row row : entries_[entry].column->rows) demand_[row] -= std::min(copies, demand_[row]);
  for (const pricing::Edge edge : entries_[entry].edges)
    spans_.room[edge] = std::max(0.0, spans_.room[edge] - static_cast<double>(copies));
}

void ProximalLp::set_demand(const RowDemand& demand, pricing::Pricer& pricer) {
  demand_ = demand;
  query_.limits = limits_within(problem_->limits, demand_);
  for (Entry& entry : entries_) {
    while (entry.column && !query_.limits.allows(entry.column->rows)) {
      const pricing::Rows& rows = entry.column->rows;
      const pricing::Row surplus = *std::ranges::find_if(rows, [&](pricing::Row row) {
        return std::ranges::count(rows, row) > query_.limits.max_per_row[row];
      });
      entry.column = entry.count > 0 && rows.size() > 1 ? pricer.without(*entry.column, surplus) : nullptr;
    }
  }
  std::erase_if(entries_, [](const Entry& entry) { return !entry.column; });
  rebuild(std::move(entries_));
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] > 0) add(problem_->fallback[row]);
  }
}

double ProximalLp::estimate() const {
  double value = 0;
  for (const pricing::Row row : demand_.ids()) value += query_.duals[row] * static_cast<double>(demand_[row]);
  for (const auto& [column, count, edges] : entries_)
    value += count == 0 ? 0 : count * query_.reduced_cost(*column);
  for (const pricing::Edge edge : tolls_.ids())
    value -= tolls_[edge] > 0 ? tolls_[edge] * spans_.room[edge] : 0;
  return value;
}

double ProximalLp::feasible_value() const {
  double value = 0;
  for (const auto& [column, count, edges] : entries_) value += count * column->cost;
  const pricing::PerRow<double> left = shortfalls();
  for (const pricing::Row row : left.ids())
    value += left[row] > 0 ? left[row] * problem_->fallback[row]->cost : 0;
  return value;
}

}  // namespace hitless::engine
