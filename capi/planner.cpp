// The C interface's networks, planners, circuits and changes.
#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "capi/handles.h"

namespace hitless::capi {
namespace {

static_assert(sizeof(hitless_link) == sizeof(Link) && offsetof(hitless_link, from) == offsetof(Link, from));
static_assert(HITLESS_CLOSE == index(Step::Kind::kClose) && HITLESS_STOPPED == index(Ending::kStopped));

template <class T>
const std::int32_t* numbers_of(const std::vector<T>& items) {
  static_assert(sizeof(T) == sizeof(std::int32_t));
  return reinterpret_cast<const std::int32_t*>(items.data());
}

template <class Id>
std::vector<Id> ids_from(const std::int32_t* numbers, std::size_t count) {
  std::vector<Id> ids(count);
  std::ranges::transform(span_of(numbers, count), ids.begin(),
                         [](std::int32_t number) { return Id{number}; });
  return ids;
}

const Design& design_of(const hitless_design* design) { return *reinterpret_cast<const Design*>(design); }

hitless_demand c_demand(const Demand& demand) {
  return {index(demand.source), index(demand.destination), demand.units};
}

std::vector<Demand> demands_of(const hitless_demand* demands, std::size_t count) {
  std::vector<Demand> result;
  for (const hitless_demand& d : span_of(demands, count))
    result.push_back({NodeId{d.source}, NodeId{d.destination}, d.units});
  return result;
}

ReplanOptions replan_options_of(const hitless_options* options) {
  Options all = options_of(options);
  return {options != nullptr && options->keep, all.deadline, std::move(all.stop), std::move(all.progress)};
}

hitless_error* set_detail(hitless_network* network, int32_t span, std::optional<double> SpanDetails::*field,
                          double value) {
  return guarded([&] {
    Network& own = required(network).network;
    if (!own.spans.contains(SpanId{span})) throw InputError("there is no span " + std::to_string(span));
    SpanDetails details = own.details_of(SpanId{span});
    details.*field = value;
    own.set_details(SpanId{span}, std::move(details));
  });
}

// The handle is made first, so that nothing can fail once the planner has changed.
template <class Call>
hitless_error* change_by(hitless_planner* planner, hitless_change** change, const Call& call) {
  return guarded([&] {
    auto made = std::make_unique<hitless_change>();
    made->change = call(required(planner).planner);
    if (change != nullptr) *change = made.release();
  });
}

template <class Write>
hitless_error* text_by(char** text, const Write& write) {
  return guarded([&] {
    char*& result = required(text);
    const std::string written = write();
    result = new char[written.size() + 1]();
    std::copy(written.begin(), written.end(), result);
  });
}

}  // namespace
}  // namespace hitless::capi

using namespace hitless;
using namespace hitless::capi;

void hitless_text_free(char* text) { delete[] text; }

size_t hitless_texts_count(const hitless_texts* texts) {
  return reinterpret_cast<const Texts*>(texts)->size();
}
const char* hitless_texts_at(const hitless_texts* texts, size_t i) {
  return (*reinterpret_cast<const Texts*>(texts))[i].c_str();
}
void hitless_texts_free(hitless_texts* texts) { delete reinterpret_cast<Texts*>(texts); }

const int32_t* hitless_error_spans(const hitless_error* error, size_t* count) {
  *count = error != nullptr ? error->spans.size() : 0;
  return error != nullptr ? numbers_of(error->spans) : nullptr;
}

hitless_error* hitless_network_new(hitless_network** network) {
  return create(network, [] { return Network(); });
}

hitless_error* hitless_network_load(const char* path, hitless_network** network) {
  return create(network, [&] { return load_network(&required(path)); });
}

hitless_error* hitless_network_parse(const char* bytes, size_t size, hitless_network** network) {
  return create(network, [&] { return parse_network({span_of(bytes, size).data(), size}); });
}

