#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "analysis/span_classes.h"
#include "analysis/tree_trial.h"
#include "analysis/trial.h"
#include "hitless/errors.h"
#include "model/graph.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"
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
    throw InputError(
        fmt::format("under {}, traffic is switched after a cut and there are no frames to code; verify gives "
                    "the recovery time",
                    info.title));
  }
  check_nodes(plan);
  if (const std::optional<std::string> fault = find_malformed(plan)) throw InputError(*fault);
}

// A bridge is a group of one signal with one path.
std::vector<Group> bridge_groups(const Plan& plan) {
  std::vector<Group> groups;
  for (const BridgeLoad& load : plan.bridges) {
    if (plan.network.spans.contains(load.span) && plan.network.spans[load.span].touches(load.from))
      groups.push_back({load.units, {load.from}, {{load.from, {0}, {}, {load.span}}}});
  }
  return groups;
}

// An empty tally for failures that come at once.
Tally tally_for(const Network& network, const std::vector<Failure>& failures,
                const std::vector<Link>& links = {}) {
  Tally tally;
  std::set<SpanId> seen;
  for (const Failure& failure : failures) {
    for (const SpanId span : failure.spans) {
      if (!network.spans.contains(span)) throw InputError(fmt::format("there is no span {}", index(span)));
      if (seen.insert(span).second) tally.spans.push_back(span);
    }
    if (failure.kind == Failure::Kind::kRisk || failure.kind == Failure::Kind::kNode)
      tally.causes.push_back(failure);
  }
  for (const Link link : std::set(links.begin(), links.end())) {
    if (!network.spans.contains(link.span) || !network.spans[link.span].touches(link.from))
      throw InputError(fmt::format("there is no span {} from node {}", index(link.span), index(link.from)));
    if (!seen.contains(link.span)) tally.links.push_back(link);
  }
  return tally;
}

// What to try on each group.
struct Schedule {
  Schedule(const Plan& plan, const SimulationOptions& options)
      : beyond_spans(plan.protect.beyond_spans()), cuts_of(plan.network.spans.size()) {
    const Network& network = plan.network;
    for (const std::vector<SpanId>& cut : options.cuts) add(tally_for(network, {{.spans = cut}}));
    for (const std::vector<Failure>& failures : options.failures) add(tally_for(network, failures));
    for (const SimulationOptions::Outage& outage : options.outages)
      add(tally_for(network, outage.failures, outage.links));
    if (!cuts.empty()) return;
    const IdVector<SpanId, bool> is_bridge = find_bridges(network);
    for (const SpanId span : network.spans.ids()) {
      if (!is_bridge[span]) add({{span}});
    }
    for (const Failure& failure : list_failures(network, plan.protect)) add(tally_for(network, {failure}));
    // Only on a tree does what one direction delivers change what the other must do.
    for (const SpanId span : network.spans.ids()) {
      if (is_bridge[span] || layout_of(plan) != Layout::kTrees) continue;
      for (const NodeId from : {network.spans[span].a, network.spans[span].b}) add({.links = {{span, from}}});
    }
    tries_pairs = plan.protect.pairs;
  }

  void add(Tally cut) {
    const auto number = static_cast<int>(cuts.size());
    for (const SpanId span : cut.spans) cuts_of[span].push_back(number);
    for (const Link link : cut.links) cuts_of[link.span].push_back(number);
    cuts.push_back(std::move(cut));
  }

  bool beyond_spans;
  bool tries_pairs = false;
  std::vector<Tally> cuts;
  IdVector<SpanId, std::vector<int>> cuts_of;
};

using SpanPair = std::array<SpanId, 2>;

struct Tallies {
  Tally intact, harmless_pairs;
  std::map<int, Tally> cuts;
  std::map<SpanPair, Tally> harmful_pairs;
  std::vector<Simulation::Signal> signals;
};

// A pair with a span that the group does not use, or of two that carry the same streams, leaves what a single
// cut does.
void try_pairs(const Group& group, Trial& trial, Tallies& tallies) {
  std::set<SpanId> spans;
  for (const auto& [streams, alike] : span_classes(group)) spans.insert(alike.front());
  for (auto second = spans.begin(); second != spans.end(); ++second) {
    for (auto first = spans.begin(); first != second; ++first) {
      const SpanPair pair{*first, *second};
      const Tally tally = trial.run({.spans = pair, .excuses_exposed = true});
      (tally.lost + tally.wrong > 0 ? tallies.harmful_pairs[pair] : tallies.harmless_pairs) += tally;
    }
  }
}

