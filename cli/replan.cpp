#include "cli/commands.h"
#include "cli/limits.h"
#include "cli/solve_session.h"

namespace hitless::cli {

ExitCode run_replan(const Arguments& arguments, MpiSession& /*mpi*/) {
  SolveSession session(arguments.planning);
  check_outputs(arguments);
  const Plan old = load_plan(arguments.input);
  std::vector<Note> notes;
  const Network network = with_demands(old.network, arguments.load, &notes);
  tell(notes);
  warn_of_no_traffic(network);
  const Options options = session.begin(/*show_progress=*/true);
  const Revision revision = explaining_refusal(arguments.json, network, [&] {
    return revise_plan(old, network, options,
                       {arguments.keep, arguments.changes.has_value(), arguments.input,
                        arguments.load.demands.value_or(arguments.input)});
  });
  const double seconds = session.end();
  if (arguments.changes && revision.change)
    write_output(*arguments.changes, to_json(*revision.change, network));
  const ExitCode code = finish_plan(arguments, revision.result, seconds, &revision);
  session.warn_if_late();
  return code;
}

}  // namespace hitless::cli
