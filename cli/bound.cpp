#include <string>
#include <vector>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/protection.h"
#include "cli/solve_session.h"
#include "io/files.h"
#include "io/text.h"

namespace hitless::cli {
namespace {

using Part = NetworkBound::Part;

std::string as_table(const Network& network, const NetworkBound& bound) {
  std::vector<std::vector<std::string>> rows{{"Destination", "Working", "Bound", "SCaP", "LP"}};
  const auto add = [&](std::string_view name, const Part& part) {
    const double spare = part.working_cost > 0 ? 100 * (part.lower_bound / part.working_cost - 1) : 0;
    rows.push_back({io::printable(name), rounded(part.working_cost), rounded(part.lower_bound),
                    fmt::format("{:.1f}%", spare), part.exact ? "solved" : "stopped"});
  };
  for (const Part& part : bound.destinations) add(network.name_of(part.node), part);
  if (bound.bridge_cost > 0) add("Bridges", {{}, bound.bridge_cost, bound.bridge_cost, 0, true});
  add("Total", report::total_of(bound));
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
  tell(review_of(bound, network, options).notes);
  if (arguments.json) {
    fmt::print("{}", to_json(bound, network, options.protect));
  } else {
    const std::string cuts = arguments.max_cut
                                 ? fmt::format("cuts of at most {} spans, both ways", *arguments.max_cut)
                                 : "all cuts";
    fmt::print("{}; {}\n\n{}\nThe bound is for plans that survive {}.\n", describe(network), cuts,
               as_table(network, bound), failures_text(network, options.protect));
  }
  session.warn_if_late();
  return kDone;
}

}  // namespace hitless::cli
