#include "live/service.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless::live {

Service::Service(Network network, const Options& options)
    : options_(options),
      base_plan_{options.scheme, options.max_group, std::move(network)},
      forest_(base_plan_.network),
      incidence_(pricing::protectable_spans(base_plan_.network, forest_.is_bridge())) {
  options_.keep_stages = false;
  options_.team = nullptr;
  options_.limits = {};
  options_ = options_with({});
  base_plan_.network.demands = {};
  base_plan_.protect = options.protect;
  check_protection(base_plan_.network, options.protect);
  if (options.strict && options.protect.beyond_spans()) guard_.emplace(base_plan_.network, options.protect);
  limits_ = options.limits;
  if (options.limits.any()) limiter_ = std::make_unique<Limiter>(base_plan_, limits_, forest_);
}

void Service::prepare_for(const Demand& more) {
  if (!limiter_ || more.units == 0) return;
  if (!limits_.has_delays()) return limiter_->prepare({}, {});
  std::vector<Demand> demands = matrix_.demands();
  demands.push_back(more);
  limiter_->prepare(demands, running());
}

void Service::prepare_for(const TrafficMatrix& wanted) {
  if (limiter_) limiter_->prepare(wanted.demands(), running());
}

TrafficMatrix Service::wanted_by(std::span<const Demand> demands, bool replaces_all) {
  TrafficMatrix wanted = checked(demands);
  for (const Demand& old : matrix_.demands()) {
    if (wanted.has(old.source, old.destination)) continue;
    if (!replaces_all) check_total(old.units, wanted);
    wanted.add({old.source, old.destination, replaces_all ? 0 : old.units});
  }
  return wanted;
}

std::optional<Result> Service::plan_whole(const TrafficMatrix& wanted, const ReplanOptions& call_options,
                                          std::exception_ptr& refusal) const {
  Network whole = network();
  std::ranges::copy_if(wanted.demands(), std::back_inserter(whole.demands), &Demand::units);
  Options options = options_with(call_options);
  options.limits = limits_;
  try {
    return plan_network(std::move(whole), options);
  } catch (const CapacityError&) {
    refusal = std::current_exception();
  } catch (const DelayError&) {
    refusal = std::current_exception();
  }
  return std::nullopt;
}

Ending Service::ending_under(const ReplanOptions& call_options) {
  if (!Interruption{call_options.deadline, call_options.stop}.happened()) return Ending::kSolved;
  return call_options.stop.stop_requested() ? Ending::kStopped : Ending::kTimeLimit;
}

Units Service::units(NodeId source, NodeId destination) const {
  check({source, destination, 0});
  return matrix_.units(source, destination);
}

void Service::check(const Demand& demand) const {
  for (const NodeId node : {demand.source, demand.destination}) {
    if (!base_plan_.network.nodes.contains(node))
      throw InputError(fmt::format("there is no node {}", index(node)));
  }
  if (demand.units < 0) throw InputError("the units are negative");
}

void Service::check_total(Units growth, const TrafficMatrix& matrix) {
  if (growth > kMaxUnits - matrix.total())
    throw InputError(fmt::format("the traffic would pass the limit of {} units", kMaxUnits));
}

void Service::check_wanted(const Demand& demand, const TrafficMatrix& matrix) const {
  check(demand);
  check_total(demand.units, matrix);
  if (!options_.strict || demand.units == 0) return;
  const Itinerary itinerary = forest_.itinerary(demand);
  refuse_bridges(base_plan_.network, {itinerary.bridges.data(), itinerary.bridges.size()});
}

TrafficMatrix Service::checked(std::span<const Demand> demands) {
  TrafficMatrix listed;
  for (const Demand& demand : demands) {
    check_wanted(demand, listed);
    listed.add(demand);
  }
  if (guard_) guard_->check(listed.demands());
  return listed;
}

Options Service::options_with(const ReplanOptions& call_options) const {
  Options options = options_;
  options.deadline = call_options.deadline;
  options.stop = call_options.stop;
  options.progress = call_options.progress;
  return options;
}

Itinerary Service::book(const Demand& change, Transaction& transaction) const {
  if (change.units == 0) return {};
  Itinerary itinerary = forest_.itinerary(change);
  transaction.change(change);
  for (const BridgeLoad& load : itinerary.bridges) transaction.change(load);
  return itinerary;
}

Itinerary Service::book_admission(const Demand& demand, Transaction& transaction) {
  check_wanted(demand, matrix_);
  if (guard_) guard_->check({&demand, 1});
  return book(demand, transaction);
}

Itinerary Service::book_release(const Demand& demand, std::span<const Seat> seats,
                                Transaction& transaction) const {
  check(demand);
  if (const Units held = matrix_.units(demand.source, demand.destination); demand.units > held) {
    throw InputError(fmt::format(R"(cannot release {} units from "{}" to "{}", which has {})", demand.units,
                                 base_plan_.network.name_of(demand.source),
                                 base_plan_.network.name_of(demand.destination), held));
  }
  Itinerary itinerary = book({demand.source, demand.destination, -demand.units}, transaction);
  if (!seats.empty() && demand.units > 0 && seats.size() != itinerary.legs.size())
    throw InputError(fmt::format("{} seats were given for {} legs", seats.size(), itinerary.legs.size()));
  return itinerary;
}

std::vector<BridgeLoad> Service::bridge_loads() const {
  std::vector<BridgeLoad> loads;
  for (const auto& [link, units] : bridges_) {
    if (units > 0) loads.push_back({link.span, link.from, units});
  }
  return loads;
}

Plan Service::bare_plan() const {
  Plan plan = base_plan_;
  std::ranges::copy_if(matrix_.demands(), std::back_inserter(plan.network.demands), &Demand::units);
  plan.limits = limits_;
  plan.bridges = bridge_loads();
  return plan;
}

}  // namespace hitless::live
