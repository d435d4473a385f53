#include "io/plan_json.h"

#include <algorithm>
#include <limits>

#include "hitless/errors.h"
#include "io/assemble.h"
#include "io/json_split.h"
#include "io/network_json.h"
#include "io/node_names.h"
#include "io/text.h"
#include "model/failures.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::io {
namespace {

constexpr auto kLines = JsonWriter::Style::kLines;
constexpr std::string_view kFormat = "hitless-plan";
constexpr int kNewestVersion = 2;
// In a larger file the destinations are parsed apart, on several threads, so the whole is never held as JSON
// values.
constexpr std::size_t kBytesToSplit = 1 << 18;

int read_int(const JsonField& field) {
  return static_cast<int>(field.whole_number(std::numeric_limits<int>::max()));
}

template <class Id>
std::vector<Id> read_ids(const JsonField& list) {
  const std::vector<int> numbers = list.whole_numbers();
  std::vector<Id> ids(numbers.size());
  std::ranges::transform(numbers, ids.begin(), [](int number) { return static_cast<Id>(number); });
  return ids;
}

NodeId read_node(const JsonField& field, const NodeNames& names) {
  return names.require(field.text(), field.location());
}

std::vector<std::uint8_t> read_weights(const JsonField& stream) {
  std::vector<std::uint8_t> weights;
  const auto list = stream.find("weights");
  if (!list) return weights;
  for (const JsonField& item : list->items()) {
    const int weight = read_int(item);
    if (weight < 0 || weight > std::numeric_limits<std::uint8_t>::max())
      item.fail("a weight is from 1 to 255");
    weights.push_back(static_cast<std::uint8_t>(weight));
  }
  if (weights.empty()) list->fail("a stream with weights has one for each input");
  return weights;
}

Group read_group(const JsonField& object, const NodeNames& names) {
  Group group;
  group.count = object.at("count").whole_number(kMaxUnits);
  for (const JsonField& source : object.at("sources").items())
    group.sources.push_back(read_node(source, names));
  for (const JsonField& stream : object.at("streams").items()) {
    group.streams.push_back({read_node(stream.at("from"), names), read_ids<int>(stream.at("signals")),
                             read_ids<int>(stream.at("merges")), read_ids<SpanId>(stream.at("spans")),
                             read_weights(stream)});
  }
  return group;
}

DestinationPlan read_destination(const JsonField& object, const NodeNames& names) {
  DestinationPlan part{read_node(object.at("node"), names), object.at("cost").number(),
                       object.at("lp_value").number(),      object.at("lp_proven").boolean(),
                       object.at("lower_bound").number(),   {}};
  if (const auto source = object.find("bound_source")) {
    for (int i = 0; i <= index(BoundSource::kIntegerStep); ++i) {
      if (name_of(static_cast<BoundSource>(i)) == source->as_written())
        part.bound_source = static_cast<BoundSource>(i);
    }
  }
  if (const auto cap = object.find("max_signals")) part.max_signals = read_int(*cap);
  for (const JsonField& group : object.at("groups").items()) part.groups.push_back(read_group(group, names));
  return part;
}

std::vector<Route> read_routes(const JsonField& list, const std::string& amount, const NodeNames& names) {
  std::vector<Route> routes;
  for (const JsonField& item : list.items()) {
    routes.push_back({read_node(item.at("from"), names), read_ids<SpanId>(item.at("spans")),
                      item.at(amount).whole_number(kMaxUnits)});
  }
  return routes;
}

void write_routes(JsonWriter& out, const std::vector<Route>& routes, std::string_view amount,
                  const Network& network) {
  out.begin_array(kLines);
  for (const Route& route : routes) {
    out.begin_object().field("from", network.name_of(route.from));
    out.numbers("spans", route.spans);
    out.field(amount, route.units).end();
  }
  out.end();
}

void read_groups(const JsonField& root, const NodeNames& names, Plan& plan) {
  for (const JsonField& part : root.at("destinations").items())
    plan.destinations.push_back(read_destination(part, names));
}

void write_destination(JsonWriter& out, const DestinationPlan& part, const Network& network) {
  out.begin_object().field("node", network.name_of(part.node)).field("cost", part.cost);
  out.field("lp_value", part.lp_value)
      .field("lp_proven", part.lp_proven)
      .field("lower_bound", part.lower_bound);
  write_proof_scope(out, part);
  out.key("groups").begin_array(kLines);
  for (const Group& group : part.groups) {
    write_code(out.begin_object().field("count", group.count), group, network);
    out.end();
  }
  out.end().end();
}

void write_groups(JsonWriter& out, const Plan& plan) {
  out.key("destinations").begin_array(kLines);
  out.items(plan.destinations.size(), chunk_of_destinations(plan), [&](JsonWriter& item, std::size_t i) {
    write_destination(item, plan.destinations[i], plan.network);
  });
  out.end();
}

void read_cycles(const JsonField& root, const NodeNames& names, Plan& plan) {
  const auto proven = root.find("lp_proven");
  plan.cycles = {read_routes(root.at("routes"), "units", names),
                 read_routes(root.at("cycles"), "count", names), root.at("spare_lp_value").number(),
                 proven && proven->boolean()};
}

void write_cycles(JsonWriter& out, const Plan& plan) {
  if (!plan.cycles) throw InputError("a pcycle plan must have cycles");
  const CyclePlan& cycles = *plan.cycles;
  out.field("spare_lp_value", cycles.spare_lp_value).field("lp_proven", cycles.lp_proven);
  write_routes(out.key("routes"), cycles.routes, "units", plan.network);
  write_routes(out.key("cycles"), cycles.cycles, "count", plan.network);
}

SharedPlan& read_shared(const JsonField& root, const NodeNames& names, Plan& plan) {
  if (root.find("destinations")) read_groups(root, names, plan);
  return plan.shared.emplace(
      SharedPlan{.lp_value = root.at("lp_value").number(), .lp_proven = root.at("lp_proven").boolean()});
}

const SharedPlan& write_shared(JsonWriter& out, const Plan& plan) {
  if (!plan.shared) throw InputError(fmt::format("a {} plan must have `Plan::shared`", name_of(plan.scheme)));
  out.field("lp_value", plan.shared->lp_value).field("lp_proven", plan.shared->lp_proven);
  if (!plan.destinations.empty()) write_groups(out, plan);
  return *plan.shared;
}

void read_trees(const JsonField& root, const NodeNames& names, Plan& plan) {
  SharedPlan& shared = read_shared(root, names, plan);
  for (const JsonField& item : root.at("trees").items()) {
    TreeGroup& group = shared.trees.emplace_back();
    group.count = item.at("count").whole_number(kMaxUnits);
    for (const JsonField& route : item.at("connections").items())
      group.connections.push_back({read_node(route.at("from"), names), read_ids<SpanId>(route.at("spans"))});
    group.tree = read_ids<SpanId>(item.at("tree"));
  }
}

void write_trees(JsonWriter& out, const Plan& plan) {
  const SharedPlan& shared = write_shared(out, plan);
  out.key("trees").begin_array(kLines);
  for (const TreeGroup& group : shared.trees) {
    write_code(out.begin_object().field("count", group.count), group, plan.network);
    out.end();
  }
  out.end();
}

void read_backups(const JsonField& root, const NodeNames& names, Plan& plan) {
  SharedPlan& shared = read_shared(root, names, plan);
  for (const JsonField& item : root.at("routes").items()) {
    shared.routes.push_back({read_node(item.at("from"), names), read_ids<SpanId>(item.at("spans")),
                             read_ids<SpanId>(item.at("backup")), item.at("units").whole_number(kMaxUnits)});
  }
}

void write_backups(JsonWriter& out, const Plan& plan) {
  const SharedPlan& shared = write_shared(out, plan);
  out.key("routes").begin_array(kLines);
  for (const BackupRoute& route : shared.routes) {
    out.begin_object().field("from", plan.network.name_of(route.from));
    out.numbers("spans", route.spans).numbers("backup", route.backup).field("units", route.units).end();
  }
  out.end();
}

Circuit read_circuit(const JsonField& object, const NodeNames& names) {
  Circuit circuit{object.at("id").text(),
                  {read_node(object.at("from"), names), read_node(object.at("to"), names),
                   object.at("units").whole_number(kMaxUnits)}};
  for (const JsonField& item : object.at("places").items()) {
    const auto tree = item.find("tree");
    circuit.places.push_back({tree ? -1 : read_int(item.at("destination")),
                              read_int(tree ? *tree : item.at("group")), read_int(item.at("signal")),
                              item.at("units").whole_number(kMaxUnits)});
  }
  return circuit;
}

void write_circuits(JsonWriter& out, const Plan& plan) {
  out.key("circuits").begin_array(kLines);
  for (const auto& [id, demand, places] : plan.circuits) {
    if (!plan.network.nodes.contains(demand.source) || !plan.network.nodes.contains(demand.destination))
      throw InputError(fmt::format("the circuit {} ends at a node that does not exist", quote(id)));
    out.begin_object().field("id", id).field("from", plan.network.name_of(demand.source));
    out.field("to", plan.network.name_of(demand.destination)).field("units", demand.units);
    out.key("places").begin_array();
    for (const Circuit::Place& place : places) {
      out.begin_object();
      if (place.part != -1) out.field("destination", place.part);
      out.field(place.part != -1 ? "group" : "tree", place.group);
      out.field("signal", place.signal).field("units", place.units).end();
    }
    out.end().end();
  }
  out.end();
}

// The part of the file that belongs to the plan's layout.
struct PlanBody {
  void (*read)(const JsonField&, const NodeNames&, Plan&);
  void (*write)(JsonWriter&, const Plan&);
};

PlanBody body_of(const Plan& plan) {
  switch (layout_of(plan)) {
    case Layout::kCycles:
      return {read_cycles, write_cycles};
    case Layout::kTrees:
      return {read_trees, write_trees};
    case Layout::kBackups:
      return {read_backups, write_backups};
    case Layout::kGroups:
      break;
  }
  return {read_groups, write_groups};
}

Scheme read_header(const JsonField& root) {
  const auto format = root.find("format");
  if (!format || format->text() != kFormat)
    root.fail(R"(not a plan file, which has "format": "hitless-plan")");
  const JsonField version = root.at("version");
  if (read_int(version) < 1 || read_int(version) > kNewestVersion)
    version.fail(fmt::format("this release reads versions 1 to {} only", kNewestVersion));
  const JsonField name = root.at("scheme");
  const std::optional<Scheme> scheme = scheme_named(name.text());
  if (!scheme) name.fail(fmt::format("this release does not know the scheme {}", quote(name.text())));
  if (const int needed = info_of(*scheme).plan_version; read_int(version) < needed)
    version.fail(fmt::format("a plan of the scheme {} has version {}", name.text(), needed));
  return *scheme;
}

Protection read_protection(const JsonField& root) {
  Protection protect;
  const auto kinds = root.find("protect");
  if (!kinds || read_int(root.at("version")) == 1) return protect;
  for (const JsonField& item : kinds->items()) {
    const std::optional<Protection> kind = protection_named(item.text());
    if (!kind)
      item.fail(fmt::format("this release does not know the kind of failure {}", quote(item.text())));
    protect = protect | *kind;
  }
  return protect;
}

Limits read_limits(const JsonField& root) {
  Limits limits;
  const auto object = root.find("limits");
  if (!object || read_int(root.at("version")) == 1) return limits;
  for (const std::string& key : object->keys()) {
    const JsonField field = object->at(key);
    if (key == "capacity") {
      limits.capacity = field.boolean();
    } else if (key == "duplex") {
      limits.duplex = field.boolean();
    } else if (key == "module") {
      limits.module = field.whole_number(kMaxUnits);
    } else if (key == "max_delay_ms") {
      limits.max_delay_ms = field.number();
    } else if (key == "demand_delays") {
      limits.demand_delays = field.boolean();
    } else if (key == "us_per_km") {
      limits.us_per_km = field.number();
    } else {
      field.fail("this release does not know that limit");
    }
  }
  limits.validate();
  return limits;
}

bool needs_version_2(const Plan& plan) {
  const auto has_price = [](const SpanDetails& details) { return details.price.has_value(); };
  return plan.protect.beyond_spans() || plan.limits != Limits() ||
         std::ranges::any_of(plan.network.span_details, has_price);
}

Plan read_whole_plan(std::string_view text) {
  const JsonDocument document(text);
  const JsonField root = document.root();
  Plan plan;
  plan.scheme = read_header(root);
  plan.protect = read_protection(root);
  plan.limits = read_limits(root);
  if (const auto cap = root.find("max_group")) plan.max_group = read_int(*cap);
  const Draft draft = read_network_object(root.at("network"));
  Notes unused;
  Topology topology = assemble_topology(draft, {.length = "length"}, unused);
  assemble_demands(draft, topology, std::nullopt, unused);
  plan.network = std::move(topology.network);
  if (read_int(root.at("version")) == 1) {
    // Its costs are by length, whatever other fields its spans have.
    for (const SpanId id : plan.network.spans.ids()) {
      SpanDetails details = plan.network.details_of(id);
      details.price.reset();
      plan.network.set_details(id, std::move(details));
    }
  }
  plan.network.unit = draft.unit;
  plan.network.validate();
  check_protection(plan.network, plan.protect);
  plan.cost = root.at("cost").number();
  plan.working_cost = root.at("working_cost").number();
  plan.lower_bound = root.at("lower_bound").number();
  const NodeNames names(plan.network);
  for (const JsonField& load : root.at("bridges").items()) {
    plan.bridges.push_back({SpanId{read_int(load.at("span"))}, read_node(load.at("from"), names),
                            load.at("units").whole_number(kMaxUnits)});
  }
  body_of(plan).read(root, names, plan);
  if (const auto circuits = root.find("circuits")) {
    for (const JsonField& item : circuits->items()) plan.circuits.push_back(read_circuit(item, names));
  }
  return plan;
}

}  // namespace

