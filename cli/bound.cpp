#include <algorithm>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/protection.h"
#include "cli/solve_session.h"
#include "io/files.h"
#include "io/json_writer.h"
#include "io/text.h"

namespace hitless::cli {
namespace {

using Part = NetworkBound::Part;

Part total_of(const NetworkBound& bound) {
  const bool exact = std::all_of(bound.destinations.begin(), bound.destinations.end(),
                                 [](const Part& part) { return part.exact; });
  return {{}, bound.working_cost, bound.lower_bound, 0, exact};
}

std::string as_json(const Network& network, const NetworkBound& bound, Protection protect) {
  io::JsonWriter out;
  const auto write = [&](const Part& part) {
    out.field("lower_bound", part.lower_bound)
        .field("working_cost", part.working_cost)
        .field("exact", part.exact);
  };
  out.begin_object();
  write(total_of(bound));
  write_kinds(out.key("protect"), protect);
  out.field("bridge_cost", bound.bridge_cost).key("destinations").begin_array(io::JsonWriter::Style::kLines);
  for (const Part& part : bound.destinations) {
    out.begin_object().field("node", network.name_of(part.node));
    write(part);
    out.end();
  }
  return out.end().end().finish();
}

std::string as_table(const Network& network, const NetworkBound& bound) {
  std::vector<std::vector<std::string>> rows{{"Destination", "Working", "Bound", "SCaP", "LP"}};
  const auto add = [&](std::string_view name, const Part& part) {
    const double spare = part.working_cost > 0 ? 100 * (part.lower_bound / part.working_cost - 1) : 0;
    rows.push_back({io::printable(name), rounded(part.working_cost), rounded(part.lower_bound),
                    fmt::format("{:.1f}%", spare), part.exact ? "solved" : "stopped"});
  };
  for (const Part& part : bound.destinations) add(network.name_of(part.node), part);
  if (bound.bridge_cost > 0) add("Bridges", {{}, bound.bridge_cost, bound.bridge_cost, 0, true});
  add("Total", total_of(bound));
  return table(rows);
}

}  // namespace

ExitCode run_bound(const Arguments& arguments, MpiSession& mpi) {
  SolveSession session(arguments.planning);
  const Network network = load_input(arguments);
  Options options = session.begin(/*show_progress=*/false);
  mpi.start_helpers(network, options);
  const NetworkBound bound =
      io::in_file(arguments.input, [&] { return bound_network(network, arguments.max_cut, options); });
  note_unprotected_risks(network, options.protect);
  if (arguments.json) {
    fmt::print("{}", as_json(network, bound, options.protect));
  } else {
    const std::string cuts = arguments.max_cut
                                 ? fmt::format("cuts of at most {} spans, both ways", *arguments.max_cut)
                                 : "all cuts";
    fmt::print("{}; {}\n\n{}\nThe bound is for plans that survive {}.\n", describe(network), cuts,
               as_table(network, bound), failures_text(network, options.protect));
  }
  return kDone;
}

}  // namespace hitless::cli
