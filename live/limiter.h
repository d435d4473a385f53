// What a planner needs only under limits: the link loads, the delay budget, and new groups of one within
// both.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "live/delay_budget.h"
#include "live/disjoint_routes.h"
#include "live/ledger.h"
#include "model/failures.h"

namespace hitless::live {

class Limiter {
 public:
  // The design of one signal, or one connection, on these routes, if it survives the plan's failures.
  using Build = std::function<std::optional<Design>(const Routes&)>;

  // All must outlive it.
  Limiter(const Plan& base_plan, const Limits& limits, const BridgeForest& forest);

  // Before moves that add traffic, with all that is to run. Throws CapacityError if a bridge is overloaded,
  // and DelayError.
  void prepare(std::span<const Demand> demands, std::span<const Copies> running);

  // What a unit on the link, or on both of its span's, is charged. Infinite if there is no room.
  [[nodiscard]] double charge(Link link, Units copies, bool two_way) const;
  // The design of least charge that it finds for the leg's units, in time and with room for at least one.
  [[nodiscard]] std::optional<Design> open(const Demand& leg, bool two_way, const Build& build) const;
  // Throws CapacityError or DelayError, for a leg that no move serves. `usual` is its design without limits.
  [[noreturn]] void refuse(const Demand& leg, bool two_way, const Build& build, const Design& usual) const;

  Ledger ledger;
  DelayBudget delays;

 private:
  using Weigh = std::function<double(Link)>;

  [[nodiscard]] LinkWeights weights(const Weigh& weigh, double delay_share) const;
  [[nodiscard]] std::vector<Routes> candidates(const Demand& leg, const LinkWeights& weights) const;
  // Offers designs, with more and more weight on delay, until `take` has accepted some.
  void search(const Demand& leg, const Weigh& weigh, const Build& build,
              const std::function<bool(Design)>& take) const;
  [[nodiscard]] double least_delay(const Demand& leg) const;
  [[nodiscard]] CapacityError no_room(std::vector<SpanId> full) const;

  const Plan& base_plan_;
  const Limits& limits_;
  std::vector<Failure> failures_;
  double mean_price_ = 0;
  double mean_length_ = 0;
};

// Whether the failure hits any of the spans, which are in order, and spares the leg's ends.
[[nodiscard]] bool fails_with(const Failure& failure, std::span<const SpanId> spans, const Demand& leg);
// 1+1 one way, with a stream on each route.
[[nodiscard]] Group group_along(NodeId source, const Routes& routes);

}  // namespace hitless::live
