#include "hitless/planner.h"

#include <utility>

#include <fmt/core.h>

#include "engine/finish.h"
#include "hitless/errors.h"
#include "live/circuits.h"
#include "live/inherited_limits.h"
#include "live/service.h"
#include "model/limits.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless {
namespace {

ReplanOptions call_options_of(const Options& options) {
  return {false, options.deadline, options.stop, options.progress};
}

// A planner leaves a plan's groups where they are, so it can promise more only if they already survive it.
void refuse_unless_survives(Plan plan, Protection protect) {
  plan.protect = protect;
  if (const std::vector<std::string> faults = find_faults(plan); !faults.empty())
    throw InputError(
        "the plan does not survive what `Options::protect` adds, so its network must be planned afresh: " +
        faults.front());
}

void refuse_unless_within(Plan plan, const Limits& limits) {
  plan.limits = limits;
  plan.cost = paid_cost(plan);
  if (const std::vector<std::string> faults = find_faults(plan); !faults.empty())
    throw InputError(
        "the plan is not within the limits that are added, so its network must be planned afresh: " +
        faults.front());
}

std::unique_ptr<live::Service> service_for(Network network, const Options& options) {
  options.validate();
  const SchemeInfo& info = info_of(options.scheme);
  if (info.layout != Layout::kGroups && info.layout != Layout::kTrees) {
    throw InputError(
        fmt::format("a planner serves the codes and 1+1, but not {}, whose spare capacity is sized for all "
                    "the traffic at once",
                    info.title));
  }
  if (options.approach != Approach::kColumnGeneration)
    throw InputError("a planner works by column generation only");
  network = engine::as_planned(std::move(network), options);
  return info.layout == Layout::kTrees ? live::make_tree_service(std::move(network), options)
                                       : live::make_group_service(std::move(network), options);
}

template <class Admit>
Admission admission_by(const Admit& admit) {
  try {
    return {admit(), std::nullopt};
  } catch (const CapacityError& error) {
    return {{}, Refusal{Refusal::Why::kCapacity, error.shortfall.bottlenecks, error.what()}};
  } catch (const DelayError& error) {
    return {{}, Refusal{Refusal::Why::kDelay, {}, error.what()}};
  }
}

}  // namespace

class Planner::State {
 public:
  State(Network network, const Options& options) : service(service_for(std::move(network), options)) {}

  std::unique_ptr<live::Service> service;
  live::Circuits circuits{*service};
};

Planner::Planner(Network network, const Options& options) {
  network.validate();
  const std::vector<Demand> demands = std::move(network.demands);
  state_ = std::make_unique<State>(std::move(network), options);
  state_->service->replan(demands, /*replaces_all=*/true, call_options_of(options));
}

Planner::Planner(const Plan& plan, const Options& options) {
  refuse_invalid(plan);
  Options own = live::with_limits_of(plan, options);
  own.scheme = plan.scheme;
  own.max_group = plan.max_group;
  own.protect = plan.protect | options.protect;
  state_ = std::make_unique<State>(plan.network, own);
  if (own.limits != plan.limits) refuse_unless_within(plan, own.limits);
  if (own.protect != plan.protect) refuse_unless_survives(plan, own.protect);
  state_->circuits.adopt(plan, call_options_of(options));
}

Planner::Planner(Planner&& other) noexcept = default;
Planner& Planner::operator=(Planner&& other) noexcept = default;
Planner::~Planner() = default;

Change Planner::admit(NodeId source, NodeId destination, Units units) {
  return state_->circuits.admit({source, destination, units});
}

Admission Planner::try_admit(NodeId source, NodeId destination, Units units) {
  return admission_by([&] { return admit(source, destination, units); });
}

Change Planner::release(NodeId source, NodeId destination, Units units, std::span<const Seat> seats) {
  return state_->circuits.release({source, destination, units}, seats);
}

Change Planner::admit(std::string_view id, NodeId source, NodeId destination, Units units) {
  return state_->circuits.admit(id, {source, destination, units});
}

Admission Planner::try_admit(std::string_view id, NodeId source, NodeId destination, Units units) {
  return admission_by([&] { return admit(id, source, destination, units); });
}

Change Planner::release(std::string_view id) { return state_->circuits.release(id); }
std::vector<std::string> Planner::circuits() const { return state_->circuits.ids(); }
bool Planner::has_circuit(std::string_view id) const { return state_->circuits.has(id); }
Placement Planner::circuit(std::string_view id) const { return state_->circuits.placement(id); }

Change Planner::replan(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->circuits.replan(demands, /*replaces_all=*/true, options);
}

Change Planner::replan_some(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->circuits.replan(demands, /*replaces_all=*/false, options);
}

Ending Planner::expect(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->service->expect(demands, options);
}

Ending Planner::ending() const { return state_->service->ending(); }
const Network& Planner::network() const { return state_->service->network(); }
Units Planner::units(NodeId source, NodeId destination) const {
  return state_->service->units(source, destination);
}
double Planner::cost() const { return state_->service->cost(); }
std::vector<Copies> Planner::running() const { return state_->service->running(); }
Plan Planner::plan() const { return state_->circuits.plan(); }

}  // namespace hitless
