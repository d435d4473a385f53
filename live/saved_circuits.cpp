#include "live/saved_circuits.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <string>

#include <boost/locale/utf.hpp>
#include <fmt/core.h>

#include "hitless/errors.h"
#include "live/group_edits.h"
#include "live/tree_designs.h"
#include "model/plan.h"

namespace hitless::live {
namespace {

// Puts a plan's circuits in its groups, and checks them on the way.
class Usher {
 public:
  Usher(const Plan& plan, const BridgeForest& forest) : plan_(plan), forest_(forest) {
    for (const Demand& demand : plan.network.demands)
      pairs_[{demand.source, demand.destination}] += demand.units;
    for (const Demand& leg : split_at_bridges(plan.network).demands)
      legs_[{leg.source, leg.destination}] = leg.units;
    for (const TreeGroup& tree : tree_groups(plan)) add(-1, tree_design(plan.network, tree), tree.count);
    for (int part = 0; part < std::ssize(plan.destinations); ++part) {
      for (const Group& group : plan.destinations[part].groups)
        add(part, one_way_design(plan.network, plan.destinations[part].node, group), group.count);
    }
  }

  void seat(const Circuit& circuit, Rider rider) {
    const auto [source, destination, units] = circuit.demand;
    if (!ids_.insert(circuit.id).second) refuse(circuit, "is listed twice");
    if (units < 1) refuse(circuit, "has no units");
    if (units > pairs_[{source, destination}])
      refuse(circuit, "has more units than the demands leave for it between its ends");
    pairs_[{source, destination}] -= units;
    std::map<NodePair, Units> placed, needed;
    for (const Circuit::Place& place : circuit.places) placed[take(circuit, place, rider)] += place.units;
    for (const Demand& leg : forest_.itinerary(circuit.demand).legs) {
      needed[{leg.source, leg.destination}] = units;
      legs_[{leg.source, leg.destination}] -= units;
    }
    if (placed != needed) refuse(circuit, "has places that do not carry just its units between its ends");
  }

  std::vector<Batches> finish() {
    std::vector<Batches> seating;
    for (auto& [part, groups] : parts_) {
      for (Batches& group : groups) {
        const Design& design = *group.design;
        for (int signal = 0; signal < signal_count(design); ++signal) {
          Units& left = legs_[{design.group.sources[signal], signal_end(design, signal)}];
          left -= group.hand_over(signal, kUnclaimed, kNobody, left);
        }
        for (const Batch& batch : group.all) seating.push_back(with_free_slots(design, batch));
      }
    }
    return seating;
  }

 private:
  static constexpr Rider kUnclaimed = -2;

  [[noreturn]] static void refuse(const Circuit& circuit, std::string_view fault) {
    throw InputError(fmt::format(R"(the plan is not valid: the circuit "{}" {})", circuit.id, fault));
  }

  static Batches with_free_slots(Design design, Batch batch) {
    for (int signal = 0; signal < signal_count(design); ++signal) {
      if (batch.riders[signal] != kUnclaimed) continue;
      design.idle.push_back(signal);
      batch.riders[signal] = kNobody;
    }
    return {std::make_shared<const Design>(std::move(design)), {std::move(batch)}};
  }

  void add(int part, Design design, Units count) {
    Batch batch{count};
    batch.riders.assign(design.group.sources.size(), kUnclaimed);
    parts_[part].push_back({std::make_shared<const Design>(std::move(design)), {std::move(batch)}});
  }

  // A design orders and turns its connections in its own way. No two of them share a span.
  [[nodiscard]] int signal_at(const Circuit::Place& place, const Design& design) const {
    if (!design.tree) return place.signal;
    const Connection& listed = tree_groups(plan_)[place.group].connections[place.signal / 2];
    const std::vector<Connection>& own = design.tree->connections;
    const auto same = std::ranges::find_if(own, [&](const Connection& connection) {
      return std::ranges::count(connection.spans, listed.spans.front()) > 0;
    });
    return 2 * static_cast<int>(same - own.begin()) +
           ((place.signal % 2) ^ (same->from == listed.from ? 0 : 1));
  }

