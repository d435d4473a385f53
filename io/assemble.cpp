#include "io/assemble.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/directions.h"
#include "io/lengths.h"
#include "io/risks.h"
#include "io/span_values.h"
#include "io/text.h"
#include "model/traffic.h"

namespace hitless::io {
namespace {

NodeNames index_keys(const Draft& draft) {
  if (std::ssize(draft.nodes) > kMaxNodes)
    throw InputError(fmt::format("more nodes than the limit of {}", kMaxNodes));
  NodeNames keys;
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    const DraftNode& item = draft.nodes[i];
    if (keys.add(item.key, static_cast<NodeId>(i))) continue;
    throw InputError(fmt::format("{}: the {} {} is already taken at {}", item.location,
                                 item.key == item.node.name ? "name" : "id", quote(item.key),
                                 draft.nodes[index(*keys.find(item.key))].location));
  }
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    for (const std::string& alias : draft.nodes[i].aliases) keys.add(alias, static_cast<NodeId>(i));
  }
  return keys;
}

// The first node with a name keeps it.
// One with none takes its id, and a repeat takes a number, as in "Paris #2".
IdVector<NodeId, Node> unique_nodes(const Draft& draft, Notes& notes) {
  IdVector<NodeId, Node> nodes;
  std::unordered_set<std::string> taken;
  std::vector<bool> keeps;
  for (const DraftNode& item : draft.nodes) {
    if (item.node.population.value_or(0) < 0)
      throw InputError(item.location + ": the population is negative");
    nodes.add(item.node);
    keeps.push_back((!item.node.name.empty() || item.key.empty()) && taken.insert(item.node.name).second);
  }
  std::unordered_map<std::string, int> uses;
  CountedWarning renamed;
  for (const NodeId id : nodes.ids()) {
    if (keeps[index(id)]) continue;
    Node& node = nodes[id];
    const std::string stem = node.name.empty() ? draft.nodes[index(id)].key : node.name;
    for (node.name = stem; !taken.insert(node.name).second;)
      node.name = fmt::format("{} #{}", stem, ++uses[stem] + 1);
    if (node.name == stem) continue;
    node.original_name = stem;
    renamed.add(draft.nodes[index(id)].location);
  }
  renamed.warn(notes, "repeated names were given a number, as in \"Paris #2\"");
  return nodes;
}

// Where they are not needed for lengths, coordinates that cannot be degrees are kept as a drawing.
void check_coordinates(const Draft& draft, Network& network, bool were_measured) {
  for (const DraftNode& item : draft.nodes) {
    const std::optional<Point>& point = item.node.degrees;
    if (!point || (std::abs(point->x) <= 360 && std::abs(point->y) <= 90)) continue;
    if (were_measured || draft.listing == Listing::kOwn) {
      throw InputError(fmt::format("{}: longitude {} and latitude {} are not on the globe", item.location,
                                   point->x, point->y));
    }
    for (Node& node : network.nodes) node.plane = std::exchange(node.degrees, std::nullopt);
    return;
  }
}

using Resolver = std::function<NodeId(const std::string& key, const std::string& location)>;

void convert_demands(const Draft& draft, const Resolver& resolve, std::optional<double> unit,
                     Network& network, Notes& notes) {
  std::vector<Demand> demands;
  network.delay_limits.clear();
  CountedWarning rounded;
  CountedWarning local;
  for (const auto& [location, source, destination, traffic, max_delay_ms] : draft.demands) {
    if (traffic < 0) throw InputError(fmt::format("{}: the traffic {} is negative", location, traffic));
    if (!unit && traffic != std::floor(traffic)) {
      if (draft.listing == Listing::kOwn) {
        throw InputError(fmt::format(
            "{}: {} is not a whole number of units; `LoadOptions::unit = 1` rounds up", location, traffic));
      }
      rounded.add(location);
    }
    const Units units = whole_units(traffic, unit.value_or(1), location);
    const Demand& demand =
        demands.emplace_back(Demand{resolve(source, location), resolve(destination, location), units});
    if (demand.source == demand.destination && units > 0) local.add(location);
    if (max_delay_ms) network.delay_limits.push_back({demand.source, demand.destination, *max_delay_ms});
  }
  rounded.warn(notes, "demands were rounded up to whole units (see `LoadOptions::unit`)");
  local.warn(notes, "demands from a node to itself need no route");
  network.demands = std::move(demands);
  tidy_delay_limits(network);
}

// A list of demands keeps its ids as written, since "1.0" may be a node's very name, or else be 1.
std::string spelling_in(const NodeNames& known, const std::string& name) {
  return known.find(name) || !known.find(plain_id(name)) ? name : plain_id(name);
}

// The first node that stands before one with a lower number, if all are numbered: by ids, or by names such as
// "R7".
std::optional<NodeId> first_out_of_order(const Topology& topology) {
  const Network& network = topology.network;
  const int base = topology.keys.find("0") ? 0 : 1;
  std::vector<double> by_id(network.nodes.size(), -1);
  std::vector<double> by_name;
  std::unordered_set<std::string_view> stems;
  for (const NodeId id : network.nodes.ids()) {
    if (const auto node = topology.keys.find(std::to_string(base + index(id))))
      by_id[index(*node)] = static_cast<double>(index(id));
    const std::string_view name = network.name_of(id);
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    stems.insert(name.substr(0, digits));
    by_name.push_back(parse_number(name.substr(digits)).value_or(-1));
  }
  if (stems.size() > 1) by_name.clear();
  for (const std::vector<double>* numbers : {&by_name, &by_id}) {
    const auto drop = std::is_sorted_until(numbers->begin(), numbers->end());
    if (drop != numbers->end() && std::find(numbers->begin(), numbers->end(), -1) == numbers->end())
      return static_cast<NodeId>(drop - numbers->begin() - 1);
  }
  return std::nullopt;
}

