// The summaries of a plan and of a bound.
#include <array>

#include "analysis/duplex_cost.h"
#include "hitless/outputs.h"
#include "io/plan_json.h"
#include "model/code_statistics.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "report/figures.h"
#include "report/protection.h"
#include "report/span_loads.h"

namespace hitless {
namespace {

using report::backup_cost;
using report::dedicated_units;
using report::listed_destinations;
using report::mean_connections;
using report::part_of;
using report::total_of;
using report::write_kinds;
using report::write_span_loads;

void write_shared_figures(io::JsonWriter& out, const Plan& plan, const SharedPlan& shared) {
  if (layout_of(plan) == Layout::kTrees) {
    out.field("trees", shared.trees.size()).field("mean_group_size", mean_connections(plan));
  } else {
    out.field("routes", shared.routes.size()).field("spare_cost", backup_cost(plan));
  }
  out.field("dedicated_units", dedicated_units(plan)).field("lp_value", shared.lp_value);
}

std::string summary_json(const Result& result, const Review& review, double seconds,
                         const std::optional<report::ChangeFigures>& change) {
  const Plan& plan = result.plan;
  if (result.by_destination.size() < listed_destinations(plan))
    throw InputError("the result lacks its baselines, which with_baselines() gives");
  io::JsonWriter out;
  out.begin_object().field("name", plan.network.name).field("scheme", name_of(plan.scheme));
  write_kinds(out.key("protect"), plan.protect);
  total_of(result).write(out);
  out.field("bridge_cost", paid_cost(plan.network, plan.limits, plan.bridges));
  out.field("duplex_cost", duplex_cost(plan));
  out.field("ending", name_of(result.ending)).field("seconds", seconds);
  if (info_of(plan.scheme).rules.linear) {
    const CodeStatistics code = code_statistics(plan);
    out.field("mean_group_size", code.mean_signals)
        .field("plain_xor_share", code.plain_xor_share)
        .field("uncoded_share", code.uncoded_share);
  }
  if (plan.shared) write_shared_figures(out, plan, *plan.shared);
  if (review.uneven) report::write_uneven(out, *review.uneven);
  write_span_loads(out, result);
  if (change) {
    out.key("change")
        .begin_object()
        .field("old_cost", change->old_cost)
        .field("destinations", change->destinations);
    out.field("opened", change->opened)
        .field("altered", change->altered)
        .field("closed", change->closed)
        .end();
  }
  out.key("destinations").begin_array(io::JsonWriter::Style::kLines);
  for (std::size_t i = 0; i < listed_destinations(plan); ++i) {
    out.begin_object().field("node", plan.network.name_of(plan.destinations[i].node));
    part_of(result, i).write(out);
    io::write_proof_scope(out.field("lp_value", plan.destinations[i].lp_value), plan.destinations[i]);
    out.end();
  }
  report::write_weaknesses(out.end(), plan.network, review);
  return out.end().finish();
}

}  // namespace

std::string_view name_of(Ending ending) {
  constexpr std::array<std::string_view, 4> kNames{"solved", "budget", "time_limit", "interrupted"};
  return kNames.at(index(ending));
}

std::string to_json(const Result& result, const Review& review, double seconds) {
  return summary_json(result, review, seconds, std::nullopt);
}

std::string to_json(const Revision& revision, const Review& review, double seconds) {
  return summary_json(revision.result, review, seconds, report::change_figures(revision));
}

std::string to_json(const NetworkBound& bound, const Network& network, Protection protect) {
  io::JsonWriter out;
  const auto write = [&](const NetworkBound::Part& part) {
    out.field("lower_bound", part.lower_bound)
        .field("working_cost", part.working_cost)
        .field("exact", part.exact);
  };
  out.begin_object();
  write(total_of(bound));
  write_kinds(out.key("protect"), protect);
  out.field("bridge_cost", bound.bridge_cost).key("destinations").begin_array(io::JsonWriter::Style::kLines);
  for (const NetworkBound::Part& part : bound.destinations) {
    out.begin_object().field("node", network.name_of(part.node));
    write(part);
    out.end();
  }
  return out.end().end().finish();
}

}  // namespace hitless
