#include "pricing/directed/directed_pricer.h"

#include <algorithm>
#include <optional>
#include <random>
#include <utility>

#include "pricing/directed/group_search.h"
#include "pricing/risks/survival.h"
#include "pricing/xor/diagram/diagram_pricer.h"
#include "pricing/xor/method.h"
#include "pricing/xor/xor_column.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::pricing {
namespace {

struct Shaking {
  int changes = 0;
  int breadth = 0;
};
constexpr Shaking kEveryRound{16, 8};
constexpr Shaking kWhileEmptyHanded{64, 16};
constexpr Shaking kBeforeProof{800, 40};
constexpr std::size_t kGroupsPerRound = 16;
// The states of a diagram that orients the parity, for each of one that does not: 1.1 to 1.7 on backbones.
constexpr int kOrientedStates = 2;

XorScope as_systematic(XorScope scope) {
  scope.scheme = Scheme::kSdc;
  return scope;
}

class DirectedPricer final : public Pricer {
 public:
  DirectedPricer(const DirectedProblem& problem, std::size_t memory)
      : graph_(problem.graph),
        failures_(problem.failures),
        pairs_(problem.pairs),
        scope_(as_systematic(problem.scope)),
        is_restricted_(!problem.longest.empty() || failures_.beyond_edges()),
        memory_(memory),
        editor_(problem) {}

  [[nodiscard]] int heuristic_count() const override { return is_single(scope_) && !is_restricted_ ? 1 : 2; }
  [[nodiscard]] bool prices_remainders() const override { return true; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    const XorQuery own = begin(query);
    GroupSearch search(graph_, editor_, own, random_, budget);
    std::vector<ColumnPtr> columns;
    start_from_pairs(query, own, search, columns, budget);
    if (is_single(own.scope) && !is_restricted_) return columns;
    for (const ColumnPtr& seed : request.seeds) start_from(xor_group_of(*seed), search);
    search.shake(kEveryRound.changes, kEveryRound.breadth);
    const Shaking more = request.heuristic == 0 ? kWhileEmptyHanded : kBeforeProof;
    if (request.heuristic > 0 || !search.has_found()) search.shake(more.changes, more.breadth);
    collect(search, columns, budget);
    return columns;
  }

  // Groups for single spans and any delay are a relaxation: if none of them improves, none does.
  Answer price(const Query& query, Budget& budget) override {
    const XorQuery own = begin(query);
    GroupSearch search(graph_, editor_, own, random_, budget);
    Answer answer;
    if (is_single(own.scope)) {
      if (!start_from_pairs(query, own, search, answer.columns, budget)) return {Outcome::kComplete};
    } else {
      if (!compile(budget)) return {is_too_large_ ? Outcome::kOutOfMemory : Outcome::kIncomplete};
      const XorAnswer found = exact_->price(own, budget);
      if (found.groups.empty()) return {found.outcome};
      for (const XorGroup& group : found.groups) start_from(&group, search);
    }
    if (!search.has_found()) search.shake(kWhileEmptyHanded.changes, kWhileEmptyHanded.breadth);
    collect(search, answer.columns, budget);
    return answer;
  }

  [[nodiscard]] Work proof_work() const override {
    if (is_single(scope_)) return kMicrosecond * graph_.edge_count();
    return is_too_large_ || choice().order().empty() ? kUnlimited : kOrientedStates * choice().work();
  }

  [[nodiscard]] Work relaxation_work(Work lp_work, bool proof_failed) const override {
    return cut_bound_work(graph_, proof_work(), lp_work, proof_failed);
  }

  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& solution, double /*enough*/,
                   Budget& budget) override {
    return relax_by_cuts(graph_, scope_.max_signals, demand, solution, budget);
  }

  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override {
    ColumnPtr smaller = without_source(graph_, column, row);
    Budget budget;
    return smaller && is_safe(*smaller, budget) ? smaller : nullptr;
  }

 private:
  [[nodiscard]] bool is_single(const XorScope& scope) const {
    return scope.max_signals <= 1 || graph_.degree(kDestination) <= 2;
  }

  [[nodiscard]] bool is_safe(const Column& column, Budget& budget) const {
    return !failures_.beyond_edges() || survives(graph_, failures_, column, budget);
  }