void write_limits(JsonWriter& out, const Limits& limits) {
  out.begin_object();
  if (limits.capacity) out.field("capacity", true);
  if (limits.duplex) out.field("duplex", true);
  if (limits.module > 1) out.field("module", limits.module);
  if (limits.max_delay_ms) out.field("max_delay_ms", *limits.max_delay_ms);
  if (limits.demand_delays) out.field("demand_delays", true);
  if (limits.us_per_km != Limits().us_per_km) out.field("us_per_km", limits.us_per_km);
  out.end();
}

// A fault is left for the reading of the whole to report, since only that knows its place.
Plan read_plan_json(std::string_view text) {
  const std::optional<SplitJson> split =
      text.size() > kBytesToSplit ? split_array(text, "destinations") : std::nullopt;
  if (!split) return read_whole_plan(text);
  try {
    Plan plan = read_whole_plan(split->rest);
    if (plan.cycles) return read_whole_plan(text);
    const NodeNames names(plan.network);
    plan.destinations.resize(split->items.size());
    for_each_index(split->items.size(), 1, [&](std::size_t i) {
      plan.destinations[i] = read_destination(JsonDocument(split->items[i]).root(), names);
    });
    return plan;
  } catch (const InputError&) {
    return read_whole_plan(text);
  }
}