hitless_error* hitless_network_add_node(hitless_network* network, const char* name) {
  return guarded([&] { required(network).network.nodes.add({&required(name)}); });
}

hitless_error* hitless_network_add_span(hitless_network* network, int32_t a, int32_t b, double length) {
  return guarded([&] { required(network).network.spans.add({NodeId{a}, NodeId{b}, length}); });
}

hitless_error* hitless_network_add_demand(hitless_network* network, int32_t source, int32_t destination,
                                          int64_t units) {
  return guarded([&] {
    required(network).network.demands.push_back({NodeId{source}, NodeId{destination}, units});
  });
}

hitless_error* hitless_network_set_capacity(hitless_network* network, int32_t span, double units) {
  return set_detail(network, span, &SpanDetails::capacity, units);
}

hitless_error* hitless_network_set_price(hitless_network* network, int32_t span, double price) {
  return set_detail(network, span, &SpanDetails::price, price);
}

hitless_error* hitless_network_add_delay_limit(hitless_network* network, int32_t source, int32_t destination,
                                               double max_delay_ms) {
  return guarded([&] {
    required(network).network.delay_limits.push_back({NodeId{source}, NodeId{destination}, max_delay_ms});
  });
}

hitless_error* hitless_network_add_risk(hitless_network* network, const char* name, const int32_t* spans,
                                        size_t span_count, const int32_t* nodes, size_t node_count) {
  return guarded([&] {
    Risk risk{&required(name), ids_from<SpanId>(spans, span_count), ids_from<NodeId>(nodes, node_count)};
    required(network).network.risks.push_back(std::move(risk));
  });
}

hitless_error* hitless_network_load_risks(hitless_network* network, const char* path) {
  return guarded([&] {
    Network& own = required(network).network;
    own = with_risks(own, {.risks = &required(path)});
  });
}

void hitless_network_free(hitless_network* network) { delete network; }

hitless_error* hitless_planner_new(const hitless_network* network, const hitless_options* options,
                                   hitless_planner** planner) {
  return create(planner, [&] { return Planner(required(network).network, options_of(options)); });
}

hitless_error* hitless_planner_load(const char* path, const hitless_options* options,
                                    hitless_planner** planner) {
  return create(planner, [&] {
    const Options own = options_of(options);
    return Planner(load_plan(&required(path)), own);
  });
}

hitless_error* hitless_planner_parse(const char* bytes, size_t size, const hitless_options* options,
                                     hitless_planner** planner) {
  return create(planner, [&] {
    const Options own = options_of(options);
    return Planner(parse_plan({span_of(bytes, size).data(), size}), own);
  });
}

void hitless_planner_free(hitless_planner* planner) { delete planner; }

hitless_error* hitless_planner_admit(hitless_planner* planner, int32_t source, int32_t destination,
                                     int64_t units, hitless_change** change) {
  return change_by(planner, change,
                   [&](Planner& own) { return own.admit(NodeId{source}, NodeId{destination}, units); });
}

hitless_error* hitless_planner_release(hitless_planner* planner, int32_t source, int32_t destination,
                                       int64_t units, const hitless_seat* seats, size_t seat_count,
                                       hitless_change** change) {
  return change_by(planner, change, [&](Planner& own) {
    std::vector<Seat> chosen;
    for (const hitless_seat& seat : span_of(seats, seat_count))
      chosen.push_back({DesignId{seat.design}, seat.signal});
    return own.release(NodeId{source}, NodeId{destination}, units, chosen);
  });
}

hitless_error* hitless_planner_replan(hitless_planner* planner, const hitless_demand* demands, size_t count,
                                      const hitless_options* options, hitless_change** change) {
  return change_by(planner, change, [&](Planner& own) {
    return own.replan(demands_of(demands, count), replan_options_of(options));
  });
}

