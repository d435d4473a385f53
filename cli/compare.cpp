#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/flags.h"
#include "cli/limits.h"
#include "cli/protection.h"
#include "cli/report.h"
#include "cli/solve_session.h"
#include "cli/summary.h"
#include "io/files.h"
#include "io/text.h"
#include "model/schemes.h"
#include "report/comparison_rows.h"

namespace hitless::cli {
namespace {

using report::figures_of;
using report::has_trees;
using report::scheme_of;

using Row = ComparisonRow;

// An unfinished cut bound can only rise, so the saving that it allows can only fall.
std::string saving_text(const Row& row) {
  if (!row.has_risen) return "";
  return fmt::format("{}{:.1f}%", !row.scheme && !row.lp_proven ? "at most " : "",
                     100 * figures_of(row).saving());
}

std::string bound_sentence(const Comparison& comparison) {
  if (comparison.totals.back().scheme) return "";
  std::vector<std::string_view> sharing;
  for (const Row& row : comparison.totals) {
    if (row.scheme && info_of(*row.scheme).layout != Layout::kGroups) sharing.push_back(scheme_of(row));
  }
  if (sharing.empty()) return "The bound holds for every row.\n";
  return fmt::format(
      "The bound does not hold for the schemes that share capacity between destinations: {}.\n",
      fmt::join(sharing, ", "));
}

std::string left_out_sentences(const Options& options) {
  std::string text;
  for (const SchemeInfo& info : all_schemes()) {
    if (options.limits.any() && !info.why_no_limits.empty()) {
      text += fmt::format("There is no {} row: {}.\n", info.name, info.why_no_limits);
      continue;
    }
    if (can_protect(info, options.protect)) continue;
    text += fmt::format(
        "There is no {} row: {}.\n", info.name,
        info.spans_only ? "a p-cycle restores one failed span, between its two ends" : info.why_no_pairs);
  }
  return text;
}

std::string verdict_of(const Comparison& comparison) {
  if (!comparison.cheapest_hitless) return "No hitless scheme was found within the limits.\n";
  const Row& best = *std::ranges::find(comparison.totals, comparison.cheapest_hitless, &Row::scheme);
  const SchemeInfo& info = info_of(best.scheme.value_or(Scheme::kAps));
  const bool is_baseline = &best == &comparison.totals.front();
  return fmt::format("The cheapest hitless scheme found here is {} ({}){}.\n", info.name, info.title,
                     is_baseline ? "" : fmt::format(", which saves {} over 1+1", saving_text(best)));
}

// Trees are mostly found with no exact method, so a budget need not be why they have no proof.
std::string_view search_text(const Row& row) {
  if (!row.refusal.empty()) return row.lp_proven ? "cannot fit" : "none found";
  if (row.ending == Ending::kSolved) return "finished";
  if (row.ending != Ending::kBudgetSpent) return "stopped";
  return has_trees(row) && !row.lp_proven ? "no proof" : "at its budget";
}

std::string footer_of(const Network& network, const Comparison& comparison, const Options& options) {
  std::string text =
      fmt::format("Every scheme is protected against {}.\n", failures_text(network, options.protect));
  text += limits_sentence(options.limits);
  text += fmt::format(
      "aps is 1+1{}, and the saving is over {}.\n",
      options.protect.beyond_spans() ? ", on more routes where two will not do" : "",
      options.limits.capacity || options.limits.has_delays() ? "what it costs with no limit to meet" : "it");
  text += "Duplex is the same plan's cost if each span is paid for both ways, at its larger load.\n";
  text += "The delays are with sequence offsets, so that no signal waits for the rest of its group.\n";
  text += "The outage is the longest that traffic stops after a cut. Times take lengths to be km.\n";
  text += bound_sentence(comparison);
  if (options.schemes.empty()) text += left_out_sentences(options);
  for (const Row& row : comparison.totals) {
    if (!row.refusal.empty()) {
      text += fmt::format("{} has no plan: {}\n", scheme_of(row), io::printable(with_flags(row.refusal)));
    } else if (row.scheme && !info_of(*row.scheme).proof_scope.empty()) {
      text += fmt::format("{}\n", info_of(*row.scheme).proof_scope);
    }
  }
  if (comparison.ending != Ending::kSolved)
    text +=
        "A row that has not finished gives the best so far, and may understate its scheme: see "
        "--time-limit.\n";
  return text + "\n" + verdict_of(comparison);
}

std::string as_table(const std::vector<Row>& rows, std::size_t parts, Breakdown breakdown) {
  std::vector<std::vector<std::string>> lines{{"Scheme", "Cost", "SCaP", "Saving", "Duplex", "Outage",
                                               "Mean delay", "Worst delay", "Gap", "Seconds", "Search"}};
  const auto in_ms = [](std::optional<double> time) { return time ? fmt::format("{:.1f} ms", *time) : ""; };
  for (const Row& row : rows) {
    if (!row.refusal.empty()) {
      std::vector<std::string>& line = lines.emplace_back(lines[0].size());
      line.front() = scheme_of(row);
      line.back() = search_text(row);
      continue;
    }
    const Figures f = figures_of(row);
    lines.push_back({std::string(scheme_of(row)), rounded(f.cost), fmt::format("{:.1f}%", f.scap()),
                     saving_text(row), row.duplex_cost ? rounded(*row.duplex_cost) : "",
                     row.outage_ms == 0.0 ? "none" : in_ms(row.outage_ms), in_ms(row.mean_signal_delay_ms),
                     in_ms(row.max_signal_delay_ms), row.scheme ? fmt::format("{:.3f}%", 100 * f.gap()) : "",
                     fmt::format("{:.3f}", row.seconds), std::string(search_text(row))});
  }
  if (breakdown != Breakdown::kNone) {
    lines[0].insert(lines[0].begin(), breakdown == Breakdown::kDegree ? "Degree" : "Destination");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      lines[i + 1].insert(lines[i + 1].begin(), i >= parts ? "Total" : io::printable(rows[i].part));
    }
  }
  return table(lines);
}

Comparison in_terms_of_flags(Comparison comparison) {
  for (Row& row : comparison.totals) row.refusal = with_flags(row.refusal);
  return comparison;
}

}  // namespace

