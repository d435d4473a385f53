// New traffic, served from an old plan.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <utility>

#include <fmt/core.h>

#include "engine/baselines.h"
#include "engine/finish.h"
#include "hitless/tasks.h"
#include "io/files.h"
#include "live/inherited_limits.h"
#include "model/schemes.h"
#include "model/work.h"

namespace hitless {
namespace {

// Whether every destination is within the gap. A re-plan's own ending cannot say, since it covers only the
// destinations that changed.
bool is_solved(const Plan& plan, double gap) {
  constexpr double kProofTolerance = 1e-9;
  if (plan.limits.couples() && !plan.shared)
    return std::ranges::all_of(plan.destinations, &DestinationPlan::lp_proven) &&
           plan.cost <= plan.lower_bound * (1 + gap + kProofTolerance);
  if (plan.shared)
    return plan.shared->lp_proven && plan.cost <= plan.lower_bound * (1 + gap + kProofTolerance);
  return std::ranges::all_of(plan.destinations, [&](const DestinationPlan& part) {
    return part.lp_proven && part.cost <= part.lower_bound * (1 + gap + kProofTolerance);
  });
}

bool same_capacities(const Network& a, const Network& b) {
  for (const SpanId span : a.spans.ids()) {
    if (a.details_of(span).capacity != b.details_of(span).capacity) return false;
  }
  return true;
}

// Why a Planner cannot go on from the plan, or nothing. Its routes and its proofs hold for the old limits
// only.
std::string why_afresh(const Plan& old, const Network& network, const Limits& limits) {
  // Cycles and backups are shared between destinations, so there is no part to leave alone.
  if (layout_of(old) == Layout::kCycles || layout_of(old) == Layout::kBackups)
    return fmt::format("{} plans, whose spare capacity is sized for all the traffic at once",
                       old.cycles ? "p-cycle" : "sbpp");
  if (limits.capacity && !same_capacities(old.network, network))
    return "a new `LoadOptions::unit`, which rescales the capacities, so that the network is planned afresh";
  if (limits.demand_delays && old.network.delay_limits != network.delay_limits)
    return "demands whose delay limits differ from the plan's, so that the network is planned afresh";
  return "";
}

// To build, verify and write a plan as large as this one, and to find its 1+1.
Clock::duration time_to_finish(const Plan& plan) {
  std::int64_t hops = 0;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      for (const Stream& stream : group.streams) hops += std::ssize(stream.spans);
    }
  }
  const std::int64_t spans = plan.network.spans.size() * std::ssize(plan.destinations);
  return std::chrono::nanoseconds(2 * (work::kFinishHop * hops + work::kFinishSpan * spans));
}

// A Planner is told only the demands.
void take_unit_and_limits(Network& planned, const Network& network) {
  planned.unit = network.unit;
  planned.delay_limits = network.delay_limits;
  for (const SpanId span : network.spans.ids()) {
    SpanDetails details = planned.details_of(span);
    if (details.capacity == network.details_of(span).capacity) continue;
    details.capacity = network.details_of(span).capacity;
    planned.set_details(span, std::move(details));
  }
}

}  // namespace

Revision revise_plan(const Plan& old, const Network& network, const Options& options,
                     const RevisionOptions& revision) {
  options.validate();
  network.validate();
  if (network.nodes != old.network.nodes || network.spans != old.network.spans ||
      network.risks != old.network.risks)
    throw InputError("the network's nodes, spans and risks must be those of the old plan");
  Options inherited = io::in_file(revision.plan_file, [&] { return live::with_limits_of(old, options); });
  if (const std::string why = why_afresh(old, network, inherited.limits); !why.empty()) {
    if (revision.keep || revision.changes)
      throw InputError("`RevisionOptions::keep` and `RevisionOptions::changes` are not for " + why);
    inherited.protect = options.protect | old.protect;
    inherited.scheme = old.scheme;
    if (network.delay_limits.empty()) inherited.limits.demand_delays = options.limits.demand_delays;
    if (old.max_group) inherited.max_group = old.max_group;
    return {io::in_file(revision.plan_file, [&] { return plan_network(network, inherited); }), old.cost};
  }
  Options timed = engine::with_limit_as_deadline(options);
  if (timed.time_limit)
    timed.deadline = std::min(after(*timed.time_limit), timed.deadline.value_or(Clock::time_point::max()));
  if (timed.deadline && *timed.deadline > Clock::now()) *timed.deadline -= time_to_finish(old);
  Planner planner = io::in_file(revision.plan_file, [&] { return Planner(old, timed); });
  Change change = io::in_file(revision.demands_file, [&] {
    return planner.replan(network.demands, {revision.keep, timed.deadline, options.stop, options.progress});
  });
  Result result = engine::add_baselines(planner.plan(), options.threads);
  take_unit_and_limits(result.plan.network, network);
  result.ending = change.ending == Ending::kSolved && !is_solved(result.plan, options.gap)
                      ? Ending::kBudgetSpent
                      : change.ending;
  return {std::move(result), old.cost, std::move(change)};
}

}  // namespace hitless
