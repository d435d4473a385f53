#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "cli/commands.h"
#include "hitless/workbook.h"
#include "io/encoding.h"
#include "io/files.h"
#include "io/text.h"
#include "model/verifier.h"
#include "report/table_kinds.h"
#include "report/tables.h"

namespace hitless::cli {
namespace {

io::Table table_of(const Plan& plan, const Arguments& arguments) {
  constexpr std::array kKinds{TableKind::kLinks, TableKind::kRoutes, TableKind::kNodes, TableKind::kDemands,
                              TableKind::kRisks};
  return report::view_of(plan, kKinds.at(index(arguments.what)), arguments.assumptions);
}

bool wants_a_workbook(const Arguments& arguments) {
  return arguments.output && !arguments.csv &&
         io::lowercase(arguments.output->extension().string()) == ".xlsx";
}

std::string export_text(const Plan& plan, const Arguments& arguments) {
  if (wants_a_workbook(arguments)) return to_xlsx(plan, arguments.assumptions);
  refuse_invalid(plan);
  if (arguments.what == Export::kMap) return report::write_geojson(plan);
  const io::Table rows = table_of(plan, arguments);
  const std::string ending = arguments.output ? io::lowercase(arguments.output->extension().string()) : "";
  if (arguments.csv || ending == ".csv" || (!arguments.json && ending != ".json")) {
    // A spreadsheet takes a file for UTF-8 only if it starts with this mark.
    std::string text = write_csv(rows);
    const bool marked =
        arguments.output && std::ranges::any_of(text, [](char c) { return io::byte(c) > 127; });
    return marked ? std::string(io::kByteOrderMark) + text : text;
  }
  io::JsonWriter out;
  write_rows(out.begin_object().field("name", plan.network.name).key("rows"), rows);
  return out.end().finish();
}

}  // namespace

ExitCode run_export(const Arguments& arguments, MpiSession& /*mpi*/) {
  if (arguments.csv && (arguments.what == Export::kMap || (arguments.json && !arguments.output)))
    throw InputError("--csv is not for the map, nor for standard output with --json");
  if (wants_a_workbook(arguments) != (arguments.what == Export::kAll)) {
    throw InputError(wants_a_workbook(arguments) ? "a workbook has every table and no map, so leave out WHAT"
                                                 : "WHAT is required: links, routes, nodes, demands, risks "
                                                   "or map; or -o NAME.xlsx for every table");
  }
  arguments.assumptions.validate();
  check_outputs(arguments);
  const Plan plan = load_plan(arguments.input);
  const std::string text = io::in_file(arguments.input, [&] { return export_text(plan, arguments); });
  if (arguments.output) return write_and_announce(arguments, text);
  fmt::print("{}", text);
  return kDone;
}

}  // namespace hitless::cli