ExitCode run_compare(const Arguments& arguments, MpiSession& mpi) {
  if (arguments.json && arguments.csv) throw InputError("--json and --csv cannot both be given");
  SolveSession session(arguments.planning);
  const Network network = load_input(arguments);
  warn_of_no_traffic(network);
  Options options = session.begin(/*show_progress=*/false);
  mpi.start_helpers(network, options);
  const Comparison comparison =
      io::in_file(arguments.input, [&] { return compare_schemes(network, arguments.breakdown, options); });
  const Review review = review_of(comparison, network, arguments.planning, session.end());
  tell(review.notes);
  std::vector<Row> rows = comparison.parts;
  rows.insert(rows.end(), comparison.totals.begin(), comparison.totals.end());
  if (arguments.json) {
    fmt::print("{}",
               to_json(in_terms_of_flags(comparison), network, review, arguments.breakdown, options.protect));
  } else if (arguments.csv) {
    fmt::print("{}", to_csv(in_terms_of_flags(comparison), arguments.breakdown));
  } else {
    fmt::print("{}\n\n{}\n{}", describe(network),
               as_table(rows, comparison.parts.size(), arguments.breakdown),
               footer_of(network, comparison, options));
  }
  if (arguments.output) write_comparison_page(*arguments.output, network, comparison, options);
  session.warn_if_late();
  return std::ranges::any_of(comparison.totals, [](const Row& row) { return row.refusal.empty(); })
             ? kDone
             : kUnprotectable;
}

}  // namespace hitless::cli