// Runs a group under each cut that touches its links.
template <class AnyTrial>
void try_cuts(AnyTrial& trial, const std::vector<Link>& links, const Schedule& schedule, Tallies& tallies) {
  std::set<int> concerned;
  for (const Link link : links)
    concerned.insert(schedule.cuts_of[link.span].begin(), schedule.cuts_of[link.span].end());
  for (const int number : concerned) {
    const Tally& tally = schedule.cuts[number];
    const Cut cut{tally.spans, tally.links, schedule.beyond_spans || !tally.causes.empty()};
    if (std::ranges::any_of(links, [&](Link link) { return cut.takes(link); }))
      tallies.cuts[number] += trial.run(cut);
  }
}

// Bridges have no destination, and their signals are not listed.
Tallies try_groups(const Network& network, std::optional<NodeId> destination, std::span<const Group> groups,
                   const Schedule& schedule, const SimulationOptions& options, std::uint64_t seed) {
  Tallies tallies;
  for (int number = 0; number < std::ssize(groups); ++number) {
    const Group& group = groups[number];
    Trial trial(network, group, options, seed++);
    tallies.intact += trial.run({});
    for (int i = 0; destination && i < std::ssize(group.sources); ++i)
      tallies.signals.push_back(
          {group.sources[i], *destination, false, number, i, trial.offset_ms(i), trial.delay_ms(i)});
    try_cuts(trial, links_of(network, group), schedule, tallies);
    if (schedule.tries_pairs) try_pairs(group, trial, tallies);
  }
  return tallies;
}

Tallies try_tree(const Plan& plan, int number, const Schedule& schedule, const SimulationOptions& options,
                 std::uint64_t seed) {
  const TreeGroup& group = tree_groups(plan)[number];
  TreeTrial trial(plan.network, group, options, seed);
  Tallies tallies;
  tallies.intact += trial.run({});
  tallies.signals.reserve(2 * group.connections.size());
  for (int end = 0; end < 2 * std::ssize(group.connections); ++end)
    tallies.signals.push_back(
        {trial.node_of(end), trial.node_of(end ^ 1), true, number, end, 0, trial.delay_ms(end)});
  try_cuts(trial, links_of(plan.network, group), schedule, tallies);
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
  analysis::Schedule schedule(plan, options);
  const std::vector<Group> bare = analysis::bridge_groups(plan);
  const std::size_t first_tree = plan.destinations.size() + 1;
  std::vector<analysis::Tallies> parts(first_tree + tree_groups(plan).size());
  arena_for(options.threads).execute([&] {
    for_each_index(parts.size(), 1, [&](std::size_t i) {
      const std::uint64_t seed = analysis::seed_of(options.seed, i);
      if (i == 0) {
        parts[i] = analysis::try_groups(plan.network, std::nullopt, bare, schedule, options, seed);
      } else if (i < first_tree) {
        const DestinationPlan& part = plan.destinations[i - 1];
        parts[i] = analysis::try_groups(plan.network, part.node, part.groups, schedule, options, seed);
      } else {
        parts[i] = analysis::try_tree(plan, static_cast<int>(i - first_tree), schedule, options, seed);
      }
    });
  });

  Simulation result{.cuts = std::move(schedule.cuts)};
  std::map<analysis::SpanPair, Simulation::Tally> harmful_pairs;
  for (const analysis::Tallies& part : parts) {
    result.intact += part.intact;
    result.signals.insert(result.signals.end(), part.signals.begin(), part.signals.end());
    result.pairs += part.harmless_pairs;
    for (const auto& [cut, tally] : part.cuts) result.cuts[cut] += tally;
    for (const auto& [pair, tally] : part.harmful_pairs) harmful_pairs[pair] += tally;
  }
  for (auto& [pair, tally] : harmful_pairs) {
    tally.spans.assign(pair.begin(), pair.end());
    result.cuts.push_back(std::move(tally));
  }
  return result;
}

}  // namespace hitless
