// What a result's cost does not tell.
#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "analysis/broken_limits.h"
#include "analysis/valid_plan.h"
#include "engine/baselines.h"
#include "engine/finish.h"
#include "hitless/outputs.h"
#include "io/notes.h"
#include "io/text.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/own_limits.h"
#include "model/schemes.h"
#include "report/comparison_rows.h"
#include "report/protection.h"
#include "report/wording.h"

namespace hitless {
namespace {

using report::amount;
using report::counted;
using report::rounded;

void warn_of_bridges(io::Notes& notes, const Network& network, const std::vector<BridgeLoad>& loads) {
  if (loads.empty()) return;
  std::set<SpanId> spans;
  for (const BridgeLoad& load : loads) spans.insert(load.span);
  const Span& first = network.spans[*spans.begin()];
  notes.warn(
      fmt::format("traffic crosses {} unprotected, the first from {} to {}; `Options::strict` refuses this",
                  counted(std::ssize(spans), "bridge"), io::quote(network.name_of(first.a)),
                  io::quote(network.name_of(first.b))));
}

// Bridges have a warning of their own.
void warn_of_exposure(io::Notes& notes, const Network& network, const Exposure& exposure) {
  if (exposure.failures.empty() || exposure.failures.back().failure.kind == Failure::Kind::kSpan) return;
  notes.warn(fmt::format("{} ({}) can be cut off, which no plan can prevent; `Options::strict` refuses this",
                         counted(exposure.units, "unit"),
                         report::percentage(exposure.units, network.total_units())));
}

void warn_of_risks(io::Notes& notes, const Plan& plan, const std::vector<RiskLoss>& at_risk) {
  if (at_risk.empty()) return;
  const std::vector<Risk>& risks = plan.network.risks;
  const RiskLoss& worst = at_risk.front();
  notes.warn(
      fmt::format("the plan does not survive {} of the network's {}: the worst, {}, loses up to {} ({}) "
                  "that could be saved; plan with `Options::protect = {{.risks = true}}`{}",
                  amount(static_cast<double>(at_risk.size())), counted(std::ssize(risks), "risk"),
                  io::quote(risks[worst.risk].name), counted(worst.units, "unit"),
                  report::percentage(worst.units, plan.network.total_units()),
                  info_of(plan.scheme).spans_only ? ", under another scheme" : ""));
}

void note_unprotected_risks(io::Notes& notes, const Network& network, Protection protect) {
  if (protect.risks || network.risks.empty()) return;
  notes.inform(fmt::format(
      "these figures leave the network's {} unprotected; see `Options::protect = {{.risks = true}}`",
      counted(std::ssize(network.risks), "risk")));
}

std::string_view other_scheme(const Plan& plan) {
  return info_of(plan.scheme).why_no_limits.empty() ? "" : ", under another scheme";
}

void warn_of_overloads(io::Notes& notes, const Plan& plan) {
  const std::vector<std::string> over = analysis::overloaded_spans(plan);
  if (over.empty()) return;
  notes.warn(
      fmt::format("the plan exceeds the capacity of {}: at worst, {}; plan with `Limits::capacity = true`{}",
                  counted(std::ssize(over), "span"), over.front(), other_scheme(plan)));
}

void warn_of_lateness(io::Notes& notes, const Plan& plan) {
  if (layout_of(plan) == Layout::kCycles)
    return notes.inform("p-cycles are not checked against the demands' delay limits");
  const std::vector<std::string> late =
      analysis::late_routes(plan, {.demand_delays = true, .us_per_km = plan.limits.us_per_km});
  if (late.empty()) return;
  notes.warn(
      fmt::format("the plan exceeds the delay limit of {}: for one, {}; plan with `Limits::demand_delays`{}",
                  counted(std::ssize(late), "demand"), late.front(), other_scheme(plan)));
}

// Of the network's own capacities and delay limits, where the plan was not held to them.
void warn_of_broken_limits(io::Notes& notes, const Plan& plan, const Limits& checked) {
  if (!plan.limits.capacity && !checked.capacity && has_capacities(plan.network))
    warn_of_overloads(notes, plan);
  if (!plan.limits.demand_delays && !checked.demand_delays && !plan.network.delay_limits.empty())
    warn_of_lateness(notes, plan);
}

// For the results that give no plan to check.
void note_unused_limits(io::Notes& notes, const Network& network, const Limits& limits) {
  if (!limits.capacity && has_capacities(network))
    notes.inform("these figures ignore the spans' capacities; see `Limits::capacity = true`");
  if (!limits.demand_delays && !network.delay_limits.empty())
    notes.inform("these figures ignore the demands' delay limits; see `Limits::demand_delays`");
}

// `pair_cost` is that of 1+1 for the traffic as it is, and `options` are that 1+1's. Of the time limit,
// `spent` seconds have gone.
UnevenTraffic uneven_traffic(const Network& network, double pair_cost, Options options,
                             std::optional<double> time_limit, double spent) {
  std::map<std::pair<NodeId, NodeId>, Units> excess;
  for (const Demand& leg : split_at_bridges(network).demands)
    excess[std::minmax(leg.source, leg.destination)] += leg.source < leg.destination ? leg.units : -leg.units;
  UnevenTraffic uneven{.one_way_cost = pair_cost, .two_way_cost = pair_cost};
  Network added = network;
  // Where what is paid does not add up by demand, the whole traffic is planned again.
  const bool adds_up = !options.limits.couples();
  if (adds_up) added.demands.clear();
  for (const auto& [ends, units] : excess) {
    if (units == 0) continue;
    // 1+1 costs the same either way, so alone it takes the direction that has been routed before.
    added.demands.push_back((units > 0) == adds_up ? Demand{ends.first, ends.second, std::abs(units)}
                                                   : Demand{ends.second, ends.first, std::abs(units)});
    ++uneven.pairs;
    uneven.units += std::abs(units);
  }
  if (uneven.pairs > 0) {
    if (time_limit) options.deadline = after(*time_limit - spent);
    uneven.two_way_cost =
        (adds_up ? pair_cost : 0) +
        engine::plan_and_check(std::move(added), options, /*verifies=*/false).total.pair_cost;
  }
  return uneven;
}

void warn_of_uneven(io::Notes& notes, const UnevenTraffic& uneven) {
  if (uneven.pairs == 0) return;
  notes.warn(fmt::format(
      "the traffic is uneven, so cpp rounds {} up to the larger direction, which adds {}; two-way 1+1 "
      "would cost {}, but the saving is over 1+1 for the traffic as given, at {}, and may be small or "
      "negative",
      counted(uneven.pairs, "pair"), counted(uneven.units, "unit"), rounded(uneven.two_way_cost),
      rounded(uneven.one_way_cost)));
}

// The plan must survive `protect`.
Review weaknesses_of(const Plan& plan, Protection protect) {
  return {.exposure = exposure_of(plan.network, protect),
          .at_risk = protect.risks ? std::vector<RiskLoss>() : analysis::units_at_risk_in_valid(plan)};
}

}  // namespace

Review review_of(const Result& result, const Options& options, double seconds) {
  const Plan& plan = result.plan;
  Review review = weaknesses_of(plan, plan.protect);
  io::Notes notes;
  warn_of_bridges(notes, plan.network, plan.bridges);
  warn_of_exposure(notes, plan.network, review.exposure);
  warn_of_risks(notes, plan, review.at_risk);
  warn_of_broken_limits(notes, plan, {});
  if (layout_of(plan) == Layout::kTrees) {
    review.uneven = uneven_traffic(plan.network, result.total.pair_cost,
                                   engine::pair_options(plan, options.threads), options.time_limit, seconds);
    warn_of_uneven(notes, *review.uneven);
  }
  review.notes = notes.items();
  return review;
}

Review review_of(const Comparison& comparison, const Network& network, const Options& options,
                 double seconds) {
  Review review;
  io::Notes notes;
  warn_of_bridges(notes, network, comparison.bridges);
  note_unused_limits(notes, network, options.limits);
  note_unprotected_risks(notes, network, options.protect);
  for (const ComparisonRow& row : comparison.totals) {
    if (!report::has_trees(row) || !row.refusal.empty()) continue;
    review.uneven =
        uneven_traffic(network, row.pair_cost, engine::pair_options(options), options.time_limit, seconds);
    warn_of_uneven(notes, *review.uneven);
  }
  review.notes = notes.items();
  return review;
}

Review review_of(const NetworkBound& /*bound*/, const Network& network, const Options& options) {
  io::Notes notes;
  note_unprotected_risks(notes, network, options.protect);
  return {notes.items()};
}

Review review_of(const Verification& verification) {
  if (!verification.faults.empty()) return {};
  Review review = weaknesses_of(verification.plan, verification.checked);
  io::Notes notes;
  warn_of_risks(notes, verification.plan, review.at_risk);
  warn_of_broken_limits(notes, verification.plan, verification.limits);
  review.notes = notes.items();
  return review;
}

}  // namespace hitless
