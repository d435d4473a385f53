#include "cli/commands.h"

#include <set>
#include <system_error>

#include <fmt/core.h>

#include "io/files.h"
#include "io/text.h"

namespace hitless::cli {

void check_outputs(const Arguments& arguments) {
  std::set<std::filesystem::path> seen;
  for (const auto& output : {arguments.output, arguments.export_mps, arguments.changes}) {
    if (!output) continue;
    io::in_file(*output, [&] {
      std::error_code missing;
      for (const auto& input : {arguments.input, arguments.load.demands.value_or(arguments.input)}) {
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

Network load_input(const Arguments& arguments) {
  check_outputs(arguments);
  std::vector<Note> notes;
  Network network = load_network(arguments.input, arguments.load, &notes);
  tell(notes);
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
  fmt::print("{}",
             arguments.json ? summary_json(result, seconds, change) : summary_text(result, seconds, change));
  if (arguments.output && !arguments.json)
    fmt::print("Wrote {}\n", io::printable(arguments.output->string()));
  return kDone;
}

}  // namespace hitless::cli
