#include "live/circuits.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "live/saved_circuits.h"
#include "live/signal_routes.h"
#include "live/tree_designs.h"

namespace hitless::live {
namespace {

Roster roster_without_circuits(std::span<const Copies> running) {
  Roster roster;
  for (const Copies& copies : running) {
    Batch batch{copies.count};
    batch.riders.assign(copies.design->group.sources.size(), kNobody);
    roster.emplace(copies.design->id, Batches{copies.design, {std::move(batch)}});
  }
  return roster;
}

}  // namespace

void Circuits::adopt(const Plan& plan, const ReplanOptions& call_options) {
  if (plan.circuits.empty()) return service_.adopt(plan, {}, call_options);
  const std::vector<Batches> seating = seating_of(plan, service_.forest());
  std::vector<Copies> seated;
  seated.reserve(seating.size());
  for (const Batches& batches : seating) seated.push_back({batches.design, batches.all.front().copies});
  service_.adopt(plan, seated, call_options);
  roster_ = roster_of(seating, service_.running());
  for (const Circuit& circuit : plan.circuits) enter(circuit.id, {++last_rider_, circuit.demand});
}

// It changes nothing if it throws.
void Circuits::enter(const std::string& id, const Entry& entry) {
  Units& held = held_[{entry.demand.source, entry.demand.destination}];
  std::map<Rider, std::string> name{{entry.rider, id}};
  by_id_.emplace(id, entry);
  ids_.merge(name);
  held += entry.demand.units;
}

void Circuits::forget(Rider rider) noexcept {
  const auto entry = by_id_.find(ids_.extract(rider).mapped());
  const Demand& demand = entry->second.demand;
  held_.find({demand.source, demand.destination})->second -= demand.units;
  by_id_.erase(entry);
}

Change Circuits::oversee(const Intent& intent, const std::function<Change()>& call) {
  RosterDraft draft(roster_, intent.leaving);
  std::vector<std::string> moved;
  const auto follow = [&](std::vector<Step>& steps) {
    for (Step& step : steps) {
      std::vector<Rider> riders;
      draft.follow(step.before, step.after, step.origins, step.copies, &riders);
      step.circuits = ids_of(riders);
    }
    moved = ids_of(draft.unseated());
    if (!moved.empty() && !intent.may_move) {
      throw InputError(fmt::format(R"(the seat has too few units with no id: the circuit "{}" rides there)",
                                   moved.front()));
    }
    if (intent.arriving.rider != kNobody) {
      for (const Demand& leg : service_.forest().itinerary(intent.arriving.demand).legs)
        draft.wait_for_seats(intent.arriving.rider, leg);
    }
    draft.finish();
  };
  service_.oversight = {&roster_, intent.leaving, follow};
  Change change;
  try {
    change = call();
  } catch (...) {
    service_.oversight = {};
    throw;
  }
  service_.oversight = {};
  draft.commit(roster_);
  change.moved = std::move(moved);
  return change;
}

Change Circuits::admit(const Demand& demand) {
  if (by_id_.empty()) return service_.admit(demand);
  return oversee({}, [&] { return service_.admit(demand); });
}

Change Circuits::admit(std::string_view id, const Demand& demand) {
  std::string name(id);
  std::int64_t number = last_made_up_;
  while (id.empty() && (name.empty() || has(name))) name = fmt::format("c{}", ++number);
  check_circuit_id(name);
  if (has(name)) throw InputError(fmt::format(R"(there is already a circuit "{}")", name));
  if (demand.units < 1 || demand.units > kMaxUnits)
    throw InputError(fmt::format("a circuit has from 1 to {} units", kMaxUnits));
  if (demand.source == demand.destination) throw InputError("a circuit's ends must be different nodes");
  if (by_id_.empty()) roster_ = roster_without_circuits(service_.running());
  const Entry entry{last_rider_ + 1, demand};
  enter(name, entry);
  try {
    Change change = oversee({.arriving = entry}, [&] { return service_.admit(demand); });
    change.circuit = std::move(name);
    last_rider_ = entry.rider;
    last_made_up_ = number;
    return change;
  } catch (...) {
    forget(entry.rider);
    throw;
  }
}

void Circuits::check_leaves(NodePair pair, Units units) const {
  const auto held = held_.find(pair);
  if (held == held_.end() || held->second == 0 || units >= held->second) return;
  const auto first = std::ranges::find_if(by_id_, [&](const auto& entry) {
    return NodePair(entry.second.demand.source, entry.second.demand.destination) == pair;
  });
  throw InputError(fmt::format(
      R"(the units from "{}" to "{}" would fall to {}, but circuits hold {}: release one first, such as "{}")",
      service_.network().name_of(pair.first), service_.network().name_of(pair.second), units, held->second,
      first->first));
}

Change Circuits::release(const Demand& demand, std::span<const Seat> seats) {
  if (by_id_.empty()) return service_.release(demand, seats);
  const Units running = service_.units(demand.source, demand.destination);
  if (demand.units > 0 && demand.units <= running)
    check_leaves({demand.source, demand.destination}, running - demand.units);
  return oversee({}, [&] { return service_.release(demand, seats); });
}

Change Circuits::release(std::string_view id) {
  const Entry entry = entry_of(id);
  std::string name(id);
  Change change = oversee({.leaving = entry.rider}, [&] { return service_.release(entry.demand, {}); });
  change.circuit = std::move(name);
  forget(entry.rider);
  return change;
}

Change Circuits::replan(std::span<const Demand> demands, bool replaces_all,
                        const ReplanOptions& call_options) {
  if (by_id_.empty()) return service_.replan(demands, replaces_all, call_options);
  std::map<NodePair, Units> listed;
  // The service refuses units outside this range.
  for (const Demand& demand : demands)
    listed[{demand.source, demand.destination}] += std::clamp<Units>(demand.units, 0, kMaxUnits);
  for (const auto& [pair, units] : held_) {
    if (replaces_all || listed.contains(pair)) check_leaves(pair, listed[pair]);
  }
  return oversee({.may_move = true}, [&] { return service_.replan(demands, replaces_all, call_options); });
}

const Circuits::Entry& Circuits::entry_of(std::string_view id) const {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) throw InputError(fmt::format(R"(there is no circuit "{}")", id));
  return found->second;
}

