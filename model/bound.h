// A lower bound on cost, with where it came from and which plans it holds for. A bound for some plans says
// nothing of others, so the two are never mixed up: raise() refuses a bound that does not apply.
#pragma once

#include <optional>

#include "hitless/plan.h"

namespace hitless {

// The plans that a bound is about, for one traffic.
struct PlanClass {
  std::optional<Scheme> scheme;    // None for every code that serves one destination.
  std::optional<int> max_signals;  // In a group. None for any number.

  [[nodiscard]] bool contains(const PlanClass& other) const;
};

struct LowerBound {
  double value = 0;
  BoundSource source = BoundSource::kUnknown;
  PlanClass holds_for;

  // Takes the other's value and source if it is higher. Throws InternalError unless it holds for these plans.
  void raise(const LowerBound& other);
  // The same bound, stated for fewer plans. Throws InternalError if they are not among its own.
  [[nodiscard]] LowerBound restricted_to(const PlanClass& plans) const;

  // Whether a plan of this cost would contradict it, by more than rounding.
  [[nodiscard]] bool exceeds(double cost) const;
  // What to report beside a plan of this cost: the cost itself if the two differ only by rounding. Throws
  // InternalError if it exceeds the cost, since a proof or a cost is then wrong.
  [[nodiscard]] double reported_for(double cost) const;
};

// The cap to state beside a proof: none, unless the scheme allows larger groups than its proofs cover.
[[nodiscard]] std::optional<int> stated_cap(const PlanClass& plans);

// Under cdc, proofs are for groups of at most a destination's degree less one signals, but a plan from
// elsewhere may hold larger ones. `degree` leaves out bridges and loops.
[[nodiscard]] bool exceeds_degree_cap(Scheme scheme, const DestinationPlan& part, int degree);

// Leaves only what needs no search: the working cost bounds every plan.
void withdraw_proofs(DestinationPlan& part, double working_cost);

}  // namespace hitless
