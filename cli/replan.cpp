#include <algorithm>
#include <chrono>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/solve_session.h"
#include "cli/summary.h"
#include "io/files.h"
#include "io/text.h"
#include "live/inherited_limits.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

ChangeFigures figures_of(const Change& change, double old_cost) {
  ChangeFigures figures{old_cost};
  std::set<NodeId> touched;
  for (const Step& step : change.steps) {
    const Design& design = *(step.after ? step.after : step.before);
    touched.insert(design.destination);
    if (design.tree) touched.insert(design.group.sources.begin(), design.group.sources.end());
    (!step.before ? figures.opened : !step.after ? figures.closed : figures.altered) += step.copies;
  }
  figures.destinations = static_cast<int>(touched.size());
  return figures;
}

// Whether every destination is within the gap. A re-plan's own ending cannot say, since it covers only the
// destinations that changed.
bool is_solved(const Plan& plan, double gap) {
  constexpr double kProofTolerance = 1e-9;
  if (plan.limits.couples() && !plan.shared)
    return std::ranges::all_of(plan.destinations, &DestinationPlan::lp_proven) &&
           plan.cost <= plan.lower_bound * (1 + gap + kProofTolerance);
  if (plan.shared)
    return plan.shared->lp_proven && plan.cost <= plan.lower_bound * (1 + gap + kProofTolerance);
  return std::ranges::all_of(plan.destinations, [&](const DestinationPlan& part) {
    return part.lp_proven && part.cost <= part.lower_bound * (1 + gap + kProofTolerance);
  });
}

}  // namespace

ExitCode run_replan(const Arguments& arguments, MpiSession& /*mpi*/) {
  SolveSession session(arguments.planning);
  check_outputs(arguments);
  const Plan old = load_plan(arguments.input);
  std::vector<Note> notes;
  const Network network = with_demands(old.network, arguments.load, &notes);
  tell(notes);
  warn_of_no_traffic(network);
  Options options = session.begin(/*show_progress=*/true);

  // Cycles and backups are shared between destinations, so there is no part to leave alone.
  if (layout_of(old) == Layout::kCycles || layout_of(old) == Layout::kBackups) {
    if (arguments.keep || arguments.changes)
      throw InputError(
          fmt::format("--keep and --changes are not for {} plans, whose spare capacity is sized for all the "
                      "traffic at once",
                      old.cycles ? "p-cycle" : "sbpp"));
    options.protect = options.protect | old.protect;
    options.scheme = old.scheme;
    options = live::with_limits_of(old, std::move(options));
    const Result result = io::in_file(arguments.input, [&] { return plan_network(network, options); });
    return finish_plan(arguments, result, session.end());
  }
  if (options.time_limit) options.deadline = after(*options.time_limit);
  Planner planner = io::in_file(arguments.input, [&] { return Planner(old, options); });
  const Change change = io::in_file(arguments.load.demands.value_or(arguments.input), [&] {
    return planner.replan(network.demands,
                          {arguments.keep, options.deadline, options.stop, options.progress});
  });
  Result result = with_baselines(planner.plan(), options.threads);
  result.plan.network.unit = network.unit;
  result.ending = change.ending == Ending::kSolved && !is_solved(result.plan, options.gap)
                      ? Ending::kBudgetSpent
                      : change.ending;
  const double seconds = session.end();
  if (arguments.changes) write_output(*arguments.changes, to_json(change, network));
  return finish_plan(arguments, result, seconds, figures_of(change, old.cost));
}

}  // namespace hitless::cli
