#include <array>
#include <chrono>
#include <cmath>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/interrupt.h"
#include "io/encoding.h"
#include "io/files.h"
#include "io/json_writer.h"
#include "io/mps.h"
#include "io/text.h"
#include "lp/branch_and_bound.h"

namespace hitless::cli {
namespace {

std::string_view name_of(lp::Status status) {
  constexpr std::array<std::string_view, 4> kNames{"optimal", "infeasible", "unbounded", "limit"};
  return kNames.at(index(status));
}

}  // namespace

ExitCode run_lp(const Arguments& arguments, MpiSession& /*mpi*/) {
  arguments.planning.validate();
  const Clock::time_point start = Clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  const io::MpsModel model = io::in_file(
      arguments.input, [&] { return io::read_mps(io::decode_text(io::read_file(arguments.input))); });
  for (const std::string& warning : model.warnings) tell("warning", warning);
  lp::MipOptions options;
  options.limits.interrupted = [&, stop = catch_interrupts()] {
    return stop.stop_requested() || seconds() >= arguments.planning.time_limit.value_or(lp::kInfinity);
  };
  const lp::MipResult result = lp::branch_and_bound(model.problem, options);
  const double sense = model.maximise ? -1 : 1;
  if (arguments.json) {
    io::JsonWriter out;
    out.begin_object().field("status", name_of(result.status)).field("objective", sense * result.objective);
    out.field("bound", sense * result.bound).field("nodes", result.nodes).field("seconds", seconds());
    fmt::print("{}", out.end().finish());
    return kDone;
  }
  fmt::print("{}, {}\nStatus     {}\n", counted(model.problem.row_count(), "row"),
             counted(model.problem.column_count(), "column"), name_of(result.status));
  if (result.values) fmt::print("Objective  {:.12g}\n", 0 + sense * result.objective);
  if (std::isfinite(result.bound)) fmt::print("Bound      {:.12g}\n", 0 + sense * result.bound);
  fmt::print("Took       {:.3f} s, {}\n", seconds(), counted(result.nodes, "node"));
  return kDone;
}

}  // namespace hitless::cli
