#include <charconv>
#include <cmath>
#include <cstdio>
#include <exception>
#include <limits>
#include <map>
#include <new>
#include <string>
#include <system_error>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/commands.h"
#include "io/formats.h"
#include "io/text.h"
#include "model/errors.h"

namespace hitless::cli {
namespace {

// An option whose text becomes a value by our own rules. `parse` returns nothing if the text is not
// `expected`.
template <class Target, class Parse>
CLI::Option* add_parsed(CLI::App& command, const std::string& name, Target& target,
                        const std::string& expected, const Parse& parse, const std::string& help) {
  const auto store = [=, &target](const std::string& text) {
    const auto value = parse(text);
    if (!value)
      throw CLI::ValidationError(name, fmt::format("expected {}, but found {}", expected, io::quote(text)));
    target = *value;
  };
  return command.add_option_function<std::string>(name, store, help);
}

template <class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  return add_parsed(command, name, target, "a number", io::parse_number, help);
}

// Always decimal, and "3e6" will do.
template <class Whole, class Target>
CLI::Option* add_whole(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  const auto parse = [](const std::string& text) -> std::optional<Whole> {
    Whole exact = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
    if (error == std::errc() && end == text.data() + text.size()) return exact;
    const double value = io::parse_number(text).value_or(-1);
    const bool fits = value >= 0 && value < static_cast<double>(std::numeric_limits<Whole>::max());
    return fits && value == std::floor(value) ? std::optional(static_cast<Whole>(value)) : std::nullopt;
  };
  return add_parsed(command, name, target, "a whole number in range", parse, help);
}

template <class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Target>>& choices, const std::string& help) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  const auto parse = [choices](const std::string& text) -> std::optional<Target> {
    for (const auto& [word, value] : choices) {
      if (word == io::lowercase(text)) return std::make_optional<Target>(value);
    }
    return std::nullopt;
  };
  return add_parsed(command, name, target, names, parse, help)->type_name(names);
}

std::optional<std::size_t> parse_size(const std::string& text) {
  const std::size_t letters = std::min(text.size(), text.find_last_of("0123456789.") + 1);
  const std::optional<double> number = io::parse_number(text.substr(0, letters));
  const std::string unit = io::lowercase(io::trim(std::string_view(text).substr(letters)));
  double bytes = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    if (number && *number >= 0 && (unit == prefix || unit == prefix + "b" || unit == prefix + "ib")) {
      return static_cast<std::size_t>(std::min(*number * bytes, 1e18));
    }
    bytes *= 1024;
  }
  return std::nullopt;
}

void add_network_options(CLI::App& command, Arguments& arguments) {
  io::LoadOptions& load = arguments.load;
  command.add_option("NETWORK", arguments.input, "The network file")->required()->type_name("");
  std::vector<std::pair<std::string, std::string>> formats{{"auto", "auto"}};
  for (const std::string& name : io::format_names()) formats.emplace_back(name, name);
  const std::string names = fmt::to_string(fmt::join(io::format_names(), ", "));
  const auto as_given = [](const std::string& text) { return std::optional(text); };
  const std::vector<CLI::Option*> options{
      add_parsed(command, "--demands", load.demands, "", as_given, "Take the demands from this file")
          ->type_name("FILE"),
      add_whole<Units>(command, "--gravity", load.gravity, "Generate this much gravity traffic")
          ->type_name("UNITS"),
      add_whole<std::uint64_t>(command, "--seed", load.seed,
                               "For gravity weights where there is no population (1)")
          ->type_name("N"),
      add_number(command, "--unit", load.unit, "Divide traffic by this, and round up")->type_name("X"),
      command.add_flag("--bidirectional", load.bidirectional, "Add each demand's reverse"),
      add_parsed(command, "--destinations", load.destinations, "", as_given,
                 "Keep only the demands to these nodes")
          ->type_name("A,B"),
      command.add_option("--length", load.spans.length, "Where span lengths come from (auto)")
          ->type_name("auto|hops|ATTRIBUTE"),
      add_choice(command, "--links", load.spans.directed,
                 {{"auto", std::nullopt}, {"directed", true}, {"undirected", false}},
                 "Whether a link and its reverse are one span, or two (auto)"),
      add_choice(command, "--format", load.reading.format, formats, "One of " + names + " (auto)")
          ->type_name("NAME"),
      add_choice(command, "--demands-format", load.demands_format, formats, "The same, for --demands (auto)")
          ->type_name("NAME"),
      command
          .add_option("--encoding", load.reading.encoding,
                      "Such as CP1251, if it is not Unicode or Windows-1252")
          ->type_name("NAME"),
      add_choice(command, "--decimal", load.reading.decimal,
                 {{"auto", std::nullopt}, {"point", '.'}, {"comma", ','}}, "A table's decimal mark (auto)"),
      add_choice(command, "--header", load.reading.header,
                 {{"auto", std::nullopt}, {"yes", true}, {"no", false}},
                 "Whether a list's first row names its columns (auto)")};
  for (CLI::Option* option : options) option->group("Network");
}

void add_threads(CLI::App& command, Arguments& arguments) {
  add_whole<int>(command, "--threads", arguments.planning.threads,
                 "The result is the same with any number (all cores)")
      ->type_name("N");
}

void add_time_limit(CLI::App& command, Arguments& arguments) {
  add_number(command, "--time-limit", arguments.planning.time_limit,
             "Stop after this long, with the best so far")
      ->type_name("SECONDS");
}

