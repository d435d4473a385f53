// The LP of link_lp.h over the groups of all destinations, with a row for each leg that has demand left, and
// one round of pricing for it.
#pragma once

#include <span>
#include <vector>

#include "engine/joint/joint_problem.h"

namespace hitless::engine {

class JointMaster {
 public:
  struct Count {
    JointColumn column;
    double copies = 0;
  };
  // The quickest heuristic; all of them; and those, and then exact pricing.
  enum class PricingLevel : std::uint8_t { kQuick, kThorough, kExact };
  struct Round {
    int gains = 0;           // The destinations that found a better column.
    bool is_proved = false;  // That none has one.
  };

  // For what `fixed` leaves. With `only_fitting`, it takes no column that covers more than that. The
  // destinations and the costs must outlive it.
  JointMaster(std::span<JointDestination> destinations, const LinkCosts& costs, const JointSolution& fixed,
              std::span<const lp::Bounds> ranges, bool only_fitting);

  // Lowers the demand to what `fixed` leaves, and bars the columns that no longer fit it.
  void reduce_to(const JointSolution& fixed);
  // Brings in the pools' columns that improve it, until none does. False if the budget ran out first.
  bool solve(Budget& budget);
  // At the duals of the last solve. The columns go to the pools.
  Round price(PricingLevel level, const LinkValues& stable_prices, Budget& budget);

  [[nodiscard]] LinkLp& lp() { return lp_; }
  [[nodiscard]] const LinkLp& lp() const { return lp_; }
  [[nodiscard]] const std::vector<Count>& counts() const { return counts_; }  // Those above 0, in order.
  // What the duals earn. It is a bound once pricing has proved them, if nothing is fixed and the ranges are
  // full.
  [[nodiscard]] double dual_value() const;

 private:
  struct Part {
    RowDemand demand;
    pricing::PerRow<int> rows;  // Of the LP, or -1.
    pricing::Query query;
    std::vector<bool> in_lp;  // By number in the pool.
    bool has_demand = false;
  };

  [[nodiscard]] LinkLp first_lp(const JointSolution& fixed, std::span<const lp::Bounds> ranges,
                                bool only_fitting);
  [[nodiscard]] LoadColumn load_column(JointColumn column) const;
  [[nodiscard]] double reduced_cost(JointColumn column) const;
  void read_solution();
  void drop_idle_columns();
  bool add_improving_columns(Budget& budget);
  [[nodiscard]] Round price_one(int destination, PricingLevel level, const LinkValues& stable_prices,
                                Budget& budget);

  std::span<JointDestination> destinations_;
  const LinkCosts* costs_;
  std::vector<Part> parts_;
  std::vector<JointColumn> columns_;  // Of the LP.
  LinkLp lp_;
  std::vector<Count> counts_;
};

}  // namespace hitless::engine
