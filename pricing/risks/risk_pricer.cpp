#include "pricing/risks/risk_pricer.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "model/parallel.h"
#include "pricing/cuts/cone_lp.h"
#include "pricing/risks/contested_routing.h"
#include "pricing/risks/survival.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/search/enumerator.h"
#include "pricing/xor/search/search.h"
#include "pricing/xor/xor_column.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kMultisetsPerTurn = 128;
constexpr Work kQuickRouting = 500 * kMicrosecond;  // For one multiset, outside a proof.
constexpr Work kLpPerRelaxation = 3;
constexpr std::size_t kBytesPerMultiset = 2000;

class RiskPricer final : public Pricer {
 public:
  RiskPricer(const RiskProblem& problem, std::unique_ptr<Pricer> for_spans, std::size_t memory)
      : problem_(problem),
        graph_(problem.graph),
        for_spans_(std::move(for_spans)),
        memory_(memory),
        cut_duals_(graph_.vertex_count(), 0) {
    for (XorGroup& pair : disjoint_pairs(graph_, farthest_first(graph_, problem.scope))) {
      const ColumnPtr column = make_column(std::move(pair));
      known_[column->rows] = {column, nullptr, kInfinity};
    }
  }

  [[nodiscard]] int heuristic_count() const override { return for_spans_->heuristic_count(); }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    std::vector<ColumnPtr> seeds(request.seeds.begin(), request.seeds.end());
    for (ColumnPtr& seed : seeds) {
      const auto known = known_.find(seed->rows);
      if (xor_group_of(*seed) == nullptr && known != known_.end()) seed = known->second.for_spans;
    }
    HeuristicRequest own = request;
    own.seeds = seeds;
    std::vector<ColumnPtr> relaxed = for_spans_->propose(query, own, budget);
    const Cutoff cutoff = [&](const Rows& rows) { return query.earnings(rows) * (1 - kTolerance); };
    std::erase_if(relaxed, [&](const ColumnPtr& column) {
      return column->rows.size() == 1 || !query.improves(*column) || !has_room() ||
             bound_without_routing(column->rows) >= cutoff(column->rows);
    });
    return find_survivors(std::move(relaxed), cutoff, /*are_cheapest=*/false, budget);
  }

  Answer price(const Query& query, Budget& budget) override {
    Answer answer = list(query, nullptr, budget);
    if (!answer.columns.empty()) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  [[nodiscard]] Work proof_work() const override {
    return is_exact() ? for_spans_->proof_work() : kUnlimited;
  }
  [[nodiscard]] bool can_enumerate() const override { return is_exact(); }
  Answer enumerate(const Query& query, const Listing& listing, Budget& budget) override {
    return list(query, &listing, budget);
  }

  [[nodiscard]] Work relaxation_work(Work lp_work, bool /*proof_failed*/) const override {
    return lp_work / kLpPerRelaxation;
  }

  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& solution, double /*enough*/,
                   Budget& budget) override {
    const Work given = budget.left();
    const int cap = problem_.scope.max_signals;
    const ArcValues loads = arc_loads(graph_, solution);
    const ConeLp::TrafficBound found =
        ConeLp(graph_, problem_.failures, cap).bound_traffic(reindexed<Vertex>(demand), &loads, budget);
    cut_duals_ = found.duals;
    return {{found.value, BoundSource::kCuts, {std::nullopt, cap}}, found.exact ? kUnlimited : given};
  }

  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override {
    Rows rest = column.rows;
    rest.erase(std::find(rest.begin(), rest.end(), row));
    if (rest.size() == 1) return problem_.singles[rest.front()];
    Budget budget(kQuickRouting);
    ColumnPtr smaller = for_spans_->without(column, row);
    if (smaller && survives(graph_, problem_.failures, *smaller, budget)) return smaller;
    return can_route(rest) ? route_contested(graph_, problem_.failures, rest, column.cost, budget).column
                           : nullptr;
  }

 private:
  using Cutoff = std::function<double(const Rows&)>;  // Only a cheaper group is wanted.

  struct Known {
    ColumnPtr for_spans;  // A group for single spans, for the heuristics to start from.
    ColumnPtr best;       // One that survives.
    double bound = 0;     // No systematic group that survives costs less.
    double tried = 0;     // The highest cutoff of a quick routing.

    [[nodiscard]] bool settles(double cutoff) const {
      return bound >= (best ? std::min(cutoff, best->cost) : cutoff);
    }
  };

  [[nodiscard]] bool is_exact() const { return is_systematic(problem_.scope.scheme); }
  [[nodiscard]] bool has_room() const { return known_.size() * kBytesPerMultiset <= memory_ / 2; }
  [[nodiscard]] bool can_route(const Rows& rows) const {
    return rows.size() <= kMaxContestedSignals && !problem_.failures.has_pairs();
  }

  // Dropping a signal leaves a group that survives, and saves its primary. So a group costs at least any one
  // of its signals alone and a shortest path for each other, and holds no two that have no group together.
  [[nodiscard]] double bound_without_routing(const Rows& rows) const {
    double at_cut_duals = 0;
    double distances = 0;
    double detour = 0;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      const double distance = graph_.distance(source_of(*row));
      at_cut_duals += cut_duals_[source_of(*row)];
      distances += distance;
      if (problem_.are_singles_proved) detour = std::max(detour, problem_.singles[*row]->cost - distance);
      if (std::any_of(rows.begin(), row, [&](Row other) { return incompatible_.contains({other, *row}); }))
        return kInfinity;
    }
    return std::max(at_cut_duals, distances + detour);
  }

  void find_incompatible(Budget& budget) {
    std::vector<Rows> twos;
    for (const Vertex second : farthest_first(graph_, problem_.scope)) {
      for (const Vertex first : graph_.other_vertices()) {
        if (first <= second && problem_.scope.allows({first, second}))
          twos.push_back({row_of(first), row_of(second)});
      }
    }
    for (auto two = twos.begin(); two != twos.end() && !budget.exhausted(); ++two) {
      Budget share = budget.part(kQuickRouting);
      if (proves_no_group(graph_, problem_.failures, *two, share))
        incompatible_.emplace(two->front(), two->back());
      budget.spend(share.spent());
    }
  }

  void find_survivor(Known& known, double cutoff, bool is_cheapest, Budget& budget) const {
    const ColumnPtr& relaxed = known.for_spans;
    if (is_cheapest) known.bound = std::max(known.bound, relaxed->cost);
    if (known.best) cutoff = std::min(cutoff, known.best->cost);
    if (relaxed->cost < cutoff && survives(graph_, problem_.failures, *relaxed, budget)) {
      known.best = relaxed;
    } else if (can_route(relaxed->rows) && !known.settles(cutoff) && (is_cheapest || cutoff > known.tried)) {
      known.tried = cutoff;
      const ContestedRouting found =
          route_contested(graph_, problem_.failures, relaxed->rows, cutoff, budget);
      if (found.column) known.best = found.column;
      if (found.complete) known.bound = found.column ? found.column->cost : cutoff;
    }
  }

  // From groups for single spans to those that survive, below their cutoffs.
  std::vector<ColumnPtr> find_survivors(std::vector<ColumnPtr> relaxed, const Cutoff& cutoff,
                                        bool are_cheapest, Budget& budget) {
    std::ranges::stable_sort(relaxed, [](const ColumnPtr& a, const ColumnPtr& b) {
      return std::tie(a->rows, a->cost) < std::tie(b->rows, b->cost);
    });
    const auto is_repeat = [](const ColumnPtr& a, const ColumnPtr& b) { return a->rows == b->rows; };
    relaxed.erase(std::unique(relaxed.begin(), relaxed.end(), is_repeat), relaxed.end());
    std::vector<std::pair<Known*, Work>> tasks;
    tasks.reserve(relaxed.size());
    for (const ColumnPtr& column : relaxed)
      tasks.emplace_back(&known_[column->rows], 0).first->for_spans = column;
    for_each_index(tasks.size(), 1, [&](std::size_t i) {
      Budget share = budget.part(are_cheapest ? budget.left() / std::ssize(tasks) + 1 : kQuickRouting);
      find_survivor(*tasks[i].first, cutoff(relaxed[i]->rows), are_cheapest, share);
      tasks[i].second = share.spent();
    });
    std::vector<ColumnPtr> found;
    for (const auto& [known, work] : tasks) {
      budget.spend(work);
      if (known->best && known->best->cost < cutoff(known->best->rows)) found.push_back(known->best);
    }
    return found;
  }

  [[nodiscard]] std::vector<ColumnPtr> known_below(const Cutoff& cutoff, const ColumnLimits& limits) const {
    std::vector<ColumnPtr> columns;
    for (const auto& [rows, known] : known_) {
      if (known.best && known.best->cost < cutoff(rows) && limits.allows(rows)) columns.push_back(known.best);
    }
    return columns;
  }

  // With no listing, it stops at the first turn that finds improving groups.
  Answer list(const Query& query, const Listing* listing, Budget& budget) {
    if (!is_exact() || proof_work() >= kUnlimited || query.link_prices != nullptr) return {};
    if (!search_) {
      search_ = make_search(graph_, problem_.scope, memory_ / 2);
      if (problem_.scope.max_signals > 2) find_incompatible(budget);
    }
    const double threshold = listing != nullptr ? listing->threshold : 0;
    const Cutoff cutoff = [&](const Rows& rows) {
      const double needed = query.earnings(rows) * (1 - kTolerance) + threshold;
      return listing != nullptr ? std::min(needed, listing->known_cost(rows) * (1 - kTolerance)) : needed;
    };
    // The search passes over a multiset whose known cost is 0.
    const auto known_cost = [&](const Sources& sources) {
      const Rows rows = rows_of(sources);
      if (bound_without_routing(rows) >= cutoff(rows)) return 0.0;
      const auto known = known_.find(rows);
      if (known != known_.end() && known->second.settles(cutoff(rows))) return 0.0;
      return listing != nullptr ? listing->known_cost(rows) : kInfinity;
    };
    const XorScope scope{Scheme::kSdc, query.limits.max_size, reindexed<Vertex>(query.limits.max_per_row)};
    const PerVertex<double> duals = reindexed<Vertex>(query.duals);
    const XorQuery own{scope, duals};
    Answer answer;
    for (bool goes_on = true; goes_on && !budget.exhausted();) {
      if (!has_room()) return {Outcome::kOutOfMemory};
      XorAnswer listed = search_->enumerate(own, {threshold, kMultisetsPerTurn, known_cost}, budget);
      std::vector<ColumnPtr> relaxed;
      relaxed.reserve(listed.groups.size());
      for (XorGroup& group : listed.groups) relaxed.push_back(make_column(std::move(group)));
      const bool has_found = !find_survivors(relaxed, cutoff, /*are_cheapest=*/true, budget).empty();
      const auto is_open = [&](const ColumnPtr& column) {
        return !known_[column->rows].settles(cutoff(column->rows));
      };
      const auto is_too_large = [&](const ColumnPtr& column) {
        return is_open(column) && !can_route(column->rows);
      };
      const bool is_done = listed.outcome == Outcome::kComplete && std::ranges::none_of(relaxed, is_open);
      if (is_done && problem_.are_singles_proved && !budget.exhausted()) answer.outcome = Outcome::kComplete;
      goes_on = !is_done && !relaxed.empty() && std::ranges::none_of(relaxed, is_too_large) &&
                (listing != nullptr || !has_found);
    }
    answer.columns = known_below(cutoff, query.limits);
    return answer;
  }

  RiskProblem problem_;
  const DestinationGraph& graph_;
  std::unique_ptr<Pricer> for_spans_;
  std::size_t memory_;
  PerVertex<double> cut_duals_;                 // No group costs less than it earns at these.
  std::set<std::pair<Row, Row>> incompatible_;  // In order. No systematic group holds both.
  std::unique_ptr<ExactXorPricer> search_;
  std::map<Rows, Known> known_;
};

}  // namespace

std::unique_ptr<Pricer> make_risk_pricer(const RiskProblem& problem, std::unique_ptr<Pricer> for_spans,
                                         std::size_t memory) {
  return std::make_unique<RiskPricer>(problem, std::move(for_spans), memory);
}

}  // namespace hitless::pricing
