// The service under coded path protection, where two-way connections with any ends share trees.
#include <algorithm>
#include <map>
#include <utility>

#include "hitless/errors.h"
#include "live/installed_trees.h"
#include "live/service.h"
#include "model/bound.h"
#include "model/loads.h"

namespace hitless::live {
namespace {

using UnitsByEnds = std::map<std::pair<NodeId, NodeId>, Units>;

// Each unit of a pair's larger direction needs a connection or a 1+1, so at least two shortest paths.
double two_way_bound(Network network) {
  const Legs legs = split_at_bridges(network);
  UnitsByEnds larger;
  for (const Demand& leg : legs.demands) {
    Units& units = larger[std::minmax(leg.source, leg.destination)];
    units = std::max(units, leg.units);
  }
  network.demands.clear();
  for (const auto& [ends, units] : larger) network.demands.push_back({ends.first, ends.second, units});
  return bridge_cost(network, legs.bridges) + 2 * working_cost(network);
}

class TreeService final : public Service {
 public:
  TreeService(Network network, const Options& options)
      : Service(std::move(network), options), trees_(base_plan_, incidence_, limiter_.get(), oversight) {}

  void adopt(const Plan& plan, std::span<const Copies> seated,
             const ReplanOptions& /*call_options*/) override {
    TreeTransaction transaction(*this);
    for (const Demand& demand : plan.network.demands) book(demand, transaction.books);
    seated.empty() ? trees_.install(plan) : trees_.open(seated);
    commit(transaction);
    proof_ = proof_of(plan);
    settled_ = asks_no_more_than(plan);
    // More failures or limits leave fewer groups, so a bound stands but the LP's optimum may not.
    proof_.lp_proven = proof_.lp_proven && settled_;
  }

  Change admit(const Demand& demand) override {
    TreeTransaction transaction(*this);
    const Itinerary itinerary = book_admission(demand, transaction.books);
    prepare_for(demand);
    for (const Demand& leg : itinerary.legs) trees_.admit(leg);
    return commit(transaction);
  }

  Change release(const Demand& demand, std::span<const Seat> seats) override {
    TreeTransaction transaction(*this);
    const Itinerary itinerary = book_release(demand, seats, transaction.books);
    for (std::size_t i = 0; i < itinerary.legs.size(); ++i) {
      const Demand leg{itinerary.legs[i].source, itinerary.legs[i].destination, demand.units};
      seats.empty() ? trees_.release(leg) : trees_.release(leg, seats[i]);
      trees_.drop_unused(&leg);
    }
    return commit(transaction);
  }

  Change replan(std::span<const Demand> demands, bool replaces_all,
                const ReplanOptions& call_options) override {
    const TrafficMatrix wanted = wanted_by(demands, replaces_all);
    TreeTransaction transaction(*this);
    UnitsByEnds growth;
    bool is_same = true;
    for (Demand demand : wanted.demands()) {
      demand.units -= matrix_.units(demand.source, demand.destination);
      is_same = is_same && demand.units == 0;
      for (const Demand& leg : book(demand, transaction.books).legs)
        growth[{leg.source, leg.destination}] += leg.units;
    }
    std::optional<Result> fresh;
    const bool keeps = call_options.keep || (is_same && settled_);
    if (keeps) {
      follow(wanted, growth, {call_options.deadline, call_options.stop});
    } else {
      fresh = plan_afresh(wanted, growth, call_options);
    }
    Ending ending = keeps ? ending_under(call_options) : Ending::kBudgetSpent;
    Change change = commit(transaction);
    if (fresh) {
      ending = fresh->ending;
      proof_ = proof_of(fresh->plan);
      settled_ = was_not_interrupted(ending);
    }
    change.ending = ending_ = ending;
    return change;
  }

  Ending expect(std::span<const Demand> /*demands*/, const ReplanOptions& /*call_options*/) override {
    throw InputError("under cpp a planner uses no forecast: it routes each connection when it is admitted");
  }

  [[nodiscard]] double cost() const override {
    return limiter_ ? limiter_->ledger.paid() : bridge_cost(network(), bridge_loads()) + trees_.cost();
  }
  [[nodiscard]] std::vector<Copies> running() const override { return trees_.running(); }

