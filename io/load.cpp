#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "hitless/files.h"
#include "io/assemble.h"
#include "io/encoding.h"
#include "io/files.h"
#include "io/formats.h"
#include "io/network_json.h"
#include "io/node_names.h"
#include "io/plan_json.h"
#include "io/readers/risk_table.h"
#include "io/site_file.h"
#include "io/span_values.h"
#include "io/text.h"
#include "model/traffic.h"
#include "model/verifier.h"

namespace hitless {
namespace io {
namespace {

void validate(const LoadOptions& options) {
  if (options.demands && options.gravity)
    throw InputError("`LoadOptions::demands` and `LoadOptions::gravity` cannot both be given");
  if (options.gravity && (*options.gravity < 1 || *options.gravity > kMaxUnits)) {
    throw InputError(fmt::format("`LoadOptions::gravity` must be from 1 to {}", kMaxUnits));
  }
  if (options.unit && !(*options.unit > 0 && std::isfinite(*options.unit)))
    throw InputError("`LoadOptions::unit` must be above 0");
  if (options.capacity && !(*options.capacity >= 0 && std::isfinite(*options.capacity)))
    throw InputError("`LoadOptions::capacity` must be at least 0");
}

// A name may itself hold commas, so the longest run of pieces that is a name is taken.
std::vector<NodeId> find_destinations(std::string_view list, const Network& network) {
  const NodeNames names(network);
  std::vector<NodeId> found;
  while (true) {
    std::size_t end = list.size();
    const auto node_up_to = [&](std::size_t size) {
      const std::optional<NodeId> exact = names.find(list.substr(0, size));
      return exact ? exact : names.find(trim(list.substr(0, size)));
    };
    while (!node_up_to(end) && list.substr(0, end).find(',') != std::string_view::npos)
      end = list.rfind(',', end - 1);
    const std::optional<NodeId> node = node_up_to(end);
    found.push_back(node ? *node : names.require(trim(list.substr(0, end)), "`LoadOptions::destinations`"));
    if (end == list.size()) return found;
    list.remove_prefix(end + 1);
  }
}

std::vector<Demand> generate_demands(const Network& network, const LoadOptions& options, Notes& notes) {
  const auto populated = std::count_if(network.nodes.begin(), network.nodes.end(),
                                       [](const Node& node) { return node.population.value_or(0) > 0; });
  notes.inform(populated > 0
                   ? fmt::format("gravity traffic is weighted by population, which {} of {} nodes have",
                                 populated, network.nodes.size())
                   : fmt::format("gravity traffic is weighted at random, from seed {}", options.seed));
  std::vector<Demand> demands = gravity_traffic(network, *options.gravity, options.seed);
  for (Demand& demand : demands) {
    demand.units =
        whole_units(static_cast<double>(demand.units), options.unit.value_or(1), "`LoadOptions::gravity`");
  }
  return demands;
}

// Our own format says just what is meant, but others often list a two-way demand once.
void check_directions(const Draft& draft, const Network& network, const LoadOptions& options, Notes& notes) {
  if (draft.listing != Listing::kOwn && !options.bidirectional && runs_one_way(network.demands)) {
    notes.warn("demands are listed one way only; `LoadOptions::bidirectional` adds each one's reverse");
  }
}

// Demands that are already in units, and are divided again, have the product as their unit.
std::optional<double> unit_of(const Draft& draft, const LoadOptions& options) {
  if (!draft.unit) return options.unit;
  return *draft.unit * options.unit.value_or(1);
}

ReadOptions read_options_of(const LoadOptions& options, bool for_demands) {
  return {.format = for_demands ? options.demands_format : options.format,
          .encoding = options.encoding,
          .for_demands = for_demands,
          .decimal = options.decimal,
          .header = options.header,
          .length = options.length,
          .ends = for_demands ? options.demands_ends : options.ends,
          .demands_ends = options.demands_ends,
          .traffic = options.traffic,
          .no_span = options.no_span,
          .demands_row = options.demands_row,
          .cost = options.cost,
          .skips_demands = options.demands || options.gravity};
}

void take_demands(const Draft& draft, Topology& topology, const LoadOptions& options, Notes& notes) {
  import_demands(draft, topology, options.unit, notes);
  topology.network.unit = unit_of(draft, options);
  check_directions(draft, topology.network, options, notes);
}

void replace_demands(Topology& topology, const LoadOptions& options, bool may_be_none, Notes& notes) {
  in_file(*options.demands, [&] {
    Notes own;
    use_draft(read_file(*options.demands), read_options_of(options, true), [&](const Draft& draft) {
      if (draft.demands.empty() && !may_be_none) throw InputError("the file has no demands");
      take_demands(draft, topology, options, own);
    });
    notes.append(own, options.demands->string() + ": ");
    topology.network.validate();
  });
}

// They come before the spans, whose lengths may be measured between them.
void place_nodes(Draft& draft, const LoadOptions& options, Notes& notes) {
  if (!options.nodes) return;
  const std::filesystem::path& path = *options.nodes;
  Notes own;
  in_file(path, [&] { add_site_file(read_file(path), read_options_of(options, false), draft, own); });
  notes.append(own, path.string() + ": ");
}

void add_risks(Topology& topology, const LoadOptions& options, Notes& notes) {
  if (!options.risks) return;
  const std::filesystem::path& path = *options.risks;
  Notes own;
  in_file(path, [&] { add_risk_table(read_file(path), read_options_of(options, false), topology, own); });
  notes.append(own, path.string() + ": ");
}

void shape_demands(Network& network, const LoadOptions& options) {
  if (options.bidirectional) {
    add_reverse_demands(network.demands);
    for (const auto& [source, destination, ms] : std::vector(network.delay_limits))
      network.delay_limits.push_back({destination, source, ms});
  }
  if (options.destinations)
    keep_destinations(network.demands, find_destinations(*options.destinations, network));
  tidy_delay_limits(network);
  network.validate();
}

// `old_unit` is what the capacities have been divided by already. New traffic with no unit is taken to be in
// it.
void scale_capacities(Network& network, std::optional<double> old_unit, const LoadOptions& options,
                      Notes& notes) {
  if (options.capacity) {
    set_every_capacity(network, *options.capacity);
    if (options.unit) divide_capacities(network, *options.unit, notes);
  } else if (network.unit && network.unit != old_unit) {
    divide_capacities(network, *network.unit / old_unit.value_or(1), notes);
  }
}

void note_lost_delay_limits(bool had_limits, const Network& network, Notes& notes) {
  if (had_limits && network.delay_limits.empty())
    notes.inform("the delay limits went with the old demands, and the new ones have none");
}

void append_notes(const Notes& notes, std::vector<Note>* list) {
  if (list != nullptr) list->insert(list->end(), notes.items().begin(), notes.items().end());
}

// With the file's own demands and risks, or with gravity traffic.
Topology assemble_network(const Draft& draft, const LoadOptions& options, Notes& notes) {
  Topology topology = assemble_topology(draft, {options.length, options.directed, options.cost}, notes);
  Network& network = topology.network;
  if (options.gravity) {
    network.demands = generate_demands(network, options, notes);
    network.unit = options.unit;
  } else if (draft.demand_sheet) {
    take_demands(*draft.demand_sheet, topology, options, notes);
  } else if (!options.demands) {
    assemble_demands(draft, topology, options.unit, notes);
    network.unit = unit_of(draft, options);
    check_directions(draft, network, options, notes);
  }
  for (const Grid& sheet : draft.risk_sheets)
    add_risk_rows(sheet, read_options_of(options, false), topology, notes);
  return topology;
}

// `path` only names the bytes, and may be empty.
Network read_network(std::string bytes, const std::filesystem::path& path, const LoadOptions& options,
                     std::vector<Note>* list) {
  Notes notes;
  Topology topology;
  Network& network = topology.network;
  std::optional<double> old_unit;
  bool had_limits = false;
  in_file(path, [&] {
    use_draft(std::move(bytes), read_options_of(options, false), [&](Draft& draft) {
      old_unit = draft.unit;
      had_limits =
          std::ranges::any_of(draft.demands, [](const DraftDemand& d) { return d.max_delay_ms.has_value(); });
      place_nodes(draft, options, notes);
      topology = assemble_network(draft, options, notes);
    });
  });
  if (network.name.empty()) network.name = path.stem().string();
  if (options.demands) replace_demands(topology, options, /*may_be_none=*/false, notes);
  note_lost_delay_limits(had_limits, network, notes);
  scale_capacities(network, old_unit, options, notes);
  add_risks(topology, options, notes);
  in_file(path, [&] { shape_demands(network, options); });
  append_notes(notes, list);
  return std::move(network);
}

}  // namespace
}  // namespace io

Network load_network(const std::filesystem::path& path, const LoadOptions& options,
                     std::vector<Note>* notes) {
  io::validate(options);
  return io::read_network(io::in_file(path, [&] { return io::read_file(path); }), path, options, notes);
}

Network parse_network(std::string_view bytes, const LoadOptions& options, std::vector<Note>* notes) {
  io::validate(options);
  return io::read_network(std::string(bytes), {}, options, notes);
}

Network with_demands(const Network& network, const LoadOptions& options, std::vector<Note>* notes) {
  io::validate(options);
  network.validate();
  if (!options.demands && !options.gravity)
    throw InputError("`LoadOptions::demands` or `LoadOptions::gravity` must be given");
  io::Notes own;
  io::Topology topology{network, {}};
  if (options.gravity) {
    topology.network.demands = io::generate_demands(network, options, own);
    topology.network.delay_limits.clear();
    topology.network.unit = options.unit;
  } else {
    io::replace_demands(topology, options, /*may_be_none=*/true, own);
  }
  io::note_lost_delay_limits(!network.delay_limits.empty(), topology.network, own);
  io::scale_capacities(topology.network, network.unit, options, own);
  io::shape_demands(topology.network, options);
  if (const std::optional<double>& unit = topology.network.unit; network.unit && unit != network.unit) {
    own.warn(
        fmt::format("the old demands were divided by {0}, but the new ones {1}; `LoadOptions::unit = {0}` "
                    "keeps the scale",
                    *network.unit, unit ? fmt::format("by {}", *unit) : "are not"));
  }
  io::append_notes(own, notes);
  return std::move(topology.network);
}

Network with_risks(Network network, const LoadOptions& options, std::vector<Note>* notes) {
  network.validate();
  io::Notes own;
  io::Topology topology{std::move(network), {}};
  io::add_risks(topology, options, own);
  topology.network.validate();
  io::append_notes(own, notes);
  return std::move(topology.network);
}

std::vector<Demand> load_demands(const Network& network, const LoadOptions& options,
                                 std::vector<Note>* notes) {
  return with_demands(network, options, notes).demands;
}

Plan load_plan(const std::filesystem::path& path) {
  return io::in_file(
      path, [&] { return io::read_plan_json(io::decode_text(io::read_file(path, io::kMaxPlanBytes))); });
}

Plan parse_plan(std::string_view bytes) { return io::read_plan_json(io::decode_text(std::string(bytes))); }

std::string to_json(const Network& network) {
  network.validate();
  return io::write_network_json(network);
}

std::string to_json(const Plan& plan) {
  check_nodes(plan);
  return io::write_plan_json(plan);
}

void save_plan(const Plan& plan, const std::filesystem::path& path) {
  const std::string text = to_json(plan);
  io::in_file(path, [&] { io::write_file(path, text); });
}

}  // namespace hitless
