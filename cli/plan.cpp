#include <utility>

#include "cli/commands.h"
#include "cli/limits.h"
#include "cli/solve_session.h"
#include "io/files.h"
#include "model/schemes.h"

namespace hitless::cli {

ExitCode run_plan(const Arguments& arguments, MpiSession& mpi) {
  SolveSession session(arguments.planning);
  if (arguments.export_mps && arguments.planning.approach != Approach::kSingleBlock)
    throw InputError("--export-mps needs --method single-block");
  Network network = load_input(arguments);
  warn_of_no_traffic(network);
  if (arguments.export_mps) {
    write_output(*arguments.export_mps,
                 io::in_file(arguments.input, [&] { return single_block_mps(network, arguments.planning); }));
  }
  Options options = session.begin(/*show_progress=*/true);
  if (info_of(options.scheme).layout == Layout::kGroups) mpi.start_helpers(network, options);
  const Network names = options.limits.any() ? network : Network();
  const Result result = explaining_refusal(arguments.json, names, [&] {
    return io::in_file(arguments.input, [&] { return plan_network(std::move(network), options); });
  });
  const ExitCode code = finish_plan(arguments, result, session.end());
  session.warn_if_late();
  return code;
}

}  // namespace hitless::cli
