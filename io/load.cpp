#include "io/load.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "io/assemble.h"
#include "io/encoding.h"
#include "io/files.h"
#include "io/formats.h"
#include "io/node_names.h"
#include "io/plan_json.h"
#include "io/text.h"
#include "model/traffic.h"

namespace hitless::io {
namespace {

void validate(const LoadOptions& options) {
  if (options.demands && options.gravity) throw InputError("--demands and --gravity cannot both be given");
  if (options.gravity && (*options.gravity < 1 || *options.gravity > kMostUnits)) {
    throw InputError(fmt::format("--gravity must be from 1 to {}", kMostUnits));
  }
  if (options.unit && !(*options.unit > 0 && std::isfinite(*options.unit)))
    throw InputError("--unit must be above 0");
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
    found.push_back(node ? *node : names.require(trim(list.substr(0, end)), "--destinations"));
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
    demand.units = whole_units(static_cast<double>(demand.units), options.unit.value_or(1), "--gravity");
  }
  return demands;
}

// Our own format says just what is meant, but others often list a two-way demand once.
void check_directions(const Draft& draft, const Network& network, const LoadOptions& options, Notes& notes) {
  if (draft.listing != Listing::kOwn && !options.bidirectional && runs_one_way(network.demands)) {
    notes.warn("demands are listed one way only; --bidirectional adds each one's reverse");
  }
}

void replace_demands(Topology& topology, const LoadOptions& options, Notes& notes) {
  ReadOptions reading = options.reading;
  reading.format = options.demands_format;
  reading.for_demands = true;
  const Draft draft = read_draft(read_file(*options.demands), reading);
  if (draft.demands.empty()) throw InputError("the file has no demands");
  Notes own;
  topology.network.demands = import_demands(draft, topology, options.unit, own);
  check_directions(draft, topology.network, options, own);
  notes.append(own, options.demands->string() + ": ");
  topology.network.validate();
}

}  // namespace

Network load_network(const std::filesystem::path& path, const LoadOptions& options, Notes& notes) {
  validate(options);
  Topology topology;
  Network& network = topology.network;
  in_file(path, [&] {
    const Draft draft = read_draft(read_file(path), options.reading);
    topology = assemble_topology(draft, options.spans, notes);
    if (network.name.empty()) network.name = path.stem().string();
    if (options.gravity) {
      network.demands = generate_demands(network, options, notes);
    } else if (!options.demands) {
      network.demands = assemble_demands(draft, topology, options.unit, notes);
      check_directions(draft, network, options, notes);
    }
  });
  if (options.demands) in_file(*options.demands, [&] { replace_demands(topology, options, notes); });
  in_file(path, [&] {
    if (options.bidirectional) add_reverse_demands(network.demands);
    if (options.destinations)
      keep_destinations(network.demands, find_destinations(*options.destinations, network));
    network.validate();
  });
  return std::move(network);
}

Plan load_plan(const std::filesystem::path& path) {
  return in_file(path, [&] { return read_plan_json(decode_text(read_file(path, kLargestPlan))); });
}

}  // namespace hitless::io
