#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "analysis/trial.h"
#include "hitless/errors.h"
#include "model/graph.h"
#include "model/parallel.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless {
namespace analysis {
namespace {

using Tally = Simulation::Tally;

constexpr int kMinFrames = 4;                            // So that some go before the cut, and some after.
constexpr int kMaxFrames = 100'000;                      // Their events and buffers are all held at once.
constexpr std::size_t kMaxBytes = std::size_t{1} << 26;  // Of one signal in one trial.

// The seed of a part's first group. The multiplier spreads nearby seeds apart, and the part's number goes in
// the high 32 bits, so that adding 1 for each group never reaches the next part's seeds.
std::uint64_t seed_of(std::uint64_t seed, std::size_t part) {
  return seed * 0x9E3779B97F4A7C15U + (part << 32U);
}

void validate(const Plan& plan, const SimulationOptions& options) {
  options.validate();
  if (const SchemeInfo& info = info_of(plan.scheme); info.needs_signalling) {
    throw InputError(fmt::format(
        "{} switch after a cut, and have no frames to code; verify gives their recovery time", info.title));
  }
  check_nodes(plan);
  for (const std::vector<SpanId>& cut : options.cuts) {
    for (const SpanId span : cut) {
      if (!plan.network.spans.contains(span))
        throw InputError(fmt::format("there is no span {}", index(span)));
    }
  }
  if (const std::optional<std::string> fault = find_malformed(plan)) throw InputError(*fault);
}

// A bridge is a group of one signal with one path.
std::vector<Group> bridge_groups(const Plan& plan) {
  std::vector<Group> groups;
  for (const BridgeLoad& load : plan.bridges) {
    if (plan.network.spans.contains(load.span))
      groups.push_back({load.units, {load.from}, {{load.from, {0}, {}, {load.span}}}});
  }
  return groups;
}

constexpr int kIntact = -1;

// Runs each group intact, and under each cut that touches it. The tallies are keyed by cut, or kIntact.
std::map<int, Tally> try_groups(const Network& network, std::span<const Group> groups,
                                const std::vector<Tally>& cuts,
                                const IdVector<SpanId, std::vector<int>>& cuts_of,
                                const SimulationOptions& options, std::uint64_t seed) {
  std::map<int, Tally> tallies;
  for (const Group& group : groups) {
    std::set<int> concerned;
    for (const Stream& stream : group.streams) {
      for (const SpanId span : stream.spans) concerned.insert(cuts_of[span].begin(), cuts_of[span].end());
    }
    Trial trial(network, group, options, seed++);
    trial.run({}, tallies[kIntact]);
    for (const int cut : concerned) trial.run(cuts[cut].spans, tallies[cut]);
  }
  return tallies;
}

}  // namespace
}  // namespace analysis

void SimulationOptions::validate() const {
  assumptions.validate();
  check_threads(threads);
  if (frames < analysis::kMinFrames || frames > analysis::kMaxFrames)
    throw InputError(fmt::format("`SimulationOptions::frames` must be from {} to {}", analysis::kMinFrames,
                                 analysis::kMaxFrames));
  if (payload < 1 || payload > analysis::kMaxBytes / frames)
    throw InputError(fmt::format("`SimulationOptions::payload` must be from 1 to {} with so many frames",
                                 analysis::kMaxBytes / frames));
}

Simulation simulate(const Plan& plan, const SimulationOptions& options) {
  analysis::validate(plan, options);
  const Network& network = plan.network;
  Simulation result;
  for (const std::vector<SpanId>& cut : options.cuts) result.cuts.push_back({cut});
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  for (const SpanId span : network.spans.ids()) {
    if (options.cuts.empty() && !is_bridge[span]) result.cuts.push_back({{span}});
  }
  IdVector<SpanId, std::vector<int>> cuts_of(network.spans.size());
  for (int i = 0; i < std::ssize(result.cuts); ++i) {
    for (const SpanId span : result.cuts[i].spans) cuts_of[span].push_back(i);
  }

  const std::vector<Group> bare = analysis::bridge_groups(plan);
  std::vector<std::map<int, Simulation::Tally>> parts(plan.destinations.size() + 1);
  arena_for(options.threads).execute([&] {
    for_each_index(parts.size(), 1, [&](std::size_t i) {
      parts[i] = analysis::try_groups(network, i == 0 ? bare : plan.destinations[i - 1].groups, result.cuts,
                                      cuts_of, options, analysis::seed_of(options.seed, i));
    });
  });
  for (const auto& part : parts) {
    for (const auto& [cut, tally] : part)
      (cut == analysis::kIntact ? result.intact : result.cuts[cut]) += tally;
  }
  return result;
}

}  // namespace hitless