std::vector<std::string> Circuits::ids_of(std::span<const Rider> riders) const {
  std::vector<std::string> ids(riders.size());
  std::ranges::transform(riders, ids.begin(), [&](Rider rider) { return ids_.at(rider); });
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

std::vector<std::string> Circuits::ids() const {
  std::vector<std::string> ids(by_id_.size());
  std::ranges::transform(by_id_, ids.begin(), [](const auto& entry) { return entry.first; });
  return ids;
}

Placement Circuits::placement(std::string_view id) const {
  const Entry& entry = entry_of(id);
  const Itinerary itinerary = service_.forest().itinerary(entry.demand);
  Placement placement{
      std::string(id), entry.demand, {}, {itinerary.bridges.begin(), itinerary.bridges.end()}};
  for (const Demand& leg : itinerary.legs) {
    for (const auto& [design, batches] : roster_) {
      for (int signal = 0; signal < signal_count(*batches.design); ++signal) {
        if (!serves_leg(*batches.design, signal, leg)) continue;
        Units units = 0;
        for (const Batch& batch : batches.all)
          units += batch.riders[signal] == entry.rider ? batch.copies : 0;
        if (units == 0) continue;
        placement.rides.push_back({{leg.source, leg.destination, units},
                                   {design, signal},
                                   batches.design,
                                   routes_of_signal(service_.network(), *batches.design, signal)});
      }
    }
  }
  return placement;
}

Plan Circuits::plan() const {
  Plan plan = service_.plan();
  if (by_id_.empty()) return plan;
  std::map<Rider, std::vector<Circuit::Place>> places = list_batches(plan, service_.running(), roster_);
  plan.circuits.reserve(by_id_.size());
  for (const auto& [id, entry] : by_id_)
    plan.circuits.push_back({id, entry.demand, std::move(places[entry.rider])});
  return plan;
}

}  // namespace hitless::live