hitless_error* hitless_planner_replan_some(hitless_planner* planner, const hitless_demand* demands,
                                           size_t count, const hitless_options* options,
                                           hitless_change** change) {
  return change_by(planner, change, [&](Planner& own) {
    return own.replan_some(demands_of(demands, count), replan_options_of(options));
  });
}

hitless_error* hitless_planner_expect(hitless_planner* planner, const hitless_demand* demands, size_t count,
                                      const hitless_options* options) {
  return guarded(
      [&] { required(planner).planner.expect(demands_of(demands, count), replan_options_of(options)); });
}

hitless_error* hitless_planner_admit_circuit(hitless_planner* planner, const char* id, int32_t source,
                                             int32_t destination, int64_t units, hitless_change** change) {
  return change_by(planner, change, [&](Planner& own) {
    const std::string_view name = id != nullptr ? id : "";
    if (name.empty() && change == nullptr) throw InputError("with no id, `change` is needed to learn it");
    return own.admit(name, NodeId{source}, NodeId{destination}, units);
  });
}

hitless_error* hitless_planner_release_circuit(hitless_planner* planner, const char* id,
                                               hitless_change** change) {
  return change_by(planner, change, [&](Planner& own) { return own.release(&required(id)); });
}

hitless_error* hitless_planner_circuits(const hitless_planner* planner, hitless_texts** ids) {
  return guarded([&] {
    hitless_texts*& result = required(ids);
    result = handle_of(required(planner).planner.circuits());
  });
}

hitless_error* hitless_planner_circuit(const hitless_planner* planner, const char* id,
                                       hitless_placement** placement) {
  return create(placement, [&] { return required(planner).planner.circuit(&required(id)); });
}

hitless_error* hitless_planner_node(const hitless_planner* planner, const char* name, int32_t* node) {
  return guarded(
      [&] { required(node) = index(required(planner).planner.network().node_named(&required(name))); });
}

hitless_error* hitless_planner_units(const hitless_planner* planner, int32_t source, int32_t destination,
                                     int64_t* units) {
  return guarded(
      [&] { required(units) = required(planner).planner.units(NodeId{source}, NodeId{destination}); });
}

hitless_error* hitless_planner_ending(const hitless_planner* planner, int* ending) {
  return guarded([&] { required(ending) = index(required(planner).planner.ending()); });
}

hitless_error* hitless_planner_cost(const hitless_planner* planner, double* cost) {
  return guarded([&] { required(cost) = required(planner).planner.cost(); });
}

hitless_error* hitless_planner_running(const hitless_planner* planner, hitless_change** change) {
  return create(change, [&] {
    Change all;
    for (const auto& [design, count] : required(planner).planner.running()) {
      all.steps.push_back({Step::Kind::kOpen,
                           count,
                           nullptr,
                           design,
                           -1,
                           std::vector<int>(design->group.sources.size(), -1),
                           design->links,
                           {}});
      all.cost += static_cast<double>(count) * design->cost;
    }
    return all;
  });
}

hitless_error* hitless_planner_json(const hitless_planner* planner, char** text) {
  return text_by(text, [&] { return to_json(required(planner).planner.plan()); });
}

hitless_error* hitless_planner_save(const hitless_planner* planner, const char* path) {
  return guarded([&] { save_plan(required(planner).planner.plan(), &required(path)); });
}

double hitless_change_cost(const hitless_change* change) { return change->change.cost; }
int hitless_change_ending(const hitless_change* change) { return index(change->change.ending); }
size_t hitless_change_step_count(const hitless_change* change) { return change->change.steps.size(); }
size_t hitless_change_bridge_count(const hitless_change* change) { return change->change.bridges.size(); }

hitless_step hitless_change_step(const hitless_change* change, size_t i) {
  const Step& step = change->change.steps[i];
  return {index(step.kind),
          step.signal,
          step.copies,
          reinterpret_cast<const hitless_design*>(step.before.get()),
          reinterpret_cast<const hitless_design*>(step.after.get()),
          numbers_of(step.origins),
          reinterpret_cast<const hitless_link*>(step.added.data()),
          reinterpret_cast<const hitless_link*>(step.freed.data()),
          step.added.size(),
          step.freed.size()};
}

