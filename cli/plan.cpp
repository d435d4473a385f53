#include <utility>

#include "cli/commands.h"
#include "cli/search.h"
#include "engine/single_block.h"
#include "io/files.h"
#include "io/mps.h"
#include "model/legs.h"

namespace hitless::cli {

ExitCode run_plan(const Arguments& arguments, Crew& crew) {
  Search search(arguments.planning);
  if (arguments.export_mps && arguments.planning.approach != Approach::kSingleBlock)
    throw InputError("--export-mps needs --method single-block");
  Network network = load_input(arguments);
  warn_of_no_traffic(network);
  if (arguments.export_mps) {
    const lp::Problem model = io::in_file(arguments.input, [&] {
      if (arguments.planning.strict) refuse_bridges(network, split_at_bridges(network).bridges);
      return engine::single_block_model(network, arguments.planning.max_group);
    });
    write_output(*arguments.export_mps, io::write_mps(model));
  }
  Options options = search.begin(/*show_progress=*/true);
  if (options.scheme != Scheme::kPcycle) crew.enlist(network, options);
  const Result result =
      io::in_file(arguments.input, [&] { return plan_network(std::move(network), options); });
  return finish_plan(arguments, result, search.end());
}

}  // namespace hitless::cli
