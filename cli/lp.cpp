#include <cmath>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/solve_session.h"
#include "io/files.h"

namespace hitless::cli {

ExitCode run_lp(const Arguments& arguments, MpiSession& /*mpi*/) {
  SolveSession session(arguments.planning);
  std::vector<Note> notes;
  const MpsSolution result = io::in_file(arguments.input, [&] {
    const std::string bytes = io::read_file(arguments.input);
    const Options options = session.begin(/*show_progress=*/false);
    return solve_mps(bytes, {options.time_limit, options.stop}, &notes);
  });
  tell(notes);
  session.warn_if_late();
  if (arguments.json) {
    fmt::print("{}", to_json(result));
    return kDone;
  }
  fmt::print("{}, {}\nStatus     {}\n", counted(result.rows, "row"),
             counted(std::ssize(result.columns), "column"), name_of(result.status));
  if (result.values) fmt::print("Objective  {:.12g}\n", 0 + result.objective);
  if (std::isfinite(result.bound)) fmt::print("Bound      {:.12g}\n", 0 + result.bound);
  fmt::print("Took       {:.3f} s, {}\n", result.seconds, counted(result.nodes, "node"));
  return kDone;
}

}  // namespace hitless::cli
