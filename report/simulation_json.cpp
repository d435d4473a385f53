#include <array>

#include "hitless/outputs.h"
#include "io/json_writer.h"
#include "report/recoveries.h"

namespace hitless {
namespace {

using report::did_harm;
using report::for_each_recovery;
using report::for_each_tree_hit;
using report::sum_of;

void write_tally(io::JsonWriter& out, const Simulation::Tally& tally) {
  out.field("trials", tally.groups).field("frames", tally.frames).field("destroyed", tally.destroyed);
  out.field("lost", tally.lost).field("wrong", tally.wrong).field("units_lost", tally.units_lost);
  out.field("transient", tally.transient)
      .field("exposed", tally.exposed)
      .field("units_exposed", tally.units_exposed);
}

void write_causes(io::JsonWriter& out, const Network& network, const std::vector<Failure>& causes) {
  out.key("risks").begin_array();
  for (const Failure& cause : causes) {
    if (cause.kind == Failure::Kind::kRisk) out.value(network.risks[cause.number].name);
  }
  out.end().key("nodes").begin_array();
  for (const Failure& cause : causes) {
    for (const NodeId node : cause.nodes) out.value(network.name_of(node));
  }
  out.end();
}

template <class Item>
void write_lists(io::JsonWriter& out, const std::vector<std::vector<Item>>& lists) {
  out.begin_array();
  for (const std::vector<Item>& list : lists) out.numbers(list);
  out.end();
}

void write_tree_recoveries(io::JsonWriter& out, const Plan& plan, const Simulation::Tally& cut) {
  static constexpr std::array<std::string_view, 4> kSources{"none", "route", "tree", "tree_and_own"};
  for_each_tree_hit(
      plan, {cut.spans, cut.links},
      [&](std::size_t number, const TreeGroup& /*group*/, const std::vector<TreeCodec::Source>& sources) {
        out.begin_object().field("tree", number).key("ends").begin_array();
        for (const TreeCodec::Source source : sources) out.value(kSources.at(index(source)));
        out.end().end();
      });
}

void write_recoveries(io::JsonWriter& out, const Plan& plan, const Simulation::Tally& cut) {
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
  write_tree_recoveries(out, plan, cut);
  out.end();
}

void write_signals(io::JsonWriter& out, const Network& network,
                   const std::vector<Simulation::Signal>& signals) {
  out.key("signals").begin_array(io::JsonWriter::Style::kLines);
  for (const Simulation::Signal& one : signals) {
    out.begin_object().field("source", network.name_of(one.source));
    out.field("destination", network.name_of(one.destination))
        .field(one.is_in_tree ? "tree" : "group", one.group);
    out.field("signal", one.signal).field("offset_ms", one.offset_ms).field("delay_ms", one.delay_ms).end();
  }
  out.end();
}

}  // namespace

std::string to_json(const Simulation& simulation, const Plan& plan, bool explain) {
  const std::vector<std::string> faults = verify(plan);
  io::JsonWriter out;
  const Simulation::Tally sum = sum_of(simulation);
  write_tally(out.begin_object().field("hitless", faults.empty() && !did_harm(sum)), sum);
  out.key("faults").begin_array();
  for (const std::string& fault : faults) out.value(fault);
  out.end();
  if (simulation.pairs.groups > 0) {
    write_tally(out.key("pairs").begin_object(), simulation.pairs);
    out.end();
  }
  write_signals(out, plan.network, simulation.signals);
  out.key("cuts").begin_array(io::JsonWriter::Style::kLines);
  for (const Simulation::Tally& cut : simulation.cuts) {
    write_tally(out.begin_object().numbers("spans", cut.spans), cut);
    write_causes(out, plan.network, cut.causes);
    out.key("links").begin_array();
    for (const Link link : cut.links)
      out.begin_object().field("span", index(link.span)).field("from", plan.network.name_of(link.from)).end();
    out.end();
    if (explain) write_recoveries(out, plan, cut);
    out.end();
  }
  return out.end().end().finish();
}

}  // namespace hitless
