// What a Planner asks of a layout, and the books and checks that all layouts share. planner.h says what each
// call does.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "live/exposure_guard.h"
#include "live/limiter.h"
#include "live/transaction.h"
#include "model/legs.h"

namespace hitless::live {

class Service {
 public:
  Service(Network network, const Options& options);
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  virtual ~Service() = default;

  // A valid plan, before any other call. `seated` is empty, or else its groups with their free slots.
  virtual void adopt(const Plan& plan, std::span<const Copies> seated, const ReplanOptions& call_options) = 0;
  virtual Change admit(const Demand& demand) = 0;
  virtual Change release(const Demand& demand, std::span<const Seat> seats) = 0;
  virtual Change replan(std::span<const Demand> demands, bool replaces_all,
                        const ReplanOptions& call_options) = 0;
  virtual Ending expect(std::span<const Demand> demands, const ReplanOptions& call_options) = 0;
  [[nodiscard]] virtual double cost() const = 0;
  [[nodiscard]] virtual std::vector<Copies> running() const = 0;
  [[nodiscard]] virtual Plan plan() const = 0;

  [[nodiscard]] Ending ending() const { return ending_; }
  [[nodiscard]] const Network& network() const { return base_plan_.network; }
  [[nodiscard]] Units units(NodeId source, NodeId destination) const;
  [[nodiscard]] const BridgeForest& forest() const { return forest_; }

  Oversight oversight;

 protected:
  static void check_total(Units growth, const TrafficMatrix& matrix);
  [[nodiscard]] TrafficMatrix checked(std::span<const Demand> demands);
  [[nodiscard]] Options options_with(const ReplanOptions& call_options) const;

  [[nodiscard]] Ledger* ledger() const { return limiter_ ? &limiter_->ledger : nullptr; }
  [[nodiscard]] Transaction begin() { return {base_plan_.network, matrix_, bridges_, ledger(), oversight}; }
  // Under limits, before the moves that serve the matrix's traffic and this too, or all of that traffic.
  // They throw CapacityError and DelayError.
  void prepare_for(const Demand& more);
  void prepare_for(const TrafficMatrix& wanted);
  // All the traffic after a re-plan. A pair that goes is listed with no units.
  [[nodiscard]] TrafficMatrix wanted_by(std::span<const Demand> demands, bool replaces_all);
  // The engine's plan for that traffic. If it finds none within the limits, then `refusal` says why.
  [[nodiscard]] std::optional<Result> plan_whole(const TrafficMatrix& wanted,
                                                 const ReplanOptions& call_options,
                                                 std::exception_ptr& refusal) const;
  // Whether the planner's protection and limits are those that the plan was made for.
  [[nodiscard]] bool asks_no_more_than(const Plan& plan) const {
    return plan.protect == base_plan_.protect && plan.limits == limits_;
  }
  // Of a call that makes no search.
  [[nodiscard]] static Ending ending_under(const ReplanOptions& call_options);

  // Enters a change of units in the matrix and on the bridges, and returns its legs.
  Itinerary book(const Demand& change, Transaction& transaction) const;
  // The same, after checking the request.
  Itinerary book_admission(const Demand& demand, Transaction& transaction);
  Itinerary book_release(const Demand& demand, std::span<const Seat> seats, Transaction& transaction) const;

  [[nodiscard]] std::vector<BridgeLoad> bridge_loads() const;
  // With the traffic and the bridges, but no groups and no totals.
  [[nodiscard]] Plan bare_plan() const;

  Options options_;  // Those that hold for every call.
  Plan base_plan_;   // The scheme, the cap, the protection and the network, with no traffic.
  Limits limits_;  // Apart from those two, since a destination is studied, and a group judged, without them.
  BridgeForest forest_;
  pricing::Incidence incidence_;
  TrafficMatrix matrix_;
  BridgeLoads bridges_;
  Ending ending_ = Ending::kSolved;
  std::unique_ptr<Limiter> limiter_;  // Only under limits.

 private:
  void check(const Demand& demand) const;
  // Traffic that is asked for, on top of the matrix's.
  void check_wanted(const Demand& demand, const TrafficMatrix& matrix) const;

  std::optional<ExposureGuard> guard_;
};

[[nodiscard]] inline bool was_not_interrupted(Ending ending) {
  return ending == Ending::kSolved || ending == Ending::kBudgetSpent;
}

// Whether the moves were all made. If not, the limits refused one, and the others are still to be undone.
template <class Moves>
bool fits(const Moves& moves) {
  try {
    moves();
    return true;
  } catch (const CapacityError&) {
    return false;
  } catch (const DelayError&) {
    return false;
  }
}

[[nodiscard]] std::unique_ptr<Service> make_group_service(Network network, const Options& options);
[[nodiscard]] std::unique_ptr<Service> make_tree_service(Network network, const Options& options);

}  // namespace hitless::live
