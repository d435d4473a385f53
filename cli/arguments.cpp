#include "cli/arguments.h"

#include <cstdio>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/option_types.h"
#include "hitless/errors.h"
#include "io/formats.h"
#include "model/failures.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

std::vector<std::pair<std::string, std::string>> formats() {
  std::vector<std::pair<std::string, std::string>> choices{{"auto", "auto"}};
  for (const std::string& name : io::format_names()) choices.emplace_back(name, name);
  return choices;
}

void add_traffic_options(CLI::App& command, LoadOptions& load) {
  const auto as_given = [](const std::string& text) { return std::optional(text); };
  const std::string names = fmt::to_string(fmt::join(io::format_names(), ", "));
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
      add_choice(command, "--demands-format", load.demands_format, formats(), "One of " + names + " (auto)")
          ->type_name("NAME"),
      command.add_option("--encoding", load.encoding, "Such as CP1251, if it is not Unicode or Windows-1252")
          ->type_name("NAME"),
      add_choice(command, "--decimal", load.decimal, {{"auto", std::nullopt}, {"point", '.'}, {"comma", ','}},
                 "A table's decimal mark (auto)"),
      add_choice(command, "--header", load.header, {{"auto", std::nullopt}, {"yes", true}, {"no", false}},
                 "Whether a list's first row names its columns (auto)"),
      command
          .add_option("--demands-ends", load.demands_ends,
                      "The demands' source and destination columns, by header or number")
          ->type_name("COLUMN,COLUMN"),
      command
          .add_option("--traffic", load.traffic,
                      "The demands' column of traffic, or none for one unit a row (auto)")
          ->type_name("auto|none|COLUMN"),
      add_whole<int>(command, "--demands-row", load.demands_row,
                     "The row to take, where each is a whole traffic matrix")
          ->type_name("N")};
  for (CLI::Option* option : options) option->group("Input");
}

