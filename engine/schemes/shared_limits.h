// What the schemes that share capacity prove of a part's capacities, and how they end under limits.
#pragma once

#include "engine/backups/backup_solver.h"

namespace hitless::engine {

[[nodiscard]] double paid_for_bridges(const NetworkProblem& problem, const Limits& limits);

class CapacityFindings {
 public:
  CapacityFindings(const NetworkProblem& problem, const Options& options);

  void add_worth(const NetworkPart& part, const pricing::PerEdge<double>& worth) const;
  // For a part that overflows. A tree gives each route a backup, so this bounds both schemes.
  void bound_overflow(const NetworkPart& part, std::span<const PairDemand> demands, bool is_two_way,
                      const Interruption& interruption);
  [[nodiscard]] bool is_proved() const { return shortfall_.least_units > 0; }
  // Sets the plan's cost to what is paid. Throws CapacityError if it does not fit.
  void settle(Plan& plan);

 private:
  const NetworkProblem& problem_;
  const Options& options_;
  Shortfall shortfall_;
};

}  // namespace hitless::engine
