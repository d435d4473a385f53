#include "report/page.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <string_view>
#include <utility>

#include "analysis/duplex_cost.h"
#include "analysis/timing.h"
#include "analysis/valid_plan.h"
#include "engine/baselines.h"
#include "model/failures.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/verifier.h"
#include "report/document.h"
#include "report/tables.h"
#include "report/web.h"

namespace hitless::report {
namespace {

using io::JsonWriter;

// Rounds to six significant digits. The page shows no more, and this halves the size of a large page.
double shortened(double value) {
  constexpr double kMinShown = 1e-300;  // What is near underflow cannot be read back.
  constexpr int kDigits = 6;
  if (value < kMinShown) return 0;
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, kDigits).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

void write_network(JsonWriter& out, const Plan& plan, const Analysis& analysis) {
  const Network& network = plan.network;
  out.field("name", network.name).key("nodes").begin_array();
  for (const NodeId id : network.nodes.ids()) {
    const Node& node = network.nodes[id];
    const Analysis::OfNode& own = analysis.nodes[id];
    out.begin_object().field("name", node.name);
    if (node.degrees) out.key("degrees").begin_array().value(node.degrees->x).value(node.degrees->y).end();
    if (node.plane) out.key("plane").begin_array().value(node.plane->x).value(node.plane->y).end();
    out.field("buffer", own.buffer_bytes)
        .field("own", own.own_units)
        .field("transit", own.transit_units)
        .end();
  }
  const auto loads = link_loads(plan);
  const std::optional<LinkLoads> spare = shared_spare(plan);
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  out.end().key("spans").begin_array();
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    out.begin_object()
        .field("name", network.details_of(id).name)
        .field("a", index(span.a))
        .field("b", index(span.b))
        .field("length", span.length)
        .field("bridge", is_bridge[id]);
    if (const std::optional<double> price = network.details_of(id).price) out.field("price", *price);
    if (const std::optional<Units> capacity = capacity_of(network, {.capacity = true}, id))
      out.field("capacity", *capacity);
    if (spare) out.key("spare").begin_array().value((*spare)[id][0]).value((*spare)[id][1]).end();
    out.key("loads").begin_array().value(loads[id][0]).value(loads[id][1]).end().end();
  }
  out.end().key("risks").begin_array();
  for (const Risk& risk : network.risks)
    out.begin_object()
        .field("name", risk.name)
        .numbers("spans", risk.spans)
        .numbers("nodes", risk.nodes)
        .end();
  out.end();
}

// A demand that crosses bridges also lists its legs, which are what the groups carry.
void write_page_demands(JsonWriter& out, const Network& network, const Analysis& analysis,
                        const Exposure& exposure) {
  std::map<std::pair<NodeId, NodeId>, std::int64_t> exposing;
  for (const Exposure::OfDemand& row : exposure.demands)
    exposing[{row.demand.source, row.demand.destination}] = row.failures;
  const BridgeForest forest(network);
  out.key("demands").begin_array();
  for (const auto& [demand, delay, differential, down] : analysis.demands) {
    out.begin_array().value(index(demand.source)).value(index(demand.destination)).value(demand.units);
    out.value(shortened(delay)).value(shortened(differential)).value(shortened(down));
    const auto exposed = exposing.find({demand.source, demand.destination});
    out.value(exposed == exposing.end() ? 0 : exposed->second);
    if (const Itinerary itinerary = forest.itinerary(demand); !itinerary.bridges.empty()) {
      out.begin_array();
      for (const Demand& leg : itinerary.legs)
        out.begin_array().value(index(leg.source)).value(index(leg.destination)).end();
      out.end();
    }
    out.end();
  }
  out.end();
}

void write_promise(JsonWriter& out, Protection protect, const Exposure& exposure) {
  out.key("protect").begin_array();
  for (const std::string_view kind : kinds_of(protect)) out.value(kind);
  out.end().field("exposed", exposure.units).key("exposures").begin_array();
  for (const auto& [failure, units] : exposure.failures) {
    out.begin_object().field("units", units);
    if (failure.kind == Failure::Kind::kRisk || failure.kind == Failure::Kind::kNode) {
      out.numbers(failure.kind == Failure::Kind::kRisk ? "risks" : "nodes", std::vector{failure.number});
    } else {
      out.numbers("spans", failure.spans);
    }
    out.end();
  }
  out.end();
}

void write_group(JsonWriter& out, const Group& group) {
  out.begin_array().value(group.count).numbers(group.sources).begin_array();
  for (const Stream& stream : group.streams) {
    out.begin_array()
        .value(index(stream.from))
        .numbers(stream.signals)
        .numbers(stream.merges)
        .numbers(stream.spans);
    if (group.is_linear()) out.numbers(stream.weights);
    out.end();
  }
  out.end().end();
}

std::string_view layout_word(Layout layout) {
  switch (layout) {
    case Layout::kCycles:
      return "cycles";
    case Layout::kTrees:
      return "trees";
    case Layout::kBackups:
      return "backups";
    case Layout::kGroups:
      break;
  }
  return "groups";
}

void write_page_trees(JsonWriter& out, const Plan& plan) {
  out.key("trees").begin_array();
  for (const TreeGroup& group : tree_groups(plan)) {
    out.begin_object()
        .field("count", group.count)
        .numbers("spans", group.tree)
        .key("connections")
        .begin_array();
    for (const auto& [from, spans] : group.connections)
      out.begin_object().field("from", index(from)).numbers("spans", spans).end();
    out.end().end();
  }
  out.end();
}

void write_page_limits(JsonWriter& out, const Plan& plan, const std::vector<DemandDelays>& delays) {
  const Limits& limits = plan.limits;
  out.field("duplex_cost", duplex_cost(plan)).key("limits").begin_object().field("coupled", limits.couples());
  out.field("duplex", limits.duplex).field("module", limits.module).field("capacity", limits.capacity);
  if (limits.max_delay_ms) out.field("max_delay_ms", *limits.max_delay_ms);
  out.field("demand_delays", limits.demand_delays).end().key("delays").begin_array();
  for (const DemandDelays& own : delays)
    out.begin_array()
        .value(shortened(own.signal_ms))
        .value(shortened(own.pair_ms))
        .value(shortened(own.shortest_ms))
        .end();
  out.end();
}

void write_page_routes(JsonWriter& out, const Plan& plan, const Assumptions& assumptions) {
  out.key("routes").begin_array();
  for (const BackupRoute& route : backup_routes(plan)) {
    out.begin_object().field("count", route.units).field("from", index(route.from));
    out.numbers("spans", route.spans).numbers("backup", route.backup).key("stops").begin_array();
    for (const double ms : analysis::backup_outages(plan.network, route, assumptions))
      out.value(shortened(ms));
    out.end().end();
  }
  out.end();
}

void write_subject(JsonWriter& out, const Subject& subject, const Assumptions& assumptions) {
  const Plan& plan = subject.result.plan;
  out.begin_object()
      .field("label", subject.label)
      .field("scheme", name_of(plan.scheme))
      .field("title", info_of(plan.scheme).title)
      .field("layout", layout_word(layout_of(plan)))
      .field("has_cycles", layout_of(plan) == Layout::kCycles)
      .field("cost", plan.cost);
  out.field("working", plan.working_cost)
      .field("bound", plan.lower_bound)
      .field("pairs", subject.result.total.pair_cost);
  write_analysis_summary(out, subject.analysis, assumptions);
  write_network(out, plan, subject.analysis);
  const Exposure exposure = exposure_of(plan.network, plan.protect);
  write_page_demands(out, plan.network, subject.analysis, exposure);
  write_promise(out, plan.protect, exposure);
  write_page_limits(out, plan, subject.delays);
  write_page_trees(out, plan);
  write_page_routes(out, plan, assumptions);
  out.key("destinations").begin_array();
  out.items(plan.destinations.size(), chunk_of_destinations(plan), [&](JsonWriter& item, std::size_t i) {
    const DestinationPlan& part = plan.destinations[i];
    const Baselines& baselines = subject.result.by_destination[i];
    item.begin_object()
        .field("node", index(part.node))
        .field("cost", part.cost)
        .field("bound", part.lower_bound)
        .field("proved", part.lp_proven)
        .field("cap", part.max_signals.value_or(0));
    item.field("working", baselines.working_cost)
        .field("pairs", baselines.pair_cost)
        .key("groups")
        .begin_array();
    for (const Group& group : part.groups) write_group(item, group);
    item.end().end();
  });
  out.end().key("cycles").begin_array();
  for (const Route& cycle : spare_cycles(plan))
    out.begin_object()
        .field("count", cycle.units)
        .field("from", index(cycle.from))
        .numbers("spans", cycle.spans)
        .end();
  out.end().end();
}

}  // namespace

Subject subject_of(std::string label, Plan plan, const Assumptions& assumptions) {
  assumptions.validate();
  refuse_invalid(plan);
  const Result pairs = engine::pairs_apart(plan, 0);
  Subject subject{std::move(label),
                  {},
                  analysis::analyse_valid(plan, assumptions),
                  analysis::delays_beside(plan, pairs.plan, assumptions)};
  subject.result = engine::add_baselines(std::move(plan), 0, &pairs);
  return subject;
}

std::string write_page(std::span<const Subject> subjects, const Assumptions& assumptions) {
  JsonWriter out;
  out.begin_array();
  for (const Subject& subject : subjects) write_subject(out, subject, assumptions);
  return write_document(kPage, out.end().finish(), kScripts);
}

}  // namespace hitless::report
