// A comparison as JSON and as CSV.
#include "report/comparison_rows.h"

#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "io/text.h"
#include "report/protection.h"

namespace hitless {
namespace {

using report::figures_of;
using report::scheme_of;

bool needs_signalling(const ComparisonRow& row) {
  return row.scheme && info_of(*row.scheme).needs_signalling;
}

std::string_view part_title(Breakdown breakdown) {
  return breakdown == Breakdown::kDegree ? "degree" : "destination";
}

std::array<std::pair<std::string_view, std::optional<double>>, 6> measures_of(const ComparisonRow& row) {
  return {{{"outage_ms", row.outage_ms},
           {"mean_delay_ms", row.mean_delay_ms},
           {"max_delay_ms", row.max_delay_ms},
           {"mean_signal_delay_ms", row.mean_signal_delay_ms},
           {"max_signal_delay_ms", row.max_signal_delay_ms},
           {"duplex_cost", row.duplex_cost}}};
}

void write_comparison_row(io::JsonWriter& out, const ComparisonRow& row) {
  out.field("scheme", scheme_of(row)).field("destinations", row.destinations);
  if (row.refusal.empty()) {
    figures_of(row).write(out);
    out.field("groups", row.groups);
  } else {
    out.key("cost").null().field("refusal", row.refusal);
  }
  out.field("seconds", row.seconds);
  out.field("signalling", needs_signalling(row)).field("ending", name_of(row.ending));
  if (row.scheme && !info_of(*row.scheme).proof_scope.empty())
    out.field("proof_scope", info_of(*row.scheme).proof_scope);
  for (const auto& [name, time] : measures_of(row)) {
    if (time) out.field(name, *time);
  }
}

int degree_of(const ComparisonRow& row) {
  int degree = 0;
  const char* const end = row.part.data() + row.part.size();
  if (std::from_chars(row.part.data(), end, degree).ptr != end)
    throw InputError("the comparison was not broken down by degree");
  return degree;
}

}  // namespace

std::string to_json(const Comparison& comparison, const Network& network, const Review& review,
                    Breakdown breakdown, Protection protect) {
  io::JsonWriter out;
  out.begin_object().field("name", network.name).field("ending", name_of(comparison.ending));
  report::write_kinds(out.key("protect"), protect);
  for (const bool whole : {true, false}) {
    out.key(whole ? "schemes" : "parts").begin_array(io::JsonWriter::Style::kLines);
    for (const ComparisonRow& row : whole ? comparison.totals : comparison.parts) {
      out.begin_object();
      if (!whole && breakdown == Breakdown::kDegree) out.field("degree", degree_of(row));
      if (!whole && breakdown != Breakdown::kDegree) out.field("destination", row.part);
      write_comparison_row(out, row);
      out.end();
    }
    out.end();
  }
  if (comparison.cheapest_hitless) out.field("cheapest_hitless", name_of(*comparison.cheapest_hitless));
  if (review.uneven) report::write_uneven(out, *review.uneven);
  return out.end().finish();
}

std::string to_csv(const Comparison& comparison, Breakdown breakdown) {
  if (breakdown == Breakdown::kNone && !comparison.parts.empty())
    throw InputError("the comparison has parts, so its breakdown must be given");
  std::vector<ComparisonRow> rows = comparison.parts;
  rows.insert(rows.end(), comparison.totals.begin(), comparison.totals.end());
  const bool parted = breakdown != Breakdown::kNone;
  std::string text = fmt::format(
      "{}{}scheme,cost,scap,saving,lower_bound,gap,lp_proven,groups,seconds,signalling,ending,"
      "outage_ms,mean_delay_ms,max_delay_ms,mean_signal_delay_ms,max_signal_delay_ms,duplex_cost,refusal\n",
      parted ? part_title(breakdown) : "", parted ? "," : "");
  for (const ComparisonRow& row : rows) {
    const report::Figures f = figures_of(row);
    if (parted) text += (breakdown == Breakdown::kDegree ? row.part : io::spreadsheet_cell(row.part)) + ",";
    const std::string figures = !row.refusal.empty()
                                    ? ",,,,,,"
                                    : fmt::format("{},{},{},{},{},{},{}", f.cost, f.scap(),
                                                  f.has_saving ? fmt::format("{}", f.saving()) : "", f.bound,
                                                  f.gap(), f.lp_proven, row.groups);
    text += fmt::format("{},{},{:.6f},{},{}", scheme_of(row), figures, row.seconds, needs_signalling(row),
                        name_of(row.ending));
    for (const auto& [name, time] : measures_of(row)) text += time ? fmt::format(",{}", *time) : ",";
    text += "," + io::spreadsheet_cell(row.refusal) + "\n";
  }
  return text;
}

}  // namespace hitless