void note_matching_by_position(const Topology& topology, Notes& notes) {
  const auto name = [&](auto position) {
    return quote(topology.network.name_of(static_cast<NodeId>(position)));
  };
  if (const std::optional<NodeId> node = first_out_of_order(topology)) {
    notes.warn(
        fmt::format("its nodes are matched by position, but the network's are numbered out of order: {} "
                    "comes before {}; to "
                    "match by name, put the names along the top of the matrix",
                    name(*node), name(index(*node) + 1)));
  } else {
    notes.inform(fmt::format("its nodes are matched by position, from {} to {}", name(0),
                             name(topology.network.nodes.size() - 1)));
  }
}

}  // namespace

Topology assemble_topology(const Draft& draft, const SpanOptions& options, Notes& notes) {
  if (draft.nodes.empty()) {
    throw InputError(draft.demands.empty()
                         ? "the network has no nodes"
                         : "the file holds only demands; give it as `LoadOptions::demands`");
  }
  if (std::ssize(draft.links) > 2 * kMaxSpans)
    throw InputError(fmt::format("more spans than the limit of {}", kMaxSpans));
  notes.append(draft.notes);
  Topology topology{{.name = draft.name}, index_keys(draft)};
  Network& network = topology.network;
  network.nodes = unique_nodes(draft, notes);
  CountedWarning loops;
  std::vector<std::optional<SpanId>> span_of;
  span_of.reserve(draft.links.size());
  for (const DraftLink& link : draft.links) {
    const SpanId id = network.spans.add(
        {topology.keys.require(link.from, link.location), topology.keys.require(link.to, link.location)});
    network.set_details(id, {link.name, link.reverse_name});
    span_of.emplace_back(id);
    if (link.from == link.to) loops.add(link.location);
  }
  check_coordinates(draft, network, set_lengths(network, draft, options.length, notes));
  const bool as_written = draft.listing == Listing::kOwn && !options.directed.value_or(false);
  if (as_written) {
    loops.warn(notes, "spans from a node to itself keep their numbers, but carry nothing");
  } else {
    span_of = pair_directions(draft, options.directed, network, notes);
  }
  set_capacities(network, draft, span_of, notes);
  set_prices(network, draft, span_of, options.cost, notes);
  if (draft.links.empty() && network.nodes.size() > 1) notes.warn("the file has no links");
  for (const std::string& limit : draft.ignored_limits)
    notes.inform(fmt::format("plans do not honour the file's {}", limit));
  network.risks = assemble_risks(draft, span_of, topology.keys, notes);
  if (!as_written) std::for_each(network.risks.begin(), network.risks.end(), remove_repeats);
  network.validate();
  return topology;
}

Units whole_units(double traffic, double unit, std::string_view location) {
  const double quotient = traffic / unit;
  if (quotient > static_cast<double>(kMaxUnits)) {
    throw InputError(
        fmt::format("{}: the traffic passes the limit of {} units; use a larger `LoadOptions::unit`",
                    location, kMaxUnits));
  }
  // 2.1 / 0.3 is a hair over 7 in binary, and must not become 8.
  const bool whole =
      std::abs(quotient - std::round(quotient)) <= 2 * std::numeric_limits<double>::epsilon() * quotient;
  return std::max<Units>(traffic > 0 ? 1 : 0,
                         static_cast<Units>(whole ? std::round(quotient) : std::ceil(quotient)));
}

void assemble_demands(const Draft& draft, Topology& topology, std::optional<double> unit, Notes& notes) {
  convert_demands(
      draft,
      [&](const std::string& key, const std::string& location) {
        return topology.keys.require(key, location);
      },
      unit, topology.network, notes);
}

void import_demands(const Draft& draft, Topology& topology, std::optional<double> unit, Notes& notes) {
  notes.append(draft.notes);
  const NodeNames own_keys = index_keys(draft);
  Notes unused;
  const IdVector<NodeId, Node> own_nodes = unique_nodes(draft, unused);
  const auto name_for = [&](const std::string& key, const std::string& location) -> const std::string& {
    return own_nodes.empty() ? key : own_nodes[own_keys.require(key, location)].name;
  };
  const auto knows_all = [&](const NodeNames& known) {
    return std::all_of(draft.demands.begin(), draft.demands.end(), [&](const DraftDemand& demand) {
      return known.find(spelling_in(known, name_for(demand.source, demand.location))) &&
             known.find(spelling_in(known, name_for(demand.destination, demand.location)));
    });
  };
  const NodeNames names(topology.network);
  const bool by_name = knows_all(names);
  if (draft.nodes_are_positions && !own_nodes.empty() &&
      (!by_name || parse_number(own_nodes[NodeId{0}].name))) {
    if (own_nodes.size() != topology.network.nodes.size()) {
      throw InputError(fmt::format("it has {} unnamed nodes, but the network has {}", own_nodes.size(),
                                   topology.network.nodes.size()));
    }
    note_matching_by_position(topology, notes);
    return convert_demands(
        draft,
        [&](const std::string& key, const std::string& location) { return own_keys.require(key, location); },
        unit, topology.network, notes);
  }
  const bool by_id = !by_name && knows_all(topology.keys);
  if (by_id) notes.inform("its nodes are matched by their ids in the network file");
  const NodeNames& known = by_id ? topology.keys : names;
  convert_demands(
      draft,
      [&](const std::string& key, const std::string& location) {
        return known.require(spelling_in(known, name_for(key, location)), location);
      },
      unit, topology.network, notes);
}

}  // namespace hitless::io
