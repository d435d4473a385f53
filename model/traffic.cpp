#include "model/traffic.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <optional>
#include <random>
#include <utility>

#include "hitless/errors.h"
#include "model/graph.h"

namespace hitless {
namespace {

// With weights up to 2^20, the sum over all pairs, times kMaxUnits, still fits.
__extension__ using Wide = unsigned __int128;
constexpr std::uint64_t kHeaviest = 1 << 20;

IdVector<NodeId, std::uint64_t> node_weights(const Network& network, std::uint64_t seed) {
  std::optional<double> least;
  double most = 0;
  for (const Node& node : network.nodes) {
    if (!node.population) continue;
    least = std::min(least.value_or(*node.population), *node.population);
    most = std::max(most, *node.population);
  }
  IdVector<NodeId, std::uint64_t> weights;
  std::mt19937_64 random(seed);  // The standard fixes this generator's output, but not a distribution's.
  for (const Node& node : network.nodes) {
    if (least && most > 0) {
      weights.add(static_cast<std::uint64_t>(std::ceil(node.population.value_or(*least) / most * kHeaviest)));
    } else {
      // The reciprocal of a uniform number gives many small cities and a few large ones, here up to 10 to 1.
      weights.add(kHeaviest * 100 / (100 + random() % 901));
    }
  }
  return weights;
}

void sort_by_node(std::vector<Demand>& demands, NodeId Demand::*end) {
  if (demands.empty()) return;
  std::vector<std::size_t> next(index(std::ranges::max(demands, {}, end).*end) + 2);
  for (const Demand& demand : demands) ++next[index(demand.*end) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Demand> sorted(demands.size());
  for (const Demand& demand : demands) sorted[next[index(demand.*end)]++] = demand;
  demands = std::move(sorted);
}

}  // namespace

std::vector<Demand> gravity_traffic(const Network& network, Units total, std::uint64_t seed) {
  const IdVector<NodeId, std::uint64_t> weight = node_weights(network, seed);
  const IdVector<NodeId, PartId> part = connected_parts(network);
  IdVector<PartId, std::vector<NodeId>> members(network.nodes.size());
  IdVector<PartId, std::uint64_t> part_weight(network.nodes.size());
  IdVector<NodeId, std::uint64_t> running;  // The weight of its part, up to and including each node.
  Wide all_pairs = 0;
  for (const NodeId node : network.nodes.ids()) {
    all_pairs += Wide{2} * weight[node] * part_weight[part[node]];
    running.add(part_weight[part[node]] += weight[node]);
    members[part[node]].push_back(node);
  }
  if (all_pairs == 0) throw InputError("gravity traffic needs two connected nodes with some population");

  // Each pair passes on its remainder, so the total is exact and no pair is off by a whole unit. Bisection
  // skips the pairs that get nothing, so little traffic in a large network takes little time.
  std::vector<Demand> demands;
  Wide carried = all_pairs / 2;
  for (const NodeId destination : network.nodes.ids()) {
    const Wide pull = static_cast<Wide>(total) * weight[destination];
    const std::vector<NodeId>& sources = members[part[destination]];
    const auto weight_up_to = [&](NodeId source) {
      return running[source] - (source >= destination ? weight[destination] : 0);
    };
    std::uint64_t passed = 0;
    for (auto next = sources.begin();; ++next) {
      next = std::partition_point(next, sources.end(), [&](NodeId source) {
        return carried + pull * (weight_up_to(source) - passed) < all_pairs;
      });
      const std::uint64_t reached = weight_up_to(next == sources.end() ? sources.back() : *next);
      carried += pull * (reached - passed);
      passed = reached;
      if (next == sources.end()) break;
      demands.push_back({*next, destination, static_cast<Units>(carried / all_pairs)});
      carried %= all_pairs;
    }
  }
  return demands;
}

// Two counting sorts, the second of which keeps the order of the first.
std::vector<Demand> merged_demands(const std::vector<Demand>& demands, NodeId Demand::*first) {
  std::vector<Demand> merged;
  std::ranges::copy_if(demands, std::back_inserter(merged), [](const Demand& d) { return d.units > 0; });
  sort_by_node(merged, first == &Demand::source ? &Demand::destination : &Demand::source);
  sort_by_node(merged, first);
  std::size_t kept = 0;
  for (const Demand& demand : merged) {
    if (kept > 0 && merged[kept - 1].source == demand.source &&
        merged[kept - 1].destination == demand.destination) {
      merged[kept - 1].units += demand.units;
    } else {
      merged[kept++] = demand;
    }
  }
  merged.resize(kept);
  return merged;
}

void add_reverse_demands(std::vector<Demand>& demands) {
  const std::size_t given = demands.size();
  for (std::size_t i = 0; i < given; ++i)
    demands.push_back({demands[i].destination, demands[i].source, demands[i].units});
}

void keep_destinations(std::vector<Demand>& demands, std::span<const NodeId> destinations) {
  std::vector<NodeId> kept(destinations.begin(), destinations.end());
  std::sort(kept.begin(), kept.end());
  std::erase_if(
      demands, [&](const Demand& d) { return !std::binary_search(kept.begin(), kept.end(), d.destination); });
}

DelayLimits least_delay_limits(const std::vector<DelayLimit>& limits) {
  DelayLimits least;
  for (const auto& [source, destination, ms] : limits) {
    double& kept = least.try_emplace({source, destination}, ms).first->second;
    kept = std::min(kept, ms);
  }
  return least;
}

void tidy_delay_limits(Network& network) {
  DelayLimits all = least_delay_limits(std::exchange(network.delay_limits, {}));
  DelayLimits used;
  for (const Demand& demand : network.demands) used.insert(all.extract({demand.source, demand.destination}));
  network.delay_limits.reserve(used.size());
  for (const auto& [ends, ms] : used) network.delay_limits.push_back({ends.first, ends.second, ms});
}

bool runs_one_way(const std::vector<Demand>& demands) {
  std::vector<std::pair<NodeId, NodeId>> pairs;
  for (const Demand& demand : demands) {
    if (demand.units > 0 && demand.source != demand.destination)
      pairs.emplace_back(demand.source, demand.destination);
  }
  std::sort(pairs.begin(), pairs.end());
  return pairs.size() > 1 && std::none_of(pairs.begin(), pairs.end(), [&](const auto& pair) {
           return std::binary_search(pairs.begin(), pairs.end(), std::pair(pair.second, pair.first));
         });
}

}  // namespace hitless