  XorQuery begin(const Query& query) {
    editor_.set_prices(query.link_prices);
    XorQuery own{scope_, reindexed<Vertex>(query.duals), query.link_prices};
    own.scope.max_signals = std::min(scope_.max_signals, query.limits.max_size);
    for (const Vertex v : graph_.vertices()) {
      own.scope.max_from[v] =
          std::min({scope_.max_from[v], query.limits.max_per_row[row_of(v)], own.scope.max_signals});
    }
    return own;
  }

  void start_from(const XorGroup* group, GroupSearch& search) const {
    if (group == nullptr) return;
    if (std::optional<DraftGroup> draft = editor_.draft_of(*group)) search.start_from(std::move(*draft));
  }

  // Whether some source's cheapest pair improves, be it allowed or not.
  bool start_from_pairs(const Query& query, const XorQuery& own, GroupSearch& search,
                        std::vector<ColumnPtr>& columns, Budget& budget) {
    bool any_improves = false;
    for (const Vertex v : graph_.other_vertices()) {
      if (own.scope.max_from[v] == 0 || own.duals[v] <= 0) continue;
      std::optional<DraftGroup> pair = editor_.cheapest_pair(v);
      if (!pair) continue;
      const bool improves = editor_.cost(*pair) < own.duals[v] * (1 - kTolerance);
      any_improves = any_improves || improves;
      if (is_single(own.scope) && !improves) continue;
      if (is_single(own.scope) && !is_restricted_) {
        columns.push_back(make_column(editor_.group_of(std::move(*pair))));
        continue;
      }
      const ColumnPtr& known = pairs_[row_of(v)];
      if (known && (failures_.has_pairs() || !editor_.is_sound(*pair))) {
        if (query.improves(*known)) columns.push_back(known);
        start_from(xor_group_of(*known), search);
      }
      if (random_() % 2 == 0) swap_roles(*pair);
      search.start_from(std::move(*pair));
    }
    budget.spend(editor_.take_work());
    return any_improves;
  }

  // Either path of a pair may be the parity, which matters to the signals that join it.
  void swap_roles(DraftGroup& pair) const {
    ArcPath way;
    for (Vertex v = pair.signals[0].source; v != kDestination; v = graph_.head(way.back()))
      way.push_back(std::exchange(pair.toward[v], kNoArc));
    for (const Arc arc : pair.signals[0].primary) pair.toward[graph_.tail(arc)] = arc;
    pair.signals[0].primary = std::move(way);
  }

  void collect(const GroupSearch& search, std::vector<ColumnPtr>& columns, Budget& budget) const {
    for (XorGroup& group : search.best(kGroupsPerRound)) {
      ColumnPtr column = make_column(std::move(group));
      if (is_safe(*column, budget)) columns.push_back(std::move(column));
    }
  }

  // Finding an edge order takes a while, and many callers never ask for a proof.
  [[nodiscard]] const MethodChoice& choice() const {
    if (!choice_) {
      Budget budget;
      choice_ =
          std::make_unique<MethodChoice>(graph_, scope_, Method::kDiagram, memory_ / kOrientedStates, budget);
    }
    return *choice_;
  }

  bool compile(Budget& budget) {
    if (exact_) return true;
    if (proof_work() >= kUnlimited) return false;
    std::optional<Diagram> diagram =
        compile_diagram(graph_, scope_, choice().order(), memory_, budget, Parity::kOriented);
    if (!diagram) {
      is_too_large_ = !budget.exhausted() && !budget.interruption().happened();
      return false;
    }
    const std::size_t spare = memory_ - diagram->bytes();
    exact_ = make_diagram_pricer(graph_, std::move(*diagram), spare / 2);
    return true;
  }

  const DestinationGraph& graph_;
  const Failures& failures_;
  const PerRow<ColumnPtr>& pairs_;
  XorScope scope_;
  bool is_restricted_;  // By delays, or by failures beyond single spans.
  std::size_t memory_;
  GroupEditor editor_;
  std::mt19937_64 random_;
  mutable std::unique_ptr<MethodChoice> choice_;
  std::unique_ptr<ExactXorPricer> exact_;
  bool is_too_large_ = false;
};

}  // namespace

std::unique_ptr<Pricer> make_directed_pricer(const DirectedProblem& problem, std::size_t memory) {
  return std::make_unique<DirectedPricer>(problem, memory);
}

}  // namespace hitless::pricing
