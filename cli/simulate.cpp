#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "analysis/cut.h"
#include "cli/commands.h"
#include "cli/simulate_trees.h"
#include "cli/threads.h"
#include "io/files.h"
#include "io/text.h"
#include "model/graph.h"
#include "model/schemes.h"
#include "model/verifier.h"
#include "report/recoveries.h"

namespace hitless::cli {
namespace {

using report::did_harm;
using report::for_each_recovery;
using report::kGuarantee;
using report::sum_of;

using Tally = Simulation::Tally;

constexpr std::size_t kMaxShown = 20;  // Of the cuts that did harm, where each was tried in turn.

std::string cut_name(const Network& network, const Tally& cut) {
  std::vector<std::string> names;
  std::vector<SpanId> others = cut.spans;
  names.reserve(cut.causes.size() + others.size() + cut.links.size());
  for (const Failure& cause : cut.causes) {
    names.push_back(hitless::describe(network, cause));
    std::erase_if(others, [&](SpanId span) { return std::ranges::binary_search(cause.spans, span); });
  }
  for (const SpanId id : others)
    names.push_back(fmt::format("{} {}-{}", index(id), network.name_of(network.spans[id].a),
                                network.name_of(network.spans[id].b)));
  for (const Link link : cut.links)
    names.push_back(fmt::format("{} {} to {} only", index(link.span), network.name_of(link.from),
                                network.name_of(network.spans[link.span].far_end(link.from))));
  return io::printable(fmt::to_string(fmt::join(names, ", ")));
}

// As in "= stream 0 ^ stream 4", or with weights "= stream 0 + 142 * stream 4".
std::string recipe_of(const Recovery& recovery, std::size_t signal) {
  const bool is_linear = !recovery.signal_weights.empty();
  std::string text;
  for (std::size_t i = 0; i < recovery.signals[signal].size(); ++i) {
    text += i == 0 ? "= " : is_linear ? " + " : " ^ ";
    if (is_linear && recovery.signal_weights[signal][i] != 1)
      text += fmt::format("{} * ", recovery.signal_weights[signal][i]);
    text += fmt::format("stream {}", recovery.signals[signal][i]);
  }
  return text.empty() ? "is LOST" : text;
}

void print_recoveries(const Plan& plan, const Tally& cut) {
  fmt::print("Cut {}\n", cut_name(plan.network, cut));
  fmt::print("{}", tree_recoveries_text(plan, cut));
  const analysis::Cut down{cut.spans, cut.links, cut.exposed > 0};
  for_each_recovery(plan, cut, [&](const DestinationPlan& part, int group, const Recovery& recovery) {
    fmt::print("  To {}, group {}{}\n", io::printable(plan.network.name_of(part.node)), group,
               part.groups[group].is_linear() ? ", over GF(256)" : "");
    for (std::size_t signal = 0; signal < recovery.signals.size(); ++signal) {
      const NodeId source = part.groups[group].sources[signal];
      const bool is_exposed = down.exposes(plan.network, source, part.node);
      fmt::print("    signal {} from {} {}\n", signal, io::printable(plan.network.name_of(source)),
                 is_exposed ? "is exposed" : recipe_of(recovery, signal));
    }
  });
}

// Such as "21 spans, their pairs and 3 risks in turn".
std::string failures_tried(const Plan& plan) {
  const IdVector<SpanId, bool> is_bridge = find_bridges(plan.network);
  std::vector<std::string> kinds{counted(std::count(is_bridge.begin(), is_bridge.end(), false), "span")};
  if (layout_of(plan) == Layout::kTrees) kinds.emplace_back("each of their directions");
  if (plan.protect.pairs) kinds.emplace_back("their pairs");
  if (plan.protect.risks) kinds.push_back(counted(std::ssize(plan.network.risks), "risk"));
  if (plan.protect.nodes) kinds.push_back(counted(plan.network.nodes.size(), "node"));
  if (kinds.size() == 1) return kinds[0] + " cut in turn";
  return fmt::format("{} and {} in turn", fmt::join(kinds.begin(), kinds.end() - 1, ", "), kinds.back());
}

std::string simulation_table(const Plan& plan, const Simulation& simulation, bool chosen) {
  const Tally sum = sum_of(simulation);
  std::vector<std::vector<std::string>> rows{{"Cut", "Trials", "Frames", "Destroyed", "Lost", "Wrong"}};
  if (sum.exposed > 0) rows[0].emplace_back("Exposed");
  rows[0].emplace_back("Result");
  const auto add = [&](const std::string& name, const Tally& tally) {
    rows.push_back({name});
    for (const std::int64_t count : {tally.groups, tally.frames, tally.destroyed, tally.lost, tally.wrong})
      rows.back().push_back(amount(static_cast<double>(count)));
    if (sum.exposed > 0) rows.back().push_back(amount(static_cast<double>(tally.exposed)));
    rows.back().emplace_back(did_harm(tally) ? "HARM" : "hitless");
  };
  add("None", simulation.intact);
  std::size_t harmful = 0;
  for (const Tally& cut : simulation.cuts) {
    if (chosen || (did_harm(cut) && ++harmful <= kMaxShown)) add(cut_name(plan.network, cut), cut);
  }
  add(chosen ? "Total" : "Total, with " + failures_tried(plan), sum);
  if (harmful <= kMaxShown) return table(rows);
  return fmt::format("{}{} more did harm; --json lists them all.\n", table(rows), harmful - kMaxShown);
}

void print_simulation(const Plan& plan, const Simulation& simulation, bool chosen) {
  const Tally sum = sum_of(simulation);
  fmt::print("{}; scheme {}\n\n{}\n", describe(plan.network), name_of(plan.scheme),
             simulation_table(plan, simulation, chosen));
  fmt::print(
      "A trial is one group under one cut. Destroyed frames were on a span that was cut; lost ones could not "
      "be decoded.\n");
  if (!simulation.signals.empty()) {
    const auto [least, most] = std::ranges::minmax(simulation.signals, {}, &Simulation::Signal::delay_ms);
    fmt::print("Signals took from {:.2f} to {:.2f} ms; the slowest goes from {} to {}.\n", least.delay_ms,
               most.delay_ms, io::printable(plan.network.name_of(most.source)),
               io::printable(plan.network.name_of(most.destination)));
  }
  if (sum.exposed > 0)
    fmt::print(
        "Exposed frames had no way left from their source to their destination, so no plan could save "
        "them.\n");
  if (sum.transient > 0)
    fmt::print(
        "Of the lost frames, {} went missing only at the instant of the cut, and their signals came back.\n",
        amount(static_cast<double>(sum.transient)));
  if (!chosen && !plan.bridges.empty())
    fmt::print("Bridges were not cut, since nothing can protect them. --fail cuts any span.\n");
  if (chosen && did_harm(sum) && !plan.protect.beyond_spans()) fmt::print("{}\n", kGuarantee);
}

}  // namespace

ExitCode run_simulate(const Arguments& arguments, MpiSession& /*mpi*/) {
  arguments.planning.validate();
  const Threads threads(arguments.planning.threads);
  SimulationOptions options = arguments.simulation;
  options.threads = arguments.planning.threads;
  options.assumptions = arguments.assumptions;
  options.validate();
  const Plan plan = load_plan(arguments.input);
  for (const std::string& list : arguments.failures)
    options.outages.push_back(io::in_file("--fail", [&] { return outage_named(plan.network, list); }));
  const std::vector<std::string> faults = verify(plan);
  const bool can_run = faults.empty() || (!info_of(plan.scheme).needs_signalling && !find_malformed(plan));
  const Simulation simulation =
      can_run ? io::in_file(arguments.input, [&] { return simulate(plan, options); }) : Simulation();
  if (arguments.json) {
    fmt::print("{}", to_json(simulation, plan, arguments.explain));
  } else {
    for (const Tally& cut : simulation.cuts) {
      if (arguments.explain) print_recoveries(plan, cut);
    }
    if (can_run) print_simulation(plan, simulation, !options.outages.empty());
    print_faults(faults);
  }
  return faults.empty() && !did_harm(sum_of(simulation)) ? kDone : kFaultFound;
}

}  // namespace hitless::cli
