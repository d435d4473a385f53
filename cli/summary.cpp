#include "cli/summary.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "analysis/duplex_cost.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "io/json_writer.h"
#include "io/plan_json.h"
#include "io/text.h"
#include "model/backups.h"
#include "model/code_statistics.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

double ratio(double part, double whole) { return whole > 0 ? std::max(0.0, part / whole) : 0; }

int count_proved(const Plan& plan) {
  return static_cast<int>(std::count_if(plan.destinations.begin(), plan.destinations.end(),
                                        [](const DestinationPlan& part) { return part.lp_proven; }));
}

Figures total_of(const Result& result) {
  const Plan& plan = result.plan;
  return {plan.cost, plan.lower_bound, result.total, is_lp_proven(plan)};
}

Figures part_of(const Result& result, std::size_t i) {
  const DestinationPlan& part = result.plan.destinations[i];
  return {part.cost, part.lower_bound, result.by_destination[i], part.lp_proven};
}

std::vector<std::string> row(std::string_view name, const Figures& f) {
  const char* proved = f.lp_proven ? "LP" : "bound only";
  return {io::printable(name),
          rounded(f.cost),
          fmt::format("{:.1f}%", f.scap()),
          fmt::format("{:.1f}%", 100 * f.saving()),
          rounded(f.bound),
          fmt::format("{:.3f}%", 100 * f.gap()),
          f.bound >= f.cost ? "optimal" : proved};
}

struct EndingWords {
  std::string_view key;
  std::string_view sentence;
};

constexpr std::array<EndingWords, 4> kEndings{{
    {"solved", ""},
    {"budget", " The search stopped at its budget: see --exact, --time-limit and --memory-limit."},
    {"time_limit", " The time limit stopped the search."},
    {"interrupted", " The search was interrupted."},
}};

std::string_view ending_sentence(const Result& result) {
  const SchemeInfo& info = info_of(result.plan.scheme);
  const bool is_local_search = info.rules.linear || info.layout == Layout::kTrees;
  if (result.ending == Ending::kBudgetSpent && is_local_search && !is_lp_proven(result.plan))
    return " The plan is not proved the best: --time-limit searches for longer.";
  return kEndings.at(index(result.ending)).sentence;
}

// The destinations that have a row. Those of a shared plan hold only a part of their traffic, and
// where limits couple them, their costs do not add up to what is paid.
std::size_t listed_destinations(const Plan& plan) {
  return plan.shared || plan.limits.couples() ? 0 : plan.destinations.size();
}

// Over all copies.
double mean_connections(const Plan& plan) {
  double copies = 0;
  double connections = 0;
  for (const TreeGroup& group : tree_groups(plan)) {
    copies += static_cast<double>(group.count);
    connections += static_cast<double>(group.count) * static_cast<double>(group.connections.size());
  }
  return ratio(connections, copies);
}

double backup_cost(const Plan& plan) {
  return cost_of(plan.network, spare_loads(plan.network, plan.protect, backup_routes(plan)));
}

// Those of a shared plan that have 1+1 of their own.
Units dedicated_units(const Plan& plan) {
  Units units = 0;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) units += group.count;
  }
  return units;
}

std::string shared_sentences(const Plan& plan) {
  const bool has_trees = layout_of(plan) == Layout::kTrees;
  const std::int64_t count = structures_of(plan).count;
  std::string text = has_trees
                         ? fmt::format("The plan has {}, with {:.1f} connections in one on average.\n",
                                       counted(count, "tree"), mean_connections(plan))
                         : fmt::format("The plan has {}, whose backups share spare capacity that costs {}.\n",
                                       counted(count, "route"), rounded(backup_cost(plan)));
  if (const Units units = dedicated_units(plan); units > 0)
    text += fmt::format("It gives {} 1+1 on more than two routes, which share nothing.\n",
                        counted(units, "unit"));
  if (is_lp_proven(plan)) return text + "The LP is proved.";
  return text +
         (has_trees
              ? "The LP is not proved, so the bound rests on that of shared backups, which no trees can beat."
              : "The LP is not proved, so the bound is lower than it might be.");
}

// It follows another sentence.
std::string structure_text(const Plan& plan) {
  if (plan.shared) return "\n" + shared_sentences(plan);
  if (layout_of(plan) != Layout::kGroups)
    return fmt::format(" The spare capacity is on {}.",
                       counted(structures_of(plan).count, structures_of(plan).noun));
  if (plan.limits.couples()) return is_lp_proven(plan) ? " The LP is proved." : " The LP is not proved.";
  return fmt::format(" The LP is proved at {} of {}.", count_proved(plan),
                     counted(std::ssize(plan.destinations), "destination"));
}

void write_shared_figures(io::JsonWriter& out, const Plan& plan, const SharedPlan& shared) {
  if (layout_of(plan) == Layout::kTrees) {
    out.field("trees", shared.trees.size()).field("mean_group_size", mean_connections(plan));
  } else {
    out.field("routes", shared.routes.size()).field("spare_cost", backup_cost(plan));
  }
  out.field("dedicated_units", dedicated_units(plan)).field("lp_value", shared.lp_value);
}