  [[nodiscard]] Plan plan() const override {
    Plan plan = bare_plan();
    SharedPlan& shared = plan.shared.emplace();
    std::map<NodeId, DestinationPlan> parts;
    for (const auto& [design, count] : trees_.running()) {
      if (const std::optional<TreeGroup>& tree = design->tree) {
        shared.trees.emplace_back(*tree).count = count;
        continue;
      }
      DestinationPlan& part = parts[design->destination];
      part.node = design->destination;
      part.groups.emplace_back(design->group).count = count;
      part.lp_value = part.cost += static_cast<double>(count) * design->cost;
    }
    for (auto& [node, part] : parts) plan.destinations.push_back(std::move(part));
    plan.cost = cost();
    plan.working_cost = working_cost(plan.network);
    plan.lower_bound =
        LowerBound{std::max(proof_.bound, two_way_bound(plan.network))}.reported_for(plan.cost);
    shared.lp_value = std::min(plan.cost, proof_.lp_value);
    shared.lp_proven = proof_.lp_proven;
    return plan;
  }

 private:
  // What the engine proved of the traffic, until that changes.
  struct WholeProof {
    double bound = 0;
    double lp_value = pricing::kInfinity;
    bool lp_proven = false;
  };

  // What is not committed is undone.
  class TreeTransaction {
   public:
    explicit TreeTransaction(TreeService& service) : books(service.begin()), trees_(service.trees_) {}
    ~TreeTransaction() { trees_.undo(); }

    Transaction books;

   private:
    InstalledTrees& trees_;
  };

  static WholeProof proof_of(const Plan& plan) {
    if (!plan.shared) return {};
    return {plan.lower_bound, plan.shared->lp_value, plan.shared->lp_proven};
  }

  Change commit(TreeTransaction& transaction) {
    Change change = transaction.books.commit({}, &trees_.journal());
    change.steps = trees_.commit();
    if (!limiter_) {  // Under limits the ledger has counted them.
      for (const Step& step : change.steps)
        change.cost += static_cast<double>(step.copies) *
                       ((step.after ? step.after->cost : 0) - (step.before ? step.before->cost : 0));
    }
    if (!change.steps.empty() || !change.bridges.empty()) {
      proof_ = {};
      settled_ = false;
    }
    return change;
  }

  // Free slots are filled first, so that traffic that turns round keeps its connection.
  void follow(const TrafficMatrix& wanted, UnitsByEnds growth, const Interruption& interruption) {
    std::erase_if(growth, [](const auto& entry) { return entry.second == 0; });
    if (growth.empty() && !limiter_) return;
    for (auto& [ends, units] : growth) units = trees_.fill({ends.first, ends.second, units});
    for (const auto& [ends, units] : growth) trees_.release({ends.first, ends.second, -units});
    prepare_for(wanted);
    for (const auto& [ends, units] : growth) {
      if (units > 0) trees_.admit({ends.first, ends.second, units}, interruption);
    }
    trees_.drop_unused();
  }

  // Nothing moves unless that saves something. The engine's proofs do not cover 1+1 that runs one way only.
  // There is no result if the engine finds no plan within the limits, but the traffic fits where it runs.
  std::optional<Result> plan_afresh(const TrafficMatrix& wanted, const UnitsByEnds& growth,
                                    const ReplanOptions& call_options) {
    std::exception_ptr refusal;
    std::optional<Result> fresh = plan_whole(wanted, call_options, refusal);
    const bool follows = (!fresh || !trees_.running().empty()) && fits([&] {
                           follow(wanted, growth, {call_options.deadline, call_options.stop});
                         });
    if (!fresh) {
      if (!follows) std::rethrow_exception(refusal);
      return fresh;
    }
    const double paid = limiter_ ? cost() : bridge_cost(network(), fresh->plan.bridges) + trees_.cost();
    if (follows && paid <= fresh->plan.cost * (1 + pricing::kSameCost)) {
      if (std::ranges::any_of(trees_.running(), [](const Copies& copies) { return !copies.design->tree; }))
        fresh->plan.shared.reset();
      return fresh;
    }
    trees_.undo();
    trees_.install(fresh->plan);
    return fresh;
  }

  InstalledTrees trees_;
  WholeProof proof_;
  bool settled_ = false;  // Whether a re-plan that could move traffic has finished, with no change since.
};

}  // namespace

std::unique_ptr<Service> make_tree_service(Network network, const Options& options) {
  return std::make_unique<TreeService>(std::move(network), options);
}

}  // namespace hitless::live
