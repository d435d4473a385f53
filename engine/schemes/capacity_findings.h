// What a solve finds out about the capacities: what more of them would be worth, and where the traffic does
// not fit, the Shortfall to refuse it with.
#pragma once

#include <span>

#include "engine/backups/backup_solver.h"
#include "model/loads.h"

namespace hitless::engine {

class CapacityFindings {
 public:
  // It starts from what the bridges lack. Both must outlive it.
  CapacityFindings(const NetworkProblem& problem, const Options& options);

  void add_worth(const NetworkPart& part, const pricing::PerEdge<double>& worth) const;
  // A proof, resting on these spans, that so many more units are needed beyond those of any earlier one.
  void add_proof(Units least_units, std::span<const SpanId> bottlenecks);
  // Looks for a proof in a part that overflows. A tree gives each route a backup, so this serves both
  // schemes.
  void bound_overflow(const NetworkPart& part, std::span<const PairDemand> demands, bool is_two_way,
                      const Interruption& interruption);
  [[nodiscard]] bool is_proved() const { return shortfall_.least_units > 0; }

  // Throws CapacityError if these loads, which include the bridges', do not fit.
  void refuse_overloads(const LinkLoads& loads) const;
  // The same for a NetworkScheme's plan, whose cost becomes what is paid under the limits.
  void charge_or_refuse(Plan& plan) const;

 private:
  const NetworkProblem& problem_;
  const Options& options_;
  Shortfall shortfall_;  // With no additions.
};

}  // namespace hitless::engine
