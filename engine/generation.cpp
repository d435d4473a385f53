#include "engine/generation.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/memory.h"

namespace hitless::engine {
namespace {

using pricing::Column;

// Below this, exact passes find the last columns sooner than the thorough heuristic does.
constexpr Work kWorthNeighbourhood = kSecond;
// A proof estimated at this many budgets gets only a small try, in case pruning beats the estimate by far.
constexpr Work kHopeless = 40;

// Stands for pricing once the pool holds every group.
class NothingLeft final : public pricing::ExactPricer {
 public:
  pricing::Answer price(const pricing::Query& /*query*/, Budget& /*budget*/) override {
    return {pricing::Outcome::kComplete, {}};
  }
  pricing::Answer enumerate(const pricing::Query& query, const pricing::Listing& /*listing*/,
                            Budget& budget) override {
    return price(query, budget);
  }
};

}  // namespace

Generation::Generation(const Instance& instance, const pricing::MethodChoice& methods, Pool& pool,
                       Master& master, std::size_t memory)
    : methods_(methods),
      scheme_(methods.scope().scheme),
      pool_(pool),
      master_(master),
      memory_(memory),
      most_pool_bytes_(2 * pool.bytes() + std::max(kLeastPool, pool_share(memory))),
      local_(instance.basin, heuristic_share(memory)),
      insertion_(instance.basin, heuristic_share(memory)),
      systematic_neighbourhood_(instance.basin, instance.scope(Scheme::kSdc), heuristic_share(memory) / 2),
      own_neighbourhood_(instance.basin, methods.scope(), heuristic_share(memory) / 2) {}

bool Generation::add_improving(const Master& master, std::vector<Column> columns) {
  bool any = false;
  for (Column& column : columns) {
    const bool improves = master.query().improves(column);
    const int before = pool_.size();
    pool_.add(std::move(column));
    any = any || (improves && pool_.size() > before);
  }
  return any;
}

bool Generation::try_fast(const Master& master, Budget& budget) {
  const std::vector<const Column*> seeds = master.basic_columns();
  const bool found = add_improving(master, local_.propose(master.query(), seeds, budget));
  return (scheme_ != Scheme::kSdc &&
          add_improving(master, insertion_.propose(master.query(), seeds, budget))) ||
         found;
}

// Systematic groups belong to every scheme, and are far quicker to find,
// so where time is short they come first.
bool Generation::try_thorough(bool hopeless, Budget& budget) {
  const auto try_one = [&](pricing::Neighbourhood& neighbourhood) {
    return add_improving(master_, neighbourhood.propose(master_.query(), master_.basic_columns(), budget));
  };
  if (hopeless && scheme_ != Scheme::kSdc && try_one(systematic_neighbourhood_)) return true;
  return methods_.work() > kWorthNeighbourhood && try_one(own_neighbourhood_);
}

// At the prices of 1+1, the groups that gain are all but those that 1+1 for each signal would match.
Generation::Ending Generation::list_all(const Instance& instance, Budget& budget) {
  pricing::Query query{methods_.scope(), pricing::PerVertex<double>(instance.basin.vertex_count(), 0)};
  for (const Column& pair : instance.pairs) query.duals[pair.sources.front()] = pair.cost;
  const pricing::Listing listing{0, std::numeric_limits<int>::max(),
                                 [&](const pricing::Sources& sources) { return pool_.known_cost(sources); }};
  pricing::Answer answer =
      pricing::make_search(instance.basin, methods_.scope(), memory_ / 2)->enumerate(query, listing, budget);
  for (Column& column : answer.columns) pool_.add(std::move(column));
  Budget placing(kUnlimited, budget.interruption());
  if (!master_.solve(placing) || answer.outcome != pricing::Outcome::kComplete) return Ending::kCutShort;
  const std::vector<Ranked> ranked = rank_groups(pool_, master_.query());
  if (std::any_of(ranked.begin(), ranked.end(),
                  [&](const Ranked& one) { return master_.query().improves(pool_[one.group]); })) {
    return Ending::kStalled;
  }
  exact_ = std::make_unique<NothingLeft>();
  return Ending::kProved;
}

void Generation::sketch(Budget& budget) {
  while (master_.solve(budget) && has_room() && try_fast(master_, budget)) {
  }
}

Generation::Ending Generation::run(double bound, Budget& budget) {
  const bool hopeless = methods_.work() / kHopeless > budget.left();
  Work exact_left = hopeless ? budget.left() / kHopeless : kUnlimited;
  while (master_.solve(budget)) {
    if (master_.value() <= bound * (1 + pricing::kTolerance)) return Ending::kMetBound;
    if (!has_room()) return Ending::kCutShort;
    if (try_fast(master_, budget)) continue;
    if (try_thorough(hopeless, budget)) continue;
    Budget share = budget.part(exact_left);
    if (!exact_) exact_ = methods_.make_pricer(pricer_share(memory_), share);
    if (!exact_)
      return methods_.work() < kUnlimited || budget.exhausted() ? Ending::kCutShort : Ending::kStalled;
    pricing::Answer answer = exact_->price(master_.query(), share);
    budget.spend(share.spent());
    exact_left -= share.spent();
    if (answer.outcome == pricing::Outcome::kComplete) return Ending::kProved;
    if (!add_improving(master_, std::move(answer.columns)))
      return share.exhausted() ? Ending::kCutShort : Ending::kStalled;
  }
  return budget.exhausted() ? Ending::kCutShort : Ending::kStalled;
}

}  // namespace hitless::engine
