#include "pricing/cycles/cycle_pricer.h"

#include <algorithm>
#include <vector>

#include "lp/simplex.h"

namespace hitless::pricing {
namespace {

constexpr Work kForVertex = 10 * kMillisecond;  // An LP that needs more adds nothing to the bound.

Rows protected_rows(const DestinationGraph& graph, const ColumnLimits& limits, const Cycle& cycle) {
  Rows rows;
  for (const Arc arc : protected_arcs(graph, cycle)) {
    if (limits.max_per_row[row_of(arc)] > 0) rows.push_back(row_of(arc));
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

// At a vertex, a cycle comes in by one edge and leaves by another, and at best protects every other arc
// there. Charge it half of those two edges, and each vertex is a small LP of its own. Their sum is a bound.
double vertex_bound(const DestinationGraph& graph, Vertex v, const PerRow<Units>& loads, Budget& budget) {
  constexpr int kMaxEdges = 40;  // The LP has the square of them as columns.
  const auto exits = graph.exits(v);
  const int degree = graph.degree(v);
  if (degree > kMaxEdges) return 0;
  lp::Problem problem;
  for (const DestinationGraph::Exit& exit : exits) {
    for (const Arc arc : {reverse(exit.arc), exit.arc})
      problem.add_row({static_cast<double>(loads[row_of(arc)]), lp::kInfinity});
  }
  for (int in = 0; in < degree; ++in) {
    for (int out = 0; out < degree; ++out) {
      lp::Column column{(graph.length(exits[in].arc) + graph.length(exits[out].arc)) / 2};
      for (int row = 0; row < 2 * degree; ++row) {
        if (row != 2 * in && row != 2 * out + 1) column.entries.push_back({lp::RowId{row}, 1});
      }
      if (in != out) problem.add_column(std::move(column));
    }
  }
  lp::Simplex simplex(problem);
  const bool solved = simplex.solve({.work = kForVertex}) == lp::Status::kOptimal;
  budget.spend(simplex.work());
  return solved ? simplex.objective() : 0;
}

class CyclePricer final : public Pricer {
 public:
  explicit CyclePricer(const DestinationGraph& graph) : graph_(graph) {}

  [[nodiscard]] int heuristic_count() const override { return 1; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    const CyclePrices prices = prices_of(query);
    std::vector<ColumnPtr> found;
    for (auto seed = request.seeds.begin(); seed != request.seeds.end() && !budget.exhausted(); ++seed) {
      const Cycle& cycle = static_cast<const CycleColumn&>(**seed).cycle;
      Cycle backwards(cycle.rbegin(), cycle.rend());
      for (Arc& arc : backwards) arc = reverse(arc);
      for (const Cycle& start : {cycle, backwards})
        offer(query, improve_cycle(graph_, prices, start, budget), found);
    }
    return found;
  }

  Answer price(const Query& query, Budget& budget) override {
    const CycleSearch search = search_cycles(graph_, prices_of(query), budget);
    Answer answer{search.complete && search.improving.empty() ? Outcome::kComplete : Outcome::kIncomplete};
    for (const Cycle& cycle : search.improving)
      answer.columns.push_back(std::make_shared<const CycleColumn>(graph_, query.limits, cycle));
    return answer;
  }

  // It is quick, so it is found whatever the budget.
  [[nodiscard]] Work relaxation_work(Work /*lp_work*/, bool /*proof_failed*/) const override {
    return kUnlimited;
  }

  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& /*solution*/, double /*enough*/,
                   Budget& budget) override {
    double bound = 0;
    for (const Vertex v : graph_.vertices()) bound += vertex_bound(graph_, v, demand, budget);
    return {{bound * (1 - kTolerance), BoundSource::kCuts, {Scheme::kPcycle}}, kUnlimited};
  }

 private:
  [[nodiscard]] CyclePrices prices_of(const Query& query) const {
    CyclePrices prices{{}, reindexed<Arc>(query.duals)};
    for (const Arc arc : prices.duals.ids())
      prices.links.add(query.link_prices != nullptr ? (*query.link_prices)[arc] : graph_.length(arc));
    return prices;
  }

  void offer(const Query& query, const Cycle& cycle, std::vector<ColumnPtr>& found) const {
    auto column = std::make_shared<const CycleColumn>(graph_, query.limits, cycle);
    if (query.improves(*column)) found.push_back(std::move(column));
  }

  const DestinationGraph& graph_;
};

}  // namespace

CycleColumn::CycleColumn(const DestinationGraph& graph, const ColumnLimits& limits, Cycle arcs)
    : Column(protected_rows(graph, limits, arcs), cost_of_cycle(graph, arcs)), cycle(std::move(arcs)) {}

std::unique_ptr<Pricer> make_cycle_pricer(const DestinationGraph& graph) {
  return std::make_unique<CyclePricer>(graph);
}

}  // namespace hitless::pricing