std::string code_sentence(const Plan& plan) {
  if (!info_of(plan.scheme).rules.linear || plan.destinations.empty()) return "";
  const CodeStatistics code = code_statistics(plan);
  return fmt::format(
      "A group holds {:.1f} signals on average. {:.0f}% of joins are plain XORs, and {:.0f}% of signals "
      "arrive uncoded.\n",
      code.mean_signals, 100 * code.plain_xor_share, 100 * code.uncoded_share);
}

std::string payment_sentence(const Plan& plan) {
  std::string limits = limits_sentence(plan.limits);
  if (plan.limits.duplex) return limits;
  return fmt::format("{}Paid for duplex, at each span's larger load, it would cost {}{}.\n", limits,
                     rounded(duplex_cost(plan)),
                     info_of(plan.scheme).why_no_limits.empty() ? "; --duplex plans for that" : "");
}

// What the proofs assume, beyond the scheme and --max-group.
std::string proof_scope(const Plan& plan) {
  const SchemeInfo& info = info_of(plan.scheme);
  if (info.proof_scope.empty()) return "";
  const auto beyond = std::ranges::count_if(plan.destinations, [&](const DestinationPlan& part) {
    return info.has_capped_proofs && !part.max_signals;
  });
  return fmt::format("{}{}\n", info.proof_scope,
                     beyond > 0
                         ? fmt::format(" At {} the groups go beyond those, so the bound is the working cost.",
                                       counted(beyond, "destination"))
                         : "");
}

}  // namespace

std::string_view name_of(Ending ending) { return kEndings.at(index(ending)).key; }

double Figures::scap() const { return 100 * ratio(cost - baselines.working_cost, baselines.working_cost); }
// Summing the same cost in two orders can differ by rounding, which must not show as a negative saving.
double Figures::saving() const {
  constexpr double kSumRounding = 1e-12;
  const double saved = baselines.pair_cost - cost;
  return baselines.pair_cost > 0 && std::abs(saved) > kSumRounding * cost ? saved / baselines.pair_cost : 0;
}
double Figures::gap() const { return ratio(cost - bound, bound); }

void Figures::write(io::JsonWriter& out) const {
  out.field("cost", cost)
      .field("working_cost", baselines.working_cost)
      .field("aps_cost", baselines.pair_cost);
  out.field("scap", scap()).key("saving");
  (has_saving ? out.value(saving()) : out.null()).field("lower_bound", bound).field("gap", gap());
  out.field("lp_proven", lp_proven);
}

std::string summary_text(const Result& result, const Weaknesses& weaknesses, double seconds,
                         const std::optional<ChangeFigures>& change) {
  const Plan& plan = result.plan;
  std::vector<std::vector<std::string>> rows{
      {plan.shared || plan.limits.couples() ? "Traffic" : "Destination", "Cost", "SCaP", "Saving", "Bound",
       "Gap", "Proved"}};
  for (std::size_t i = 0; i < listed_destinations(plan); ++i) {
    rows.push_back(row(plan.network.name_of(plan.destinations[i].node), part_of(result, i)));
  }
  if (!plan.bridges.empty()) {
    const double cost = paid_cost(plan.network, plan.limits, plan.bridges);
    rows.push_back(row("Bridges", {cost, cost, {cost, cost}, true}));
    rows.back().back() = "unprotected";
  }
  rows.push_back(row("Total", total_of(result)));
  const std::string cap = plan.max_group ? fmt::format(", groups of at most {}", *plan.max_group) : "";
  const auto copies = [](Units count) { return amount(static_cast<double>(count)); };
  const std::string changed =
      !change ? ""
              : fmt::format("The old plan cost {}. Groups at {}: {} opened, {} altered, {} closed.\n",
                            rounded(change->old_cost), counted(change->destinations, "destination"),
                            copies(change->opened), copies(change->altered), copies(change->closed));
  const std::string failures =
      fmt::format("Protected against {}.\n{}", failures_text(plan.network, plan.protect),
                  weaknesses.exposure_line("Exposed: "));
  return fmt::format(
      "{}; scheme {}{}\n\n{}\n{}The saving is over 1+1, which costs {}{}.{}\n{}{}Planned and verified in "
      "{:.3f} "
      "s.{}\n",
      describe(plan.network), name_of(plan.scheme), cap, table(rows), busiest_spans(result),
      rounded(result.total.pair_cost),
      plan.limits.capacity || plan.limits.has_delays() ? " with no limit to meet" : "", structure_text(plan),
      payment_sentence(plan) + code_sentence(plan) + proof_scope(plan) + failures, changed, seconds,
      ending_sentence(result));
}

std::string summary_json(const Result& result, const Weaknesses& weaknesses, double seconds,
                         const std::optional<ChangeFigures>& change,
                         const std::optional<UnevenTraffic>& uneven) {
  const Plan& plan = result.plan;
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
  if (uneven) uneven->write(out);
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
  weaknesses.write(out.end());
  return out.end().finish();
}

std::string progress_line(const Progress& progress) {
  return fmt::format("{:.1f} s  {}/{} done, {} proved  cost {}  gap {:.2f}%", progress.seconds,
                     progress.finished, progress.destinations, progress.proved, rounded(progress.cost),
                     100 * ratio(progress.cost - progress.lower_bound, progress.lower_bound));
}

}  // namespace hitless::cli
