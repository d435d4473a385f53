#include "pricing/xor/xor_pricer.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "model/schemes.h"
#include "pricing/cuts/cone_lp.h"
#include "pricing/cuts/cut_bound.h"
#include "pricing/xor/heuristics/insertion.h"
#include "pricing/xor/heuristics/local_search.h"
#include "pricing/xor/heuristics/neighbourhood.h"
#include "pricing/xor/xor_column.h"

namespace hitless::pricing {
namespace {

// With a shorter proof than this, exact passes find the last columns sooner than the neighbourhood search.
constexpr Work kWorthNeighbourhood = kSecond;
// The cut bound is worth finding beside a longer proof than this: it may spare the proof, or stand in for it.
constexpr Work kWorthCutBound = 300 * kMillisecond;
constexpr double kCutBoundShare = 0.25;  // Of the proof's work.
// Of the LP's budget, where the cut bound is the only bound there will be.
constexpr double kShareWithoutProof = 1.0 / 3;
// Of the cut bound's forecast. With less work than this, the detour bound is better.
constexpr double kUsefulShareOfCutBound = 1.0 / 12;

Work share_of(Work work, double share) { return static_cast<Work>(share * static_cast<double>(work)); }

void append(std::vector<XorGroup> groups, std::vector<ColumnPtr>& columns) {
  for (XorGroup& group : groups) columns.push_back(make_column(std::move(group)));
}

Answer answer_of(XorAnswer found) {
  Answer answer{found.outcome};
  append(std::move(found.groups), answer.columns);
  return answer;
}

XorScope with_scheme(const DestinationGraph& graph, const XorScope& scope, Scheme scheme) {
  return xor_scope(graph, farthest_first(graph, scope), scheme, scope.max_signals);
}

class XorPricer final : public Pricer {
 public:
  XorPricer(const DestinationGraph& graph, const MethodChoice& methods, PricerMemory memory)
      : graph_(graph),
        methods_(methods),
        scheme_(methods.scope().scheme),
        exact_memory_(memory.exact),
        systematic_scope_(with_scheme(graph, methods.scope(), Scheme::kSdc)),
        paths_(graph),
        local_(graph, paths_, memory.each_heuristic),
        insertion_(graph, paths_, memory.each_heuristic),
        systematic_neighbourhood_(graph, systematic_scope_, memory.each_heuristic / 2),
        own_neighbourhood_(graph, methods.scope(), memory.each_heuristic / 2) {}

  [[nodiscard]] int heuristic_count() const override { return 3; }

  // Systematic groups belong to every code, and are far quicker to find, so with no proof to come their
  // neighbourhood goes before the code's own.
  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    const XorQuery own = translated(query);
    std::vector<const XorGroup*> seeds;
    for (const ColumnPtr& column : request.seeds) {
      if (const XorGroup* group = xor_group_of(*column)) seeds.push_back(group);
    }
    std::vector<ColumnPtr> found;
    if (request.heuristic == 0) {
      append(local_.propose(own, seeds, budget), found);
      if (!is_systematic(scheme_)) append(insertion_.propose(own, seeds, budget), found);
    } else if (request.heuristic == 1) {
      if (!request.proof_in_reach && !is_systematic(scheme_))
        append(systematic_neighbourhood_.propose(own, seeds, budget), found);
    } else if (methods_.work() > kWorthNeighbourhood) {
      append(own_neighbourhood_.propose(own, seeds, budget), found);
    }
    return found;
  }

  Answer price(const Query& query, Budget& budget) override {
    if (!exact_) exact_ = methods_.make_pricer(exact_memory_, budget);
    if (!exact_) return {methods_.work() < kUnlimited ? Outcome::kOutOfMemory : Outcome::kIncomplete};
    return answer_of(exact_->price(translated(query), budget));
  }

  [[nodiscard]] Work proof_work() const override { return methods_.work(); }
  [[nodiscard]] bool can_enumerate() const override { return true; }

  Answer enumerate(const Query& query, const Listing& listing, Budget& budget) override {
    const auto known_cost = [&](const Sources& sources) { return listing.known_cost(rows_of(sources)); };
    return answer_of(
        exact_->enumerate(translated(query), {listing.threshold, listing.max_columns, known_cost}, budget));
  }

  [[nodiscard]] Work relaxation_work(Work lp_work, bool proof_failed) const override {
    return cut_bound_work(graph_, methods_.work(), lp_work, proof_failed || shares_spans(scheme_));
  }

  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& solution, double /*enough*/,
                   Budget& budget) override {
    return relax_by_cuts(graph_, methods_.scope().max_signals, demand, solution, budget);
  }

  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override {
    return without_source(graph_, column, row);
  }

 private:
  [[nodiscard]] XorQuery translated(const Query& query) const {
    return {{scheme_, query.limits.max_size, reindexed<Vertex>(query.limits.max_per_row)},
            reindexed<Vertex>(query.duals)};
  }

