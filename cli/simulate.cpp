#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/threads.h"
#include "io/files.h"
#include "io/json_writer.h"
#include "io/text.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless::cli {
namespace {

using Tally = Simulation::Tally;

constexpr std::size_t kMaxShown = 20;  // Of the cuts that did harm, where each was tried in turn.

// Finds a span by its number, or by its ends as in "A-B".
SpanId span_named(const Network& network, std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size()) {
    if (network.spans.contains(SpanId{number})) return SpanId{number};
    throw InputError(fmt::format("--fail: there is no span {}; the plan has {}, numbered from 0", number,
                                 network.spans.size()));
  }
  std::vector<SpanId> found;
  for (const SpanId id : network.spans.ids()) {
    const std::string& a = network.name_of(network.spans[id].a);
    const std::string& b = network.name_of(network.spans[id].b);
    if (text == fmt::format("{}-{}", a, b) || text == fmt::format("{}-{}", b, a)) found.push_back(id);
  }
  if (found.size() == 1) return found[0];
  throw InputError(
      found.empty() ? fmt::format("--fail: {} is not a span's number, nor its ends as A-B", io::quote(text))
                    : fmt::format("--fail: {} may be span {} or {}", io::quote(text), index(found[0]),
                                  index(found[1])));
}

bool did_harm(const Tally& tally) { return tally.lost + tally.wrong > 0; }

Tally sum_of(const Simulation& simulation) {
  Tally sum = simulation.intact;
  for (const Tally& cut : simulation.cuts) sum += cut;
  return sum;
}

template <class Visit>
void for_each_recovery(const Plan& plan, const std::vector<SpanId>& cut, const Visit& visit) {
  const auto is_cut = [&](const Stream& stream) {
    return std::ranges::find_first_of(stream.spans, cut) != stream.spans.end();
  };
  for (const DestinationPlan& part : plan.destinations) {
    for (int i = 0; i < std::ssize(part.groups); ++i) {
      if (std::ranges::any_of(part.groups[i].streams, is_cut)) visit(part, i, recover(part.groups[i], cut));
    }
  }
}

void write_tally(io::JsonWriter& out, const Tally& tally) {
  out.field("trials", tally.groups).field("frames", tally.frames).field("destroyed", tally.destroyed);
  out.field("lost", tally.lost).field("wrong", tally.wrong).field("units_lost", tally.units_lost);
}

template <class Item>
void write_lists(io::JsonWriter& out, const std::vector<std::vector<Item>>& lists) {
  out.begin_array();
  for (const std::vector<Item>& list : lists) out.numbers(list);
  out.end();
}

void write_recoveries(io::JsonWriter& out, const Plan& plan, const std::vector<SpanId>& cut) {
  out.key("recoveries").begin_array(io::JsonWriter::Style::kLines);
  for_each_recovery(plan, cut, [&](const DestinationPlan& part, int group, const Recovery& recovery) {
    out.begin_object().field("destination", plan.network.name_of(part.node)).field("group", group);
    write_lists(out.key("streams"), recovery.streams);
    write_lists(out.key("signals"), recovery.signals);
    if (part.groups[group].is_linear()) {
      write_lists(out.key("stream_weights"), recovery.stream_weights);
      write_lists(out.key("signal_weights"), recovery.signal_weights);
    }
    out.end();
  });
  out.end();
}

std::string simulation_json(const Plan& plan, const Simulation& simulation,
                            const std::vector<std::string>& faults, bool explain) {
  io::JsonWriter out;
  const Tally sum = sum_of(simulation);
  write_tally(out.begin_object().field("hitless", faults.empty() && !did_harm(sum)), sum);
  out.key("faults").begin_array();
  for (const std::string& fault : faults) out.value(fault);
  out.end().key("cuts").begin_array(io::JsonWriter::Style::kLines);
  for (const Tally& cut : simulation.cuts) {
    write_tally(out.begin_object().numbers("spans", cut.spans), cut);
    if (explain) write_recoveries(out, plan, cut.spans);
    out.end();
  }
  return out.end().end().finish();
}

std::string cut_name(const Network& network, const std::vector<SpanId>& spans) {
  std::string text;
  for (const SpanId id : spans)
    text += fmt::format("{}{} {}-{}", text.empty() ? "" : ", ", index(id),
                        network.name_of(network.spans[id].a), network.name_of(network.spans[id].b));
  return io::printable(text);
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

void print_recoveries(const Plan& plan, const std::vector<SpanId>& cut) {
  fmt::print("Cut {}\n", cut_name(plan.network, cut));
  for_each_recovery(plan, cut, [&](const DestinationPlan& part, int group, const Recovery& recovery) {
    fmt::print("  To {}, group {}{}\n", io::printable(plan.network.name_of(part.node)), group,
               part.groups[group].is_linear() ? ", over GF(256)" : "");
    for (std::size_t signal = 0; signal < recovery.signals.size(); ++signal) {
      fmt::print("    signal {} from {} {}\n", signal,
                 io::printable(plan.network.name_of(part.groups[group].sources[signal])),
                 recipe_of(recovery, signal));
    }
  });
}

void print_simulation(const Plan& plan, const Simulation& simulation, bool chosen) {
  std::vector<std::vector<std::string>> rows{
      {"Cut", "Trials", "Frames", "Destroyed", "Lost", "Wrong", "Result"}};
  const auto add = [&](const std::string& name, const Tally& tally) {
    rows.push_back({name});
    for (const std::int64_t count : {tally.groups, tally.frames, tally.destroyed, tally.lost, tally.wrong})
      rows.back().push_back(amount(static_cast<double>(count)));
    rows.back().emplace_back(did_harm(tally) ? "HARM" : "hitless");
  };
  add("None", simulation.intact);
  for (const Tally& cut : simulation.cuts) {
    if (chosen || (did_harm(cut) && rows.size() < kMaxShown + 2)) add(cut_name(plan.network, cut.spans), cut);
  }
  add(chosen ? "Total" : "Total, with " + counted(std::ssize(simulation.cuts), "span") + " cut in turn",
      sum_of(simulation));
  fmt::print("{}; scheme {}\n\n{}\n", describe(plan.network), name_of(plan.scheme), table(rows));
  fmt::print(
      "A trial is one group under one cut. Destroyed frames were on a span that was cut; lost ones could not "
      "be decoded.\n");
  if (!chosen && !plan.bridges.empty())
    fmt::print("Bridges were not cut, since nothing can protect them. --fail cuts any span.\n");
  if (chosen && did_harm(sum_of(simulation))) fmt::print("{}\n", kGuarantee);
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
  for (const std::string& list : arguments.failures) {
    options.cuts.emplace_back();
    for (const std::string_view name : io::split(list, ','))
      options.cuts.back().push_back(span_named(plan.network, io::trim(name)));
  }
  const std::vector<std::string> faults = verify(plan);
  const bool can_run = faults.empty() || (!info_of(plan.scheme).needs_signalling && !find_malformed(plan));
  const Simulation simulation =
      can_run ? io::in_file(arguments.input, [&] { return simulate(plan, options); }) : Simulation();
  if (arguments.json) {
    fmt::print("{}", simulation_json(plan, simulation, faults, arguments.explain));
  } else {
    for (const Tally& cut : simulation.cuts) {
      if (arguments.explain) print_recoveries(plan, cut.spans);
    }
    if (can_run) print_simulation(plan, simulation, !options.cuts.empty());
    print_faults(faults);
  }
  return faults.empty() && !did_harm(sum_of(simulation)) ? kDone : kFaultFound;
}

}  // namespace hitless::cli