  // Returns the leg that the place serves.
  NodePair take(const Circuit& circuit, const Circuit::Place& place, Rider rider) {
    std::vector<Batches>& groups = parts_[place.part];
    if (place.group < 0 || place.group >= std::ssize(groups))
      refuse(circuit, "has a place in a group that does not exist");
    Batches& group = groups[place.group];
    if (place.signal < 0 || place.signal >= signal_count(*group.design))
      refuse(circuit, "has a place on a signal that does not exist");
    if (place.units < 1) refuse(circuit, "has a place with no units");
    const int signal = signal_at(place, *group.design);
    if (group.hand_over(signal, kUnclaimed, rider, place.units) < place.units)
      refuse(circuit, "has a place in a group with too few copies left");
    return {group.design->group.sources[signal], signal_end(*group.design, signal)};
  }

  const Plan& plan_;
  const BridgeForest& forest_;
  std::map<int, std::vector<Batches>> parts_;
  std::map<NodePair, Units> pairs_, legs_;  // The units that no circuit has claimed.
  std::set<std::string_view> ids_;
};

// Equal for designs that a service takes to be the same.
Fingerprint identity_of(const Design& design) {
  Fingerprint print;
  if (design.tree) {
    print = {shape_key(design), std::vector<int>(design.group.sources.size())};
    std::iota(print.ranks.begin(), print.ranks.end(), 0);
    print.key.insert(print.key.begin(), design.idle.begin(), design.idle.end());
    print.key.insert(print.key.begin(), {-1, static_cast<int>(design.idle.size())});
  } else {
    print = fingerprint(design.group, design.idle);
    print.key.insert(print.key.begin(), index(design.destination));
  }
  return print;
}

}  // namespace

void check_circuit_id(std::string_view id) {
  namespace utf = boost::locale::utf;
  if (id.empty()) throw InputError("a circuit's id is empty");
  for (std::string_view::const_iterator next = id.begin(); next != id.end();) {
    const utf::code_point point = utf::utf_traits<char>::decode(next, id.end());
    if (point == 0 || !utf::is_valid_codepoint(point))
      throw InputError("a circuit's id must be UTF-8, with no null character");
  }
}

std::vector<Batches> seating_of(const Plan& plan, const BridgeForest& forest) {
  Usher usher(plan, forest);
  Rider rider = kNobody;
  for (const Circuit& circuit : plan.circuits) {
    check_circuit_id(circuit.id);
    usher.seat(circuit, ++rider);
  }
  return usher.finish();
}

Roster roster_of(std::span<const Batches> seating, std::span<const Copies> running) {
  std::map<std::vector<std::int32_t>, std::pair<const Copies*, std::vector<int>>> known;
  for (const Copies& copies : running) {
    const Fingerprint print = identity_of(*copies.design);
    known[print.key] = {&copies, print.ranks};
  }
  Roster roster;
  for (const Batches& seated : seating) {
    const Fingerprint print = identity_of(*seated.design);
    const auto& [copies, ranks] = known.at(print.key);
    Batches& batches = roster.try_emplace(copies->design->id, Batches{copies->design}).first->second;
    const Batch& listed = seated.all.front();
    Batch& batch = batches.all.emplace_back(listed);
    for (std::size_t signal = 0; signal < ranks.size(); ++signal)
      batch.riders[signal] =
          listed.riders[std::ranges::find(print.ranks, ranks[signal]) - print.ranks.begin()];
  }
  for (auto& [id, batches] : roster) batches.tidy();
  return roster;
}

std::map<Rider, std::vector<Circuit::Place>> list_batches(Plan& plan, std::span<const Copies> running,
                                                          const Roster& roster) {
  std::map<NodeId, int> parts;
  for (DestinationPlan& part : plan.destinations) {
    parts.emplace(part.node, static_cast<int>(parts.size()));
    part.groups.clear();
  }
  std::vector<TreeGroup> trees;
  std::map<Rider, std::vector<Circuit::Place>> places;
  for (const Copies& copies : running) {
    const Design& design = *copies.design;
    const int part = design.tree ? -1 : parts.at(design.destination);
    for (const Batch& batch : roster.at(design.id).all) {
      const auto group = static_cast<int>(part < 0 ? trees.size() : plan.destinations[part].groups.size());
      if (design.tree) {
        trees.emplace_back(*design.tree).count = batch.copies;
      } else {
        plan.destinations[part].groups.emplace_back(design.group).count = batch.copies;
      }
      for (int signal = 0; signal < signal_count(design); ++signal)
        places[batch.riders[signal]].push_back({part, group, signal, batch.copies});
    }
  }
  if (plan.shared) plan.shared->trees = std::move(trees);
  return places;
}

}  // namespace hitless::live