std::optional<std::string> file_name(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

void add_network_options(CLI::App& command, Arguments& arguments) {
  LoadOptions& load = arguments.load;
  command.add_option("NETWORK", arguments.input, "The network file")->required()->type_name("");
  add_traffic_options(command, load);
  const std::vector<CLI::Option*> options{
      add_choice(command, "--format", load.format, formats(),
                 "The network's format, named as for the demands (auto)")
          ->type_name("NAME"),
      add_parsed(command, "--nodes", load.nodes, "a file name", &file_name,
                 "Take coordinates and populations from this table of sites")
          ->type_name("FILE"),
      command.add_option("--length", load.length, "Where span lengths come from (auto)")
          ->type_name("auto|hops|ATTRIBUTE"),
      command.add_option("--ends", load.ends, "The two columns that hold a link's ends, by header or number")
          ->type_name("COLUMN,COLUMN"),
      add_number(command, "--no-span", load.no_span, "A length in a table that means there is no span")
          ->type_name("X"),
      add_choice(command, "--links", load.directed,
                 {{"auto", std::nullopt}, {"directed", true}, {"undirected", false}},
                 "Whether a link and its reverse are one span, or two (auto)")};
  for (CLI::Option* option : options) option->group("Input");
}

void add_plan_input(CLI::App& command, Arguments& arguments) {
  command.add_option("PLAN", arguments.input, "The plan file")->required()->type_name("");
}

void add_threads(CLI::App& command, Arguments& arguments) {
  add_whole<int>(command, "--threads", arguments.planning.threads,
                 "The result is the same with any number (all cores)")
      ->type_name("N");
}

void add_time_limit(CLI::App& command, Arguments& arguments) {
  add_number(command, "--time-limit", arguments.planning.time_limit,
             "Stop within this time, with the best so far")
      ->type_name("SECONDS");
}

CLI::Option* add_output(CLI::App& command, Arguments& arguments, const std::string& help) {
  return add_parsed(command, "-o,--output", arguments.output, "a file name", &file_name, help)
      ->type_name("FILE");
}

void add_scheme_options(CLI::App& command, Arguments& arguments) {
  std::vector<std::pair<std::string, Scheme>> schemes;
  std::vector<std::string_view> titles;
  for (const SchemeInfo& row : all_schemes()) {
    schemes.emplace_back(row.name, row.scheme);
    titles.push_back(row.title);
  }
  add_choice(command, "--scheme", arguments.planning.scheme, schemes,
             fmt::format("In that order: {} ({})", fmt::join(titles, ", "), name_of(Options().scheme)));
  add_choice(command, "--method", arguments.planning.approach,
             {{"cg", Approach::kColumnGeneration},
              {"two-step", Approach::kTwoStep},
              {"single-block", Approach::kSingleBlock}},
             "Column generation, or an older method to compare it with (cg)");
  add_parsed(command, "--export-mps", arguments.export_mps, "a file name", &file_name,
             "With --method single-block, also write its MIP here")
      ->type_name("FILE");
}

void add_compared_schemes(CLI::App& command, Options& options) {
  std::vector<std::string_view> names;
  for (const SchemeInfo& row : all_schemes()) names.push_back(row.name);
  const auto parse = [](const std::string& text) -> std::optional<std::vector<Scheme>> {
    std::vector<Scheme> schemes;
    for (const std::string& word : CLI::detail::split(text, ',')) {
      const std::optional<Scheme> scheme = scheme_named(io::lowercase(io::trim(word)));
      if (!scheme) return std::nullopt;
      schemes.push_back(*scheme);
    }
    return schemes;
  };
  const std::string some = fmt::format("some of {}", fmt::join(names, ", "));
  add_parsed(command, "--schemes", options.schemes, some + ", with commas between", parse,
             fmt::format("Beside 1+1, only {} (all, and the bound)", some))
      ->type_name("A,B");
}

void add_max_group(CLI::App& command, Options& options) {
  add_whole<int>(command, "--max-group", options.max_group, "Cap the signals in a group")->type_name("N");
}

void add_failure_options(CLI::App& command, Arguments& arguments) {
  Protection& protect = arguments.planning.protect;
  const auto kinds = [&protect](const std::string& text) -> std::optional<Protection> {
    Protection all = protect;
    for (const std::string& word : CLI::detail::split(text, ',')) {
      const std::optional<Protection> kind = protection_named(io::lowercase(io::trim(word)));
      if (!kind) return std::nullopt;
      all = all | *kind;
    }
    return all;
  };
  add_parsed(command, "--protect", protect, "some of risks, nodes and pairs, with commas between", kinds,
             "Besides each span: each risk, each node, or any two spans")
      ->type_name("risks,nodes,pairs");
  const auto implies_risks = [&protect](const std::string& text) {
    protect.risks = true;
    return file_name(text);
  };
  add_parsed(command, "--risks", arguments.load.risks, "a file name", implies_risks,
             "Add risks from a table of risk and link, and protect against them")
      ->type_name("FILE");
}

// Its value is "file", or a number from 0 up. `take` gets the number, if it is one.
template <class Take>
CLI::Option* add_file_or_number(CLI::App& command, const std::string& name, const Take& take,
                                const std::string& help) {
  const auto store = [=](const std::string& text) {
    const std::optional<double> number = io::parse_number(text);
    if (number.value_or(-1) < 0 && io::lowercase(text) != "file")
      throw CLI::ValidationError(name, "expected file or a number from 0 up, but found " + io::quote(text));
    take(number);
  };
  return command.add_option_function<std::string>(name, store, help);
}

CLI::Option* add_cost(CLI::App& command, Arguments& arguments, const std::string& help) {
  const auto implies_prices = [&arguments](const std::string& text) {
    arguments.planning.prices = true;
    return file_name(text);
  };
  return add_parsed(command, "--cost", arguments.load.cost, "an attribute's name, or hops", implies_prices,
                    help)
      ->type_name("ATTRIBUTE");
}

void add_limit_options(CLI::App& command, Arguments& arguments) {
  Limits& limits = arguments.planning.limits;
  const auto take_capacity = [&arguments](std::optional<double> capacity) {
    arguments.planning.limits.capacity = true;
    arguments.load.capacity = capacity;
  };
  const auto take_delay = [&limits](std::optional<double> ms) {
    limits.max_delay_ms = ms;
    limits.demand_delays = !ms;
  };
  const std::vector<CLI::Option*> options{
      add_file_or_number(command, "--capacity", take_capacity,
                         "No link carries more than its span's capacity, or than N, before --unit")
          ->type_name("file|N"),
      command.add_flag("--duplex", limits.duplex, "Pay for both directions of a span, at the larger load"),
      add_whole<Units>(command, "--module", limits.module,
                       "Pay for capacity in whole modules of this many units")
          ->type_name("N"),
      add_cost(command, arguments,
               "A unit on a span costs this, or 1 with hops; length then only gives delay"),
      add_file_or_number(command, "--max-delay", take_delay,
                         "No signal takes longer than its demand's limit, or than MS")
          ->type_name("file|MS")};
  for (CLI::Option* option : options) option->group("Prices and limits");
}

// For a command that has no other use for the speed of light.
void add_limits_and_speed(CLI::App& command, Arguments& arguments) {
  add_limit_options(command, arguments);
  add_number(command, "--us-per-km", arguments.assumptions.us_per_km,
             fmt::format("Propagation delay, for --max-delay ({:g})", arguments.assumptions.us_per_km))
      ->type_name("X")
      ->group("Prices and limits")
      ->needs("--max-delay");
}

void add_planning_options(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.planning;
  command.add_flag("--strict", options.strict,
                   "Refuse traffic that a bridge, or a protected failure, cuts off");
  add_number(command, "--gap", options.gap, "Stop the integer step this close to the bound (1e-4)")
      ->type_name("RELATIVE");
  command.add_flag("--exact", options.exact,
                   "Lift the default budget of work, and go on until any time limit");
  add_parsed(command, "--memory-limit", options.memory_limit, "a size such as 500M or 2G", parse_size,
             "What the search may hold (2G)")
      ->type_name("SIZE");
  add_choice(command, "--pricing", options.pricing,
             {{"auto", PricingMethod::kAuto},
              {"search", PricingMethod::kSearch},
              {"diagram", PricingMethod::kDiagram}},
             "The exact pricing method to prefer (auto)");
  add_time_limit(command, arguments);
  add_threads(command, arguments);
}

CLI::App& add_command(CLI::App& app, Arguments& arguments, const char* name, const char* help,
                      decltype(Arguments::command) run,
                      decltype(Arguments::helper_command) helper_command = nullptr) {
  CLI::App* command = app.add_subcommand(name, help);
  command->add_flag("--json", arguments.json, "Print one JSON object");
  command->callback([=, &arguments] {
    std::tie(arguments.command, arguments.helper_command) = std::pair(run, helper_command);
  });
  return *command;
}

void add_planning_commands(CLI::App& app, Arguments& arguments) {
  CLI::App& plan = add_command(app, arguments, "plan", "Design the protection, and print a summary", run_plan,
                               [](const Arguments&, const Network& network, const Options& options) {
                                 (void)plan_network(network, options);
                               });
  add_output(plan, arguments, "Write the plan here");
  add_scheme_options(plan, arguments);
  add_max_group(plan, arguments.planning);
  add_failure_options(plan, arguments);
  add_planning_options(plan, arguments);
  add_limits_and_speed(plan, arguments);
  add_network_options(plan, arguments);

  CLI::App& replan = add_command(app, arguments, "replan",
                                 "Serve new --demands or --gravity from an existing plan", run_replan);
  add_plan_input(replan, arguments);
  add_output(replan, arguments, "Write the new plan here");
  replan.add_flag("--keep", arguments.keep, "Leave running traffic where it is");
  add_parsed(replan, "--changes", arguments.changes, "a file name", &file_name,
             "Write what must be configured here")
      ->type_name("FILE");
  add_planning_options(replan, arguments);
  add_traffic_options(replan, arguments.load);

  CLI::App& bound =
      add_command(app, arguments, "bound", "The least cost that any code for one destination can have",
                  run_bound, [](const Arguments& all, const Network& network, const Options& options) {
                    (void)bound_network(network, all.max_cut, options);
                  });
  add_whole<int>(bound, "--max-cut", arguments.max_cut,
                 "The paper's weaker form, over cuts of at most this many spans")
      ->type_name("K");
  add_failure_options(bound, arguments);
  add_time_limit(bound, arguments);
  add_threads(bound, arguments);
  add_limits_and_speed(bound, arguments);
  add_network_options(bound, arguments);

  CLI::App& compare =
      add_command(app, arguments, "compare", "Set each scheme's cost, outage and delay beside 1+1's",
                  run_compare, [](const Arguments& all, const Network& network, const Options& options) {
                    (void)compare_schemes(network, all.breakdown, options);
                  });
  add_compared_schemes(compare, arguments.planning);
  add_output(compare, arguments, "Also write a chart of the schemes here, as HTML");
  compare.add_flag("--csv", arguments.csv, "Print CSV");
  add_choice(compare, "--by", arguments.breakdown,
             {{"destination", Breakdown::kDestination}, {"degree", Breakdown::kDegree}},
             "Break the figures down");
  add_max_group(compare, arguments.planning);
  add_failure_options(compare, arguments);
  add_planning_options(compare, arguments);
  add_limits_and_speed(compare, arguments);
  add_network_options(compare, arguments);
}

// With `all` false, it adds only the assumptions that affect the timing of simulated frames.
void add_assumptions(CLI::App& command, Assumptions& assumed, bool all) {
  const auto add = [&](const char* name, double& value, const char* help) {
    add_number(command, name, value, fmt::format("{} ({:g})", help, value))
        ->type_name("X")
        ->group("Assumptions");
  };
  add("--us-per-km", assumed.us_per_km, "Propagation delay");
  add("--join-us", assumed.join_us, "To add up frames");
  if (!all) return;
  add("--detect-ms", assumed.detect_ms, "To notice a cut");
  add("--switch-ms", assumed.switch_ms, "To move traffic to another path");
  add("--relay-ms", assumed.relay_ms, "For a node to pass on a message");
  add("--cut-rate", assumed.cut_rate, "Cuts a year on 1,000 km");
  add("--risk-rate", assumed.risk_rate, "Failures a year of each risk");
  add("--repair-hours", assumed.repair_hours, "To mend a cut or a risk");
  add("--unit-gbps", assumed.unit_gbps, "The rate of one unit, for buffers");
}

void add_plan_commands(CLI::App& app, Arguments& arguments) {
  CLI::App& verify =
      add_command(app, arguments, "verify",
                  "Recheck a plan against every failure that it claims, and analyse it", run_verify);
  add_plan_input(verify, arguments);
  add_failure_options(verify, arguments);
  add_choice(verify, "--by", arguments.detail,
             {{"demand", Detail::kDemand},
              {"node", Detail::kNode},
              {"bridge", Detail::kBridge},
              {"failure", Detail::kFailure},
              {"exposed", Detail::kExposed},
              {"risk", Detail::kRisk}},
             "Add a table of the analysis");
  add_limit_options(verify, arguments);
  add_assumptions(verify, arguments.assumptions, /*all=*/true);

  CLI::App& simulate =
      add_command(app, arguments, "simulate",
                  "Send real bytes through a plan while spans, risks or nodes fail", run_simulate);
  add_plan_input(simulate, arguments);
  simulate
      .add_option("--fail", arguments.failures,
                  "Fail these at once: a span by number or as A-B, link:A-B for one direction, risk:NAME or "
                  "node:NAME. Repeat it for more trials")
      ->type_name("WHAT,...")
      ->allow_extra_args(false);
  simulate.add_flag("--explain", arguments.explain, "List the sums that recover each signal");
  add_whole<int>(simulate, "--frames", arguments.simulation.frames, "Of each signal, in each trial (24)")
      ->type_name("N");
  add_whole<std::size_t>(simulate, "--payload", arguments.simulation.payload, "In each frame (64)")
      ->type_name("BYTES");
  add_whole<std::uint64_t>(simulate, "--seed", arguments.simulation.seed, "For the payloads (1)")
      ->type_name("N");
  add_threads(simulate, arguments);
  add_assumptions(simulate, arguments.assumptions, /*all=*/false);

  CLI::App& report =
      add_command(app, arguments, "report", "Write an interactive report, as one HTML file", run_report);
  report.add_option("PLAN", arguments.plans, "One plan file, or several to compare")
      ->required()
      ->type_name("");
  add_output(report, arguments, "Write it here")->required();
  add_assumptions(report, arguments.assumptions, /*all=*/true);

  CLI::App& tables =
      add_command(app, arguments, "export",
                  "Write a plan's tables as CSV, JSON or Excel, or its map as GeoJSON", run_export);
  add_plan_input(tables, arguments);
  add_choice(tables, "WHAT", arguments.what,
             {{"links", Export::kLinks},
              {"routes", Export::kRoutes},
              {"nodes", Export::kNodes},
              {"demands", Export::kDemands},
              {"risks", Export::kRisks},
              {"map", Export::kMap}},
             "Leave it out for a workbook of every table");
  add_output(tables, arguments,
             "Write it here, not to standard output. A name in .json gives JSON, and in .xlsx a workbook");
  tables.add_flag("--csv", arguments.csv, "CSV, whatever the name");
  add_assumptions(tables, arguments.assumptions, /*all=*/true);
}

void add_tools(CLI::App& app, Arguments& arguments) {
  CLI::App& convert =
      add_command(app, arguments, "convert", "Write a network in the project's JSON", run_convert);
  add_output(convert, arguments, "Write it here, not to standard output");
  add_parsed(convert, "--risks", arguments.load.risks, "a file name", &file_name,
             "Add risks from a table of risk and link")
      ->type_name("FILE");
  add_cost(convert, arguments, "Write this as each span's price, or 1 with hops");
  add_number(convert, "--capacity", arguments.load.capacity, "Give every span this capacity, before --unit")
      ->type_name("N");
  add_network_options(convert, arguments);

  CLI::App& lp =
      add_command(app, arguments, "lp", "Solve an LP or MIP with the project's own solver", run_lp);
  lp.add_option("MODEL", arguments.input, "The MPS file")->required()->type_name("");
  add_time_limit(lp, arguments);
}

}  // namespace

Arguments parse_arguments(int count, char** words) {
  CLI::App app("Plans diversity coding for backbone networks.", "hitless");
  app.set_version_flag("--version", fmt::format("hitless {}", version()));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  Arguments arguments;
  app.add_flag("--json", arguments.json, "Print one JSON object");
  add_planning_commands(app, arguments);
  add_plan_commands(app, arguments);
  add_tools(app, arguments);
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(fmt::format("{} (see --help)", error.what()));
    app.exit(error);
    return {};
  }
  if (Limits& limits = arguments.planning.limits; limits.has_delays())
    limits.us_per_km = arguments.assumptions.us_per_km;
  if (arguments.command != nullptr) return arguments;
  std::fputs(app.help().c_str(), stderr);
  return {.code = kBadInput};
}

}  // namespace hitless::cli
