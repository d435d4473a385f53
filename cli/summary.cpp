#include "cli/summary.h"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/core.h>

#include "analysis/duplex_cost.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "io/text.h"
#include "model/code_statistics.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

using report::backup_cost;
using report::dedicated_units;
using report::listed_destinations;
using report::mean_connections;
using report::part_of;
using report::ratio;
using report::total_of;

int count_proved(const Plan& plan) {
  return static_cast<int>(std::count_if(plan.destinations.begin(), plan.destinations.end(),
                                        [](const DestinationPlan& part) { return part.lp_proven; }));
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

constexpr std::array<std::string_view, 4> kEndings{{
    "",
    " The search stopped at its budget: see --exact and --memory-limit.",
    " The time limit stopped the search.",
    " The search was interrupted.",
}};

std::string_view ending_sentence(const Result& result) {
  const SchemeInfo& info = info_of(result.plan.scheme);
  const bool is_local_search = info.rules.linear || info.layout == Layout::kTrees;
  if (result.ending == Ending::kBudgetSpent && is_local_search && !is_lp_proven(result.plan))
    return " The plan is not proved the best: --exact with --time-limit searches for longer.";
  return kEndings.at(index(result.ending));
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

std::string progress_line(const Progress& progress) {
  return fmt::format("{:.1f} s  {}/{} done, {} proved  cost {}  gap {:.2f}%", progress.seconds,
                     progress.finished, progress.destinations, progress.proved, rounded(progress.cost),
                     100 * ratio(progress.cost - progress.lower_bound, progress.lower_bound));
}

}  // namespace hitless::cli