void write_code(JsonWriter& out, const Group& group, const Network& network) {
  out.key("sources").begin_array();
  for (const NodeId source : group.sources) out.value(network.name_of(source));
  out.end().key("streams").begin_array(kLines);
  for (const Stream& stream : group.streams) {
    out.begin_object().field("from", network.name_of(stream.from));
    out.numbers("signals", stream.signals);
    out.numbers("merges", stream.merges);
    if (!stream.weights.empty()) out.numbers("weights", stream.weights);
    out.numbers("spans", stream.spans);
    out.end();
  }
  out.end();
}

void write_code(JsonWriter& out, const TreeGroup& group, const Network& network) {
  out.numbers("tree", group.tree).key("connections").begin_array(kLines);
  for (const Connection& connection : group.connections) {
    out.begin_object().field("from", network.name_of(connection.from));
    out.numbers("spans", connection.spans).end();
  }
  out.end();
}

void write_proof_scope(JsonWriter& out, const DestinationPlan& part) {
  if (part.bound_source != BoundSource::kUnknown) out.field("bound_source", name_of(part.bound_source));
  if (part.max_signals) out.field("max_signals", *part.max_signals);
}

void write_bridges(JsonWriter& out, const std::vector<BridgeLoad>& loads, const Network& network) {
  out.key("bridges").begin_array(kLines);
  for (const BridgeLoad& load : loads) {
    out.begin_object().field("span", index(load.span)).field("from", network.name_of(load.from));
    out.field("units", load.units).end();
  }
  out.end();
}

std::string write_plan_json(const Plan& plan) {
  JsonWriter out;
  out.begin_object(kLines)
      .field("format", kFormat)
      .field("version", needs_version_2(plan) ? 2 : info_of(plan.scheme).plan_version);
  out.field("scheme", name_of(plan.scheme));
  if (plan.protect.beyond_spans()) {
    out.key("protect").begin_array();
    for (const std::string_view kind : kinds_of(plan.protect)) out.value(kind);
    out.end();
  }
  if (plan.limits != Limits()) write_limits(out.key("limits"), plan.limits);
  if (plan.max_group) out.field("max_group", *plan.max_group);
  out.field("cost", plan.cost)
      .field("working_cost", plan.working_cost)
      .field("lower_bound", plan.lower_bound);
  write_network_object(out.key("network"), plan.network);
  write_bridges(out, plan.bridges, plan.network);
  body_of(plan).write(out, plan);
  if (!plan.circuits.empty()) write_circuits(out, plan);
  return out.end().finish();
}

}  // namespace hitless::io
