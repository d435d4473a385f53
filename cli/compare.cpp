#include <algorithm>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/protection.h"
#include "cli/solve_session.h"
#include "cli/summary.h"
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

std::string as_json(const Network& network, const Comparison& comparison, Breakdown breakdown,
                    Protection protect) {
  io::JsonWriter out;
  out.begin_object().field("name", network.name).field("ending", name_of(comparison.ending));
  write_kinds(out.key("protect"), protect);
  for (const bool whole : {true, false}) {
    out.key(whole ? "schemes" : "parts").begin_array(io::JsonWriter::Style::kLines);
    for (const Row& row : whole ? comparison.totals : comparison.parts) {
      out.begin_object();
      if (!whole && breakdown == Breakdown::kDegree) out.field("degree", std::stoi(row.part));
      if (!whole && breakdown != Breakdown::kDegree) out.field("destination", row.part);
      out.field("scheme", scheme_of(row)).field("destinations", row.destinations);
      figures_of(row).write(out);
      out.field("groups", row.groups)
          .field("seconds", row.seconds)
          .field("signalling", needs_signalling(row))
          .field("ending", name_of(row.ending));
      if (row.scheme && !info_of(*row.scheme).proof_scope.empty())
        out.field("proof_scope", info_of(*row.scheme).proof_scope);
      out.end();
    }
    out.end();
  }
  return out.end().finish();
}

std::string as_csv(const std::vector<Row>& rows, Breakdown breakdown) {
  const bool parted = breakdown != Breakdown::kNone;
  std::string text =
      fmt::format("{}{}scheme,cost,scap,saving,lower_bound,gap,lp_proven,groups,seconds,signalling,ending\n",
                  parted ? part_title(breakdown) : "", parted ? "," : "");
  for (const Row& row : rows) {
    const Figures f = figures_of(row);
    if (parted) text += (breakdown == Breakdown::kDegree ? row.part : io::spreadsheet_cell(row.part)) + ",";
    text += fmt::format("{},{},{},{},{},{},{},{},{:.6f},{},{}\n", scheme_of(row), f.cost, f.scap(),
                        f.has_saving ? fmt::format("{}", f.saving()) : "", f.bound, f.gap(), f.lp_proven,
                        row.groups, row.seconds, needs_signalling(row), name_of(row.ending));
  }
  return text;
}

// An unfinished cut bound can only rise, so the saving that it allows can only fall.
std::string saving_text(const Row& row) {
  if (!row.has_risen) return "";
  return fmt::format("{}{:.1f}%", !row.scheme && !row.lp_proven ? "at most " : "",
                     100 * figures_of(row).saving());
}

std::string footer_of(const Network& network, const Comparison& comparison, Protection protect) {
  std::string text = fmt::format("Every scheme is protected against {}.\n", failures_text(network, protect));
  text +=
      protect.beyond_spans()
          ? "aps is 1+1, on more routes where two will not do, and the saving is over it. The bound holds "
            "for every row.\n"
            "There is no pcycle row: a p-cycle restores one failed span, between its two ends.\n"
          : "aps is 1+1, and the saving is over it. The bound holds for the codes, but not for p-cycles.\n";
  for (const Row& row : comparison.totals) {
    if (row.scheme && !info_of(*row.scheme).proof_scope.empty())
      text += fmt::format("{}\n", info_of(*row.scheme).proof_scope);
  }
  if (comparison.ending >= Ending::kTimeLimit)
    text += "A row that was stopped gives the best so far, and may understate its scheme.\n";
  return text;
}

const char* search_text(Ending ending) {
  if (ending == Ending::kSolved) return "finished";
  return ending == Ending::kBudgetSpent ? "at its budget" : "stopped";
}

std::string as_table(const std::vector<Row>& rows, std::size_t parts, Breakdown breakdown) {
  std::vector<std::vector<std::string>> lines{
      {"Scheme", "Cost", "SCaP", "Saving", "Gap", "LP", "Groups", "Seconds", "Signalling", "Search"}};
  for (const Row& row : rows) {
    const Figures f = figures_of(row);
    const char* signalling = needs_signalling(row) ? "yes" : "no";
    lines.push_back(
        {std::string(scheme_of(row)), rounded(f.cost), fmt::format("{:.1f}%", f.scap()), saving_text(row),
         row.scheme ? fmt::format("{:.3f}%", 100 * f.gap()) : "", f.lp_proven ? "proved" : "open",
         row.scheme ? amount(static_cast<double>(row.groups)) : "", fmt::format("{:.3f}", row.seconds),
         row.scheme ? signalling : "", search_text(row.ending)});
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
  note_unprotected_risks(network, options.protect);
  std::vector<Row> rows = comparison.parts;
  rows.insert(rows.end(), comparison.totals.begin(), comparison.totals.end());
  if (arguments.json) {
    fmt::print("{}", as_json(network, comparison, arguments.breakdown, options.protect));
  } else if (arguments.csv) {
    fmt::print("{}", as_csv(rows, arguments.breakdown));
  } else {
    fmt::print("{}\n\n{}\n{}", describe(network),
               as_table(rows, comparison.parts.size(), arguments.breakdown),
               footer_of(network, comparison, options.protect));
  }
  return kDone;
}

}  // namespace hitless::cli
