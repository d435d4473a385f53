#include <algorithm>
#include <array>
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
#include "cli/uneven_traffic.h"
#include "engine/baselines.h"
#include "io/files.h"
#include "io/json_writer.h"
#include "io/text.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

using Row = ComparisonRow;

Figures figures_of(const Row& row) {
  return {row.cost, row.lower_bound, {row.working_cost, row.pair_cost}, row.lp_proven, row.has_risen};
}
std::string_view scheme_of(const Row& row) { return row.scheme ? name_of(*row.scheme) : "bound"; }
bool needs_signalling(const Row& row) { return row.scheme && info_of(*row.scheme).needs_signalling; }
std::string_view part_title(Breakdown breakdown) {
  return breakdown == Breakdown::kDegree ? "degree" : "destination";
}

std::array<std::pair<std::string_view, std::optional<double>>, 6> measures_of(const Row& row) {
  return {{{"outage_ms", row.outage_ms},
           {"mean_delay_ms", row.mean_delay_ms},
           {"max_delay_ms", row.max_delay_ms},
{"mean_signal_delay_ms", row.mean_signal_delay_ms},
{"max_signal_delay_ms", row.max_signal_delay_ms},
{"duplex_cost", row.duplex_cost}}};
}
bool has_trees(const Row& row) { return row.scheme && info_of(*row.scheme).layout == Layout::kTrees; }

void write_row(io::JsonWriter& out, const Row& row) {
  out.field("scheme", scheme_of(row)).field("destinations", row.destinations);
  if (row.refusal.empty()) {
    figures_of(row).write(out);
    out.field("groups", row.groups);
  } else {
    out.key("cost").null().field("refusal", with_flags(row.refusal));
  }
  out.field("seconds", row.seconds);
  out.field("signalling", needs_signalling(row)).field("ending", name_of(row.ending));
  if (row.scheme && !info_of(*row.scheme).proof_scope.empty())
    out.field("proof_scope", info_of(*row.scheme).proof_scope);
  for (const auto& [name, time] : measures_of(row)) {
    if (time) out.field(name, *time);
  }
}

std::string as_json(const Network& network, const Comparison& comparison, Breakdown breakdown,
                    Protection protect, const std::optional<UnevenTraffic>& uneven) {
  io::JsonWriter out;
  out.begin_object().field("name", network.name).field("ending", name_of(comparison.ending));
  write_kinds(out.key("protect"), protect);
  for (const bool whole : {true, false}) {
    out.key(whole ? "schemes" : "parts").begin_array(io::JsonWriter::Style::kLines);
    for (const Row& row : whole ? comparison.totals : comparison.parts) {
      out.begin_object();
      if (!whole && breakdown == Breakdown::kDegree) out.field("degree", std::stoi(row.part));
      if (!whole && breakdown != Breakdown::kDegree) out.field("destination", row.part);
      write_row(out, row);
      out.end();
    }
    out.end();
  }
  if (comparison.cheapest_hitless) out.field("cheapest_hitless", name_of(*comparison.cheapest_hitless));
  if (uneven) uneven->write(out);
  return out.end().finish();
}

std::string as_csv(const std::vector<Row>& rows, Breakdown breakdown) {
  const bool parted = breakdown != Breakdown::kNone;
  std::string text = fmt::format(
      "{}{}scheme,cost,scap,saving,lower_bound,gap,lp_proven,groups,seconds,signalling,ending,"
      "outage_ms,mean_delay_ms,max_delay_ms,mean_signal_delay_ms,max_signal_delay_ms,duplex_cost,refusal\n",
      parted ? part_title(breakdown) : "", parted ? "," : "");
  for (const Row& row : rows) {
    const Figures f = figures_of(row);
    if (parted) text += (breakdown == Breakdown::kDegree ? row.part : io::spreadsheet_cell(row.part)) + ",";
    const std::string figures = !row.refusal.empty() ? ",,,,,," : fmt::format("{},{},{},{},{},{},{}", f.cost, f.scap(),
                        f.has_saving ? fmt::format("{}", f.saving()) : "", f.bound, f.gap(), f.lp_proven, row.groups);
    text += fmt::format("{},{},{:.6f},{},{}", scheme_of(row), figures, row.seconds, needs_signalling(row), name_of(row.ending));
    for (const auto& [name, time] : measures_of(row)) text += time ? fmt::format(",{}", *time) : ",";
    text += "," + io::spreadsheet_cell(with_flags(row.refusal)) + "\n";
  }
  return text;
}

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
  text += fmt::format("aps is 1+1{}, and the saving is over {}.\n",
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
    } else if (row.scheme && !info_of(*row.scheme).proof_scope.empty())
{ text += fmt::format("{}\n", info_of(*row.scheme).proof_scope); }
  }
  if (comparison.ending != Ending::kSolved)
    text +=
        "A row that has not finished gives the best so far, and may understate its scheme: see "
        "--time-limit.\n";
  return text + "\n" + verdict_of(comparison);
}

std::string as_table(const std::vector<Row>& rows, std::size_t parts, Breakdown breakdown) {
  std::vector<std::vector<std::string>> lines{{"Scheme", "Cost", "SCaP", "Saving", "Duplex", "Outage", "Mean delay",
                                               "Worst delay", "Gap", "Seconds", "Search"}};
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
                     saving_text(row), row.duplex_cost ? rounded(*row.duplex_cost) : "", row.outage_ms == 0.0 ? "none" : in_ms(row.outage_ms),
                     in_ms(row.mean_signal_delay_ms), in_ms(row.max_signal_delay_ms),
                     row.scheme ? fmt::format("{:.3f}%", 100 * f.gap()) : "",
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
  warn_of_bridges(network, comparison.bridges);
  note_unused_limits(network, options.limits);
  note_unprotected_risks(network, options.protect);
  std::optional<UnevenTraffic> uneven;
  for (const Row& row : comparison.totals) {
    if (!has_trees(row) || !row.refusal.empty()) continue;
    uneven = uneven_traffic(network, row.pair_cost, engine::pair_options(options), arguments.planning.time_limit, session.end());
    uneven->warn();
  }
  std::vector<Row> rows = comparison.parts;
  rows.insert(rows.end(), comparison.totals.begin(), comparison.totals.end());
  if (arguments.json) {
    fmt::print("{}", as_json(network, comparison, arguments.breakdown, options.protect, uneven));
  } else if (arguments.csv) {
    fmt::print("{}", as_csv(rows, arguments.breakdown));
  } else {
    fmt::print("{}\n\n{}\n{}", describe(network),
               as_table(rows, comparison.parts.size(), arguments.breakdown),
               footer_of(network, comparison, options));
  }
  if (arguments.output) write_comparison_page(*arguments.output, network, comparison, options);
  return std::ranges::any_of(comparison.totals, [](const Row& row) { return row.refusal.empty(); }) ? kDone : kUnprotectable;
}

}  // namespace hitless::cli