std::optional<std::string> file_name(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

void add_output(CLI::App& command, Arguments& arguments, const std::string& help) {
  add_parsed(command, "-o,--output", arguments.output, "a file name", &file_name, help)->type_name("FILE");
}

void add_scheme_options(CLI::App& command, Arguments& arguments) {
  using engine::Approach;
  add_choice(command, "--scheme", arguments.planning.scheme,
             {{"sdc", Scheme::kSdc},
              {"nsdc", Scheme::kNsdc},
              {"cdc", Scheme::kCdc},
              {"aps", Scheme::kAps},
              {"pcycle", Scheme::kPcycle}},
             "Systematic, nonsystematic or coherent coding, 1+1, or p-cycles (sdc)");
  add_choice(command, "--method", arguments.planning.approach,
             {{"cg", Approach::kColumnGeneration},
              {"two-step", Approach::kTwoStep},
              {"single-block", Approach::kSingleBlock}},
             "Column generation, or an older method to compare it with (cg)");
  add_parsed(command, "--export-mps", arguments.export_mps, "a file name", &file_name,
             "Also write the single-block MIP here")
      ->type_name("FILE");
}

void add_planning_options(CLI::App& command, engine::Options& options) {
  using pricing::Method;
  add_whole<int>(command, "--max-group", options.max_group, "Cap the signals in a group")->type_name("N");
  command.add_flag("--strict", options.strict, "Refuse traffic that crosses a bridge");
  add_number(command, "--gap", options.gap, "Stop the integer step this close to the bound (1e-4)")
      ->type_name("RELATIVE");
  command.add_flag("--exact", options.exact, "Lift the default budget of work");
  add_parsed(command, "--memory-limit", options.memory_limit, "a size such as 500M or 2G", parse_size,
             "What the search may hold (2G)")
      ->type_name("SIZE");
  add_choice(command, "--pricing", options.pricing,
             {{"auto", Method::kAuto}, {"search", Method::kSearch}, {"diagram", Method::kDiagram}},
             "The exact pricing method to prefer (auto)");
}

int run(int argc, char** argv) {
  CLI::App app("Plans diversity coding for backbone networks.", "hitless");
  app.set_version_flag("--version", "hitless " HITLESS_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  Arguments arguments;
  app.add_flag("--json", arguments.json, "Print one JSON object");
  std::map<const CLI::App*, ExitCode (*)(const Arguments&)> actions;
  const auto add_command = [&](const char* name, ExitCode (*action)(const Arguments&),
                               const char* help) -> CLI::App& {
    CLI::App* command = app.add_subcommand(name, help);
    command->add_flag("--json", arguments.json, "Print one JSON object");
    actions[command] = action;
    return *command;
  };

  CLI::App& plan = add_command("plan", run_plan, "Design the protection, and print a summary");
  add_output(plan, arguments, "Write the plan here");
  add_scheme_options(plan, arguments);
  add_planning_options(plan, arguments.planning);
  add_time_limit(plan, arguments);
  add_threads(plan, arguments);
  add_network_options(plan, arguments);
  CLI::App& verify = add_command("verify", run_verify, "Recheck a plan against every single span failure");
  verify.add_option("PLAN", arguments.input, "The plan file")->required()->type_name("");
  CLI::App& bound =
      add_command("bound", run_bound, "The least cost that any code for one destination can have");
  add_whole<int>(bound, "--max-cut", arguments.max_cut,
                 "The paper's weaker form, over cuts of at most this many spans")
      ->type_name("K");
  add_time_limit(bound, arguments);
  add_threads(bound, arguments);
  add_network_options(bound, arguments);
  CLI::App& compare =
      add_command("compare", run_compare, "Set 1+1, p-cycles, the three codes and the bound side by side");
  compare.add_flag("--csv", arguments.csv, "Print CSV");
  add_choice(compare, "--by", arguments.breakdown,
             {{"destination", engine::Breakdown::kDestination}, {"degree", engine::Breakdown::kDegree}},
             "Break the figures down");
  add_planning_options(compare, arguments.planning);
  add_time_limit(compare, arguments);
  add_threads(compare, arguments);
  add_network_options(compare, arguments);
  CLI::App& convert = add_command("convert", run_convert, "Write a network in the project's JSON");
  add_output(convert, arguments, "Write it here, not to standard output");
  add_network_options(convert, arguments);
  CLI::App& lp = add_command("lp", run_lp, "Solve an LP or MIP with the project's own solver");
  lp.add_option("MODEL", arguments.input, "The MPS file")->required()->type_name("");
  add_time_limit(lp, arguments);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    throw InputError(fmt::format("{} (see --help)", error.what()));
  }
  if (app.get_subcommands().empty()) {
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
  }
  try {
    const ExitCode code = actions.at(app.get_subcommands().front())(arguments);
    if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
    return code;
  } catch (const UnprotectableError& error) {
    tell("error", fmt::format("{}: {}", arguments.input.string(), error.what()));
    return kUnprotectable;
  }
}

}  // namespace
}  // namespace hitless::cli

int main(int argc, char** argv) {
  using namespace hitless::cli;
  try {
    return run(argc, argv);
  } catch (const hitless::InputError& error) {
    tell("error", error.what());
    return kBadInput;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory; try a lower --memory-limit\n", stderr);
  } catch (const std::exception& error) {
    tell("internal error", error.what());
  }
  return kInternalError;
}
