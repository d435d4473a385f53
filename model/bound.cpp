#include "model/bound.h"

#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "model/schemes.h"

namespace hitless {
namespace {

// Relative. Costs this near are one cost, summed in two orders.
constexpr double kSumRounding = 1e-12;
// Relative. The loosest tolerance behind a proof is branch-and-bound's 1e-8, on each of many terms.
constexpr double kProofRounding = 1e-7;

}  // namespace

bool PlanClass::contains(const PlanClass& other) const {
  if (max_signals && !(other.max_signals && *other.max_signals <= *max_signals)) return false;
  if (!scheme) return !other.scheme || info_of(*other.scheme).layout == Layout::kGroups;
  return other.scheme && includes(*scheme, *other.scheme);
}

LowerBound LowerBound::restricted_to(const PlanClass& plans) const {
  if (!holds_for.contains(plans))
    throw InternalError(
        fmt::format("the {} bound was used for plans that it does not cover", name_of(source)));
  return {value, source, plans};
}

void LowerBound::raise(const LowerBound& other) {
  const LowerBound offered = other.restricted_to(holds_for);
  if (offered.value > value) *this = offered;
}

bool LowerBound::exceeds(double cost) const { return !(value <= cost * (1 + kProofRounding)); }

double LowerBound::reported_for(double cost) const {
  if (exceeds(cost)) {
    throw InternalError(
        fmt::format("the {} bound of {} is above a plan's cost of {}", name_of(source), value, cost));
  }
  return value >= cost * (1 - kSumRounding) ? cost : value;
}

std::optional<int> stated_cap(const PlanClass& plans) {
  return plans.scheme && info_of(*plans.scheme).has_capped_proofs ? plans.max_signals : std::nullopt;
}

bool exceeds_degree_cap(Scheme scheme, const DestinationPlan& part, int degree) {
  return info_of(scheme).has_capped_proofs && std::ranges::any_of(part.groups, [&](const Group& group) {
           return std::ssize(group.sources) >= degree;
         });
}

void withdraw_proofs(DestinationPlan& part, double working_cost) {
  part.lp_proven = false;
  part.lower_bound = LowerBound{working_cost, BoundSource::kWorkingCost}.reported_for(part.cost);
  part.bound_source = BoundSource::kWorkingCost;
  part.max_signals.reset();
}

}  // namespace hitless
