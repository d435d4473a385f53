#include "cli/commands.h"

#include <set>
#include <system_error>

#include <fmt/core.h>

#include "cli/protection.h"
#include "io/files.h"
#include "io/text.h"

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
  tell(report::warning_of_no_risks(network, arguments.planning.protect));
  return network;
}

void warn_of_no_traffic(const Network& network) {
  if (network.total_units() == 0)
    tell("warning", "there is no traffic to plan; --demands or --gravity supplies some");
}

ExitCode finish_plan(const Arguments& arguments, const Result& result, double seconds,
                     const Revision* revision) {
  if (arguments.output) save_plan(result.plan, *arguments.output);
  const Review review = review_of(result, arguments.planning, seconds);
  tell(review.notes);
  if (arguments.json) {
    fmt::print("{}",
               revision != nullptr ? to_json(*revision, review, seconds) : to_json(result, review, seconds));
  } else {
    fmt::print("{}", summary_text(result, Weaknesses(result.plan, review), seconds,
                                  revision != nullptr ? report::change_figures(*revision) : std::nullopt));
  }
  if (arguments.output && !arguments.json)
    fmt::print("Wrote {}\n", io::printable(arguments.output->string()));
  return kDone;
}

}  // namespace hitless::cli
