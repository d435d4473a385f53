#include "cli/commands.h"

#include <set>
#include <system_error>

#include <fmt/core.h>

#include "cli/limits.h"
#include "cli/protection.h"
#include "engine/baselines.h"
#include "io/files.h"
#include "io/text.h"
#include "model/schemes.h"

namespace hitless::cli {

void check_outputs(const Arguments& arguments) {
  std::vector<std::filesystem::path> inputs = arguments.plans;
  inputs.insert(inputs.end(), {arguments.input, arguments.load.demands.value_or(arguments.input),
                               arguments.load.risks.value_or(arguments.input),
                               arguments.load.nodes.value_or(arguments.input)});
  std::set<std::filesystem::path> seen;
  for (const auto& output : {arguments.output, arguments.export_mps, arguments.changes}) {
    if (!output) continue;
    io::in_file(*output, [&] {
      std::error_code missing;
      for (const auto& input : inputs) {
        if (std::filesystem::equivalent(input, *output, missing))
          throw InputError("the output would replace an input");
      }
      io::check_writable(*output);
      if (!seen.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(*output), missing))
               .second &&
          !missing)
        throw InputError("two outputs have this name");
    });
  }
}

void write_output(const std::filesystem::path& path, std::string_view text) {
  io::in_file(path, [&] { io::write_file(path, text); });
}

ExitCode write_and_announce(const Arguments& arguments, std::string_view text) {
  const std::string name = arguments.output.value().string();
  write_output(name, text);
  fmt::print(
      "{}",
      arguments.json
          ? io::JsonWriter().begin_object().field("wrote", name).field("bytes", text.size()).end().finish()
          : fmt::format("Wrote {}\n", io::printable(name)));
  return kDone;
}

void print_faults(const std::vector<std::string>& faults) {
  if (!faults.empty()) fmt::print("INVALID: {}\n", counted(std::ssize(faults), "fault"));
  for (const std::string& fault : faults) fmt::print("  {}\n", io::printable(fault));
}

Network load_input(const Arguments& arguments) {
  check_outputs(arguments);
  std::vector<Note> notes;
  Network network = load_network(arguments.input, arguments.load, &notes);
  tell(notes);
  warn_of_no_risks(network, arguments.planning.protect);
  return network;
}

void warn_of_no_traffic(const Network& network) {
  if (network.total_units() == 0)
    tell("warning", "there is no traffic to plan; --demands or --gravity supplies some");
}

void warn_of_bridges(const Network& network, const std::vector<BridgeLoad>& loads) {
  if (loads.empty()) return;
  std::set<SpanId> spans;
  for (const BridgeLoad& load : loads) spans.insert(load.span);
  const Span& first = network.spans[*spans.begin()];
  tell("warning",
       fmt::format("traffic crosses {} unprotected, the first from {} to {}; --strict refuses this",
                   counted(std::ssize(spans), "bridge"), io::quote(network.name_of(first.a)),
                   io::quote(network.name_of(first.b))));
}

ExitCode finish_plan(const Arguments& arguments, const Result& result, double seconds,
                     const std::optional<ChangeFigures>& change) {
  warn_of_bridges(result.plan.network, result.plan.bridges);
  if (arguments.output) save_plan(result.plan, *arguments.output);
  const Weaknesses weaknesses(result.plan, result.plan.protect);
  weaknesses.warn_of_exposure();
  weaknesses.warn_of_risks();
  warn_of_broken_limits(result.plan);
  std::optional<UnevenTraffic> uneven;
  if (layout_of(result.plan) == Layout::kTrees) {
    uneven = uneven_traffic(result.plan.network, result.total.pair_cost,
                            engine::pair_options(result.plan, arguments.planning.threads),
                            arguments.planning.time_limit, seconds);
    uneven->warn();
  }
  fmt::print("{}", arguments.json ? summary_json(result, weaknesses, seconds, change, uneven)
                                  : summary_text(result, weaknesses, seconds, change));
  if (arguments.output && !arguments.json)
    fmt::print("Wrote {}\n", io::printable(arguments.output->string()));
  return kDone;
}

}  // namespace hitless::cli