  const DestinationGraph& graph_;
  const MethodChoice& methods_;
  Scheme scheme_;
  std::size_t exact_memory_;
  XorScope systematic_scope_;
  PathBatch paths_;
  LocalSearch local_;
  Insertion insertion_;
  Neighbourhood systematic_neighbourhood_, own_neighbourhood_;
  std::unique_ptr<ExactXorPricer> exact_;
};

class ListingPricer final : public Pricer {
 public:
  ListingPricer(const DestinationGraph& graph, const XorScope& scope, PerVertex<double> pair_costs,
                std::size_t memory)
      : graph_(graph), at_pair_costs_{scope, std::move(pair_costs)}, memory_(memory) {}

  Answer price(const Query& query, Budget& budget) override {
    if (!listed_) {
      const auto known_cost = [&](const Sources& sources) {
        return sources.size() == 1 ? at_pair_costs_.duals[sources.front()] : kInfinity;
      };
      listed_ = answer_of(
          make_search(graph_, at_pair_costs_.scope, memory_)
              ->enumerate(at_pair_costs_, {0, std::numeric_limits<int>::max(), known_cost}, budget));
      if (!listed_->columns.empty()) return {Outcome::kIncomplete, listed_->columns};
    }
    Answer answer;
    std::ranges::copy_if(listed_->columns, std::back_inserter(answer.columns), [&](const ColumnPtr& column) {
      return query.improves(*column) && query.limits.allows(column->rows);
    });
    if (answer.columns.empty()) answer.outcome = listed_->outcome;
    return answer;
  }

  // The caller has had them all.
  [[nodiscard]] bool can_enumerate() const override { return true; }
  Answer enumerate(const Query& /*query*/, const Listing& /*listing*/, Budget& /*budget*/) override {
    return {listed_.value().outcome};
  }

  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override {
    return without_source(graph_, column, row);
  }

 private:
  const DestinationGraph& graph_;
  XorQuery at_pair_costs_;
  std::size_t memory_;
  std::optional<Answer> listed_;
};

}  // namespace

// Unless paths may share spans, each primary and the parity need a span of their own out of a source.
XorScope xor_scope(const DestinationGraph& graph, std::span<const Vertex> sources, Scheme scheme,
                   int max_signals) {
  XorScope scope{scheme, max_signals, PerVertex<int>(graph.vertex_count(), 0)};
  for (const Vertex v : sources)
    scope.max_from[v] = shares_spans(scheme) ? max_signals : std::min(max_signals, graph.degree(v) - 1);
  return scope;
}

ColumnLimits limits_of(const XorScope& scope) { return {scope.max_signals, reindexed<Row>(scope.max_from)}; }

ColumnPtr without_source(const DestinationGraph& graph, const Column& column, Row row) {
  const XorGroup* group = xor_group_of(column);
  if (group == nullptr) return nullptr;
  const auto signal = std::find(group->sources.begin(), group->sources.end(), source_of(row));
  XorGroup smaller = without_signal(graph, *group, static_cast<int>(signal - group->sources.begin()));
  return smaller.systematic || is_realisable(graph, smaller) ? make_column(std::move(smaller)) : nullptr;
}

Work cut_bound_work(const DestinationGraph& graph, Work proof_work, Work lp_work, bool is_needed) {
  if (!is_needed && proof_work < kWorthCutBound) return 0;
  const Work whole = estimate_cut_bound(graph);
  Work work = share_of(std::min(lp_work, std::max(proof_work, kWorthCutBound)), kCutBoundShare);
  if (proof_work > lp_work)
    work = std::max(work, std::min(share_of(lp_work, kShareWithoutProof), share_of(whole, kCutBoundShare)));
  return work < share_of(whole, kUsefulShareOfCutBound) ? 0 : work;
}

Relaxation relax_by_cuts(const DestinationGraph& graph, int max_signals, const PerRow<Units>& demand,
                         const ColumnCounts& solution, Budget& budget) {
  const Work given = budget.left();
  const Failures single_spans(graph);
  const ArcValues loads = arc_loads(graph, solution);
  const ConeLp::TrafficBound found =
      ConeLp(graph, single_spans, max_signals).bound_traffic(reindexed<Vertex>(demand), &loads, budget);
  return {{found.value, BoundSource::kCuts, {std::nullopt, max_signals}}, found.exact ? kUnlimited : given};
}

std::unique_ptr<Pricer> make_xor_pricer(const DestinationGraph& graph, const MethodChoice& methods,
                                        PricerMemory memory) {
  return std::make_unique<XorPricer>(graph, methods, memory);
}

std::unique_ptr<Pricer> make_listing_pricer(const DestinationGraph& graph, const XorScope& scope,
                                            PerVertex<double> pair_costs, std::size_t memory) {
  return std::make_unique<ListingPricer>(graph, scope, std::move(pair_costs), memory);
}

}  // namespace hitless::pricing