hitless_bridge_load hitless_change_bridge(const hitless_change* change, size_t i) {
  const BridgeLoad& load = change->change.bridges[i];
  return {index(load.span), index(load.from), load.units};
}

const char* hitless_change_circuit(const hitless_change* change) { return change->change.circuit.c_str(); }

const hitless_texts* hitless_change_moved(const hitless_change* change) {
  return reinterpret_cast<const hitless_texts*>(&change->change.moved);
}

const hitless_texts* hitless_change_step_circuits(const hitless_change* change, size_t i) {
  return reinterpret_cast<const hitless_texts*>(&change->change.steps[i].circuits);
}

hitless_demand hitless_placement_demand(const hitless_placement* placement) {
  return c_demand(placement->placement.demand);
}
size_t hitless_placement_ride_count(const hitless_placement* placement) {
  return placement->placement.rides.size();
}
size_t hitless_placement_bridge_count(const hitless_placement* placement) {
  return placement->placement.bridges.size();
}

hitless_ride hitless_placement_ride(const hitless_placement* placement, size_t i) {
  const Ride& ride = placement->placement.rides[i];
  return {c_demand(ride.leg),
          {static_cast<std::int64_t>(ride.seat.design), ride.seat.signal},
          reinterpret_cast<const hitless_design*>(ride.design.get()),
          ride.routes.size()};
}

hitless_route hitless_placement_route(const hitless_placement* placement, size_t ride, size_t i) {
  const std::vector<SpanId>& spans = placement->placement.rides[ride].routes[i];
  return {numbers_of(spans), spans.size()};
}

hitless_bridge_load hitless_placement_bridge(const hitless_placement* placement, size_t i) {
  const BridgeLoad& load = placement->placement.bridges[i];
  return {index(load.span), index(load.from), load.units};
}

void hitless_placement_free(hitless_placement* placement) { delete placement; }

hitless_group hitless_design_group(const hitless_design* design) {
  const Design& own = design_of(design);
  return {static_cast<std::int64_t>(own.id),
          own.cost,
          index(own.destination),
          numbers_of(own.group.sources),
          numbers_of(own.idle),
          own.group.sources.size(),
          own.idle.size(),
          own.group.streams.size()};
}

hitless_stream hitless_design_stream(const hitless_design* design, size_t i) {
  const Stream& stream = design_of(design).group.streams[i];
  return {index(stream.from),       numbers_of(stream.signals), numbers_of(stream.merges),
          numbers_of(stream.spans), stream.signals.size(),      stream.merges.size(),
          stream.spans.size()};
}

const uint8_t* hitless_design_weights(const hitless_design* design, size_t i) {
  const std::vector<std::uint8_t>& weights = design_of(design).group.streams[i].weights;
  return weights.empty() ? nullptr : weights.data();
}

hitless_tree hitless_design_tree(const hitless_design* design) {
  const std::optional<TreeGroup>& group = design_of(design).tree;
  if (!group) return {};
  return {numbers_of(group->tree), group->tree.size(), group->connections.size()};
}

hitless_connection hitless_design_connection(const hitless_design* design, size_t i) {
  const Design& own = design_of(design);
  if (!own.tree) return {};
  const Connection& connection = own.tree->connections[i];
  return {index(connection.from), index(own.group.sources[2 * i + 1]), numbers_of(connection.spans),
          connection.spans.size()};
}

hitless_error* hitless_change_json(const hitless_change* change, const hitless_planner* planner,
                                   char** text) {
  return text_by(text, [&] { return to_json(required(change).change, required(planner).planner.network()); });
}

void hitless_change_free(hitless_change* change) { delete change; }
