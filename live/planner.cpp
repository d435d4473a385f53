#include "hitless/planner.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "live/exposure_guard.h"
#include "live/replanning.h"
#include "live/transaction.h"
#include "model/legs.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless {

using live::LiveDestination;
using live::Traffic;

namespace {

// Of the memory limit, for the solvers that stay warm between calls. The rest is for running searches.
constexpr std::size_t warm_share(std::size_t memory) { return memory / 4; }

ReplanOptions limits_of(const Options& options) {
  return {false, options.deadline, options.stop, options.progress};
}

// The options that hold for every call.
Options lasting_options(Options options) {
  options.validate();
  if (const SchemeInfo& info = info_of(options.scheme); info.layout != Layout::kGroups)
    throw InputError(fmt::format("a planner serves the codes and 1+1, but not {}", info.title));
  if (options.approach != Approach::kColumnGeneration)
    throw InputError("a planner works by column generation only");
  options.memory_limit -= warm_share(options.memory_limit);
  options.keep_stages = false;
  options.team = nullptr;
  options.deadline.reset();
  options.stop = {};
  options.progress = nullptr;
  return options;
}

// A planner leaves a plan's groups where they are, so it can promise more only if they already survive it.
void refuse_unless_survives(Plan plan, Protection protect) {
  plan.protect = protect;
  if (const std::vector<std::string> faults = find_faults(plan); !faults.empty())
    throw InputError(
        "the plan does not survive what `Options::protect` adds, so its network must be planned afresh: " +
        faults.front());
}

}  // namespace

class Planner::State {
 public:
  State(Network network, const Options& options)
      : options_(lasting_options(options)),
        warm_memory_(warm_share(options.memory_limit)),
        base_plan_{options.scheme, options.max_group, std::move(network)},
        forest_(base_plan_.network),
        incidence_(pricing::protectable_spans(base_plan_.network, forest_.is_bridge())),
        destinations_(base_plan_.network.nodes.size()),
        arena_(arena_for(options_.threads)) {
    base_plan_.network.demands = {};
    base_plan_.protect = options.protect;
    check_protection(base_plan_.network, options.protect);
    if (options.strict && options.protect.beyond_spans()) guard_.emplace(base_plan_.network, options.protect);
  }

  void adopt(const Plan& plan, const ReplanOptions& limits) {
    live::Transaction transaction(base_plan_.network, matrix_, bridges_);
    Wanted wanted;
    for (const Demand& demand : plan.network.demands) note(demand, transaction, wanted);
    std::map<NodeId, std::vector<const Group*>> groups;
    for (const DestinationPlan& part : plan.destinations) {
      (void)traffic_at(part.node, wanted);
      for (const Group& group : part.groups) groups[part.node].push_back(&group);
    }
    const std::vector<std::pair<NodeId, Traffic>> all(wanted.begin(), wanted.end());
    for (const auto& [node, traffic] : all) transaction.touch(live_destination(node));
    arena_.execute([&] {
      for_each_index(all.size(), 1, [&](std::size_t i) {
        const auto& [node, traffic] = all[i];
        if (groups.contains(node))
          live_destination(node).adopt(groups.at(node), traffic, {limits.deadline, limits.stop});
      });
    });
    (void)transaction.commit();
    for (const DestinationPlan& part : plan.destinations) {
      LiveDestination& own = live_destination(part.node);
      own.settled = plan.protect == base_plan_.protect;
      // A file may list a destination twice, and what it says of each part is then no proof for the whole.
      if (groups[part.node].size() == part.groups.size())
        own.proof = live::proof_in(part, own.installed.cost());
      // More failures leave fewer groups, so a bound stands but the LP's optimum may not.
      if (own.proof && !own.settled) own.proof->lp_proven = false;
    }
  }

  Change admit(const Demand& demand) {
    check_wanted(demand, matrix_);
    if (guard_) guard_->check({&demand, 1});
    live::Transaction transaction(base_plan_.network, matrix_, bridges_);
    for (const Demand& leg : book(demand, transaction).legs) {
      live::InstalledGroups& installed = touch(leg.destination, transaction);
      installed.admit(installed.graph().vertex(leg.source), leg.units);
    }
    return transaction.commit();
  }

  Change release(const Demand& demand, std::span<const Seat> seats) {
    check(demand);
    if (const Units held = matrix_.units(demand.source, demand.destination); demand.units > held) {
      throw InputError(fmt::format(R"(cannot release {} units from "{}" to "{}", which has {})", demand.units,
                                   base_plan_.network.name_of(demand.source),
                                   base_plan_.network.name_of(demand.destination), held));
    }
    live::Transaction transaction(base_plan_.network, matrix_, bridges_);
    const Itinerary itinerary = book({demand.source, demand.destination, -demand.units}, transaction);
    if (!seats.empty() && demand.units > 0 && seats.size() != itinerary.legs.size())
      throw InputError(fmt::format("{} seats were given for {} legs", seats.size(), itinerary.legs.size()));
    for (std::size_t i = 0; i < itinerary.legs.size(); ++i) {
      live::InstalledGroups& installed = touch(itinerary.legs[i].destination, transaction);
      const pricing::Vertex source = installed.graph().vertex(itinerary.legs[i].source);
      seats.empty() ? installed.release(source, demand.units)
                    : installed.release(source, demand.units, seats[i]);
    }
    return transaction.commit();
  }

  Change replan(std::span<const Demand> demands, bool replaces_all, const ReplanOptions& limits) {
    const Options options = options_with(limits);
    engine::SolveContext context(options);
    live::TrafficMatrix listed = checked(demands);
    live::Transaction transaction(base_plan_.network, matrix_, bridges_);
    Wanted wanted;
    Units growth = 0;
    for (Demand demand : listed.demands()) {
      const Units held = matrix_.units(demand.source, demand.destination);
      growth += demand.units -= held;
      note(demand, transaction, wanted);
      if (!replaces_all && demand.units == 0 && held > 0) {
        for (const Demand& leg : forest_.itinerary(demand).legs) (void)traffic_at(leg.destination, wanted);
      }
    }
    if (replaces_all) {
      drop_unlisted(listed, transaction, wanted);
    } else {
      check_total(growth, matrix_);
    }
    std::vector<live::ReplanTask> tasks;
    for (auto& [node, traffic] : wanted) {
      LiveDestination& own = live_destination(node);
      const bool runs_idle = own.installed.is_empty() && !own.installed.running().empty();
      if (traffic == own.installed.traffic() && !runs_idle &&
          (limits.keep ? own.proof.has_value() : own.settled))
        continue;
      transaction.touch(own);
      tasks.push_back({&own, std::move(traffic)});
    }
    const Ending ending =
        run_replan(tasks, limits.keep ? live::Purpose::kKeep : live::Purpose::kReplan, context);
    Change change = transaction.commit(context.interruption());
    if (replaces_all) matrix_ = std::move(listed);
    for (live::ReplanTask& task : tasks) {
      task.keep_duals();
      task.live_destination->proof = task.proof;
      task.live_destination->settled =
          !limits.keep && (ending == Ending::kSolved || ending == Ending::kBudgetSpent);
    }
    change.ending = ending_ = ending;
    return change;
  }

  Ending expect(std::span<const Demand> demands, const ReplanOptions& limits) {
    const Options options = options_with(limits);
    engine::SolveContext context(options);
    const live::TrafficMatrix listed = checked(demands);
    Wanted wanted;
    for (const Demand& demand : listed.demands()) {
      if (demand.units == 0) continue;
      for (const Demand& leg : forest_.itinerary(demand).legs) {
        const live::InstalledGroups& installed = live_destination(leg.destination).installed;
        wanted.try_emplace(leg.destination, installed.graph().vertex_count(), 0)
            .first->second[installed.graph().vertex(leg.source)] += leg.units;
      }
    }
    std::vector<live::ReplanTask> tasks;
    tasks.reserve(wanted.size());
    for (auto& [node, traffic] : wanted) tasks.push_back({&live_destination(node), std::move(traffic)});
    ending_ = run_replan(tasks, live::Purpose::kExpect, context);
    for (live::ReplanTask& task : tasks) {
      task.keep_duals();
      task.live_destination->installed.tidy(context.interruption());
    }
    return ending_;
  }

  [[nodiscard]] Ending ending() const { return ending_; }
  [[nodiscard]] const Network& network() const { return base_plan_.network; }
  [[nodiscard]] Units units(NodeId source, NodeId destination) const {
    check({source, destination, 0});
    return matrix_.units(source, destination);
  }

  [[nodiscard]] double cost() const {
    double cost = bridge_cost(base_plan_.network, bridge_loads());
    for_each_destination([&](const LiveDestination& own) { cost += own.installed.cost(); });
    return cost;
  }

  [[nodiscard]] std::vector<Copies> running() const {
    std::vector<Copies> all;
    for_each_destination([&](const LiveDestination& own) {
      for (const live::KnownDesign* known : own.installed.running())
        all.push_back({known->design, known->count});
    });
    return all;
  }

  [[nodiscard]] Plan plan() const {
    Plan plan = base_plan_;
    std::ranges::copy_if(matrix_.demands(), std::back_inserter(plan.network.demands), &Demand::units);
    plan.bridges = bridge_loads();
    double working_cost = bridge_cost(plan.network, plan.bridges);
    for_each_destination([&](const LiveDestination& own) {
      if (!own.installed.running().empty()) plan.destinations.push_back(own.plan());
      working_cost += own.working_cost();
    });
    set_totals(plan, working_cost);
    return plan;
  }

 private:
  using Wanted = std::map<NodeId, Traffic>;

  void check(const Demand& demand) const {
    for (const NodeId node : {demand.source, demand.destination}) {
      if (!base_plan_.network.nodes.contains(node))
        throw InputError(fmt::format("there is no node {}", index(node)));
    }
    if (demand.units < 0) throw InputError("the units are negative");
  }

  static void check_total(Units growth, const live::TrafficMatrix& matrix) {
    if (growth > kMaxUnits - matrix.total())
      throw InputError(fmt::format("the traffic would pass the limit of {} units", kMaxUnits));
  }

  // Traffic that is asked for, on top of the matrix's.
  void check_wanted(const Demand& demand, const live::TrafficMatrix& matrix) const {
    check(demand);
    check_total(demand.units, matrix);
    if (!options_.strict || demand.units == 0) return;
    const Itinerary itinerary = forest_.itinerary(demand);
    refuse_bridges(base_plan_.network, {itinerary.bridges.data(), itinerary.bridges.size()});
  }

  [[nodiscard]] live::TrafficMatrix checked(std::span<const Demand> demands) {
    live::TrafficMatrix listed;
    for (const Demand& demand : demands) {
      check_wanted(demand, listed);
      listed.add(demand);
    }
    if (guard_) guard_->check(listed.demands());
    return listed;
  }

  [[nodiscard]] Options options_with(const ReplanOptions& limits) const {
    Options options = options_;
    options.deadline = limits.deadline;
    options.stop = limits.stop;
    options.progress = limits.progress;
    return options;
  }

  LiveDestination& live_destination(NodeId node) {
    std::unique_ptr<LiveDestination>& own = destinations_[index(node)];
    if (!own) own = std::make_unique<LiveDestination>(base_plan_, incidence_, options_, node);
    return *own;
  }

  live::InstalledGroups& touch(NodeId node, live::Transaction& transaction) {
    transaction.touch(live_destination(node));
    return live_destination(node).installed;
  }

  template <class Visit>
  void for_each_destination(const Visit& visit) const {
    for (const std::unique_ptr<LiveDestination>& own : destinations_) {
      if (own) visit(*own);
    }
  }

  // Enters a change of units in the matrix and on the bridges, and returns its legs.
  Itinerary book(const Demand& change, live::Transaction& transaction) const {
    if (change.units == 0) return {};
    Itinerary itinerary = forest_.itinerary(change);
    transaction.change(change);
    for (const BridgeLoad& load : itinerary.bridges) transaction.change(load);
    return itinerary;
  }

  Traffic& traffic_at(NodeId node, Wanted& wanted) {
    return wanted.try_emplace(node, live_destination(node).installed.traffic()).first->second;
  }

  void note(const Demand& change, live::Transaction& transaction, Wanted& wanted) {
    for (const Demand& leg : book(change, transaction).legs)
      traffic_at(leg.destination,
                 wanted)[live_destination(leg.destination).installed.graph().vertex(leg.source)] += leg.units;
  }

  // It also lists every destination, so that those that are not settled are planned again.
  void drop_unlisted(const live::TrafficMatrix& listed, live::Transaction& transaction, Wanted& wanted) {
    for (const Demand& old : matrix_.demands()) {
      if (!listed.has(old.source, old.destination))
        note({old.source, old.destination, -old.units}, transaction, wanted);
    }
    for_each_destination([&](const LiveDestination& own) {
      (void)traffic_at(own.installed.graph().node(pricing::kDestination), wanted);
    });
  }

  Ending run_replan(std::span<live::ReplanTask> tasks, live::Purpose purpose, engine::SolveContext& context) {
    std::size_t warm = 0;
    for_each_destination([&](const LiveDestination& own) { warm += warm_bytes(own); });
    bool solved = false;
    context.run(arena_, [&] { solved = live::run_replan(tasks, purpose, warm_memory_ - warm, context); });
    return context.ending(solved);
  }

  [[nodiscard]] std::vector<BridgeLoad> bridge_loads() const {
    std::vector<BridgeLoad> loads;
    for (const auto& [link, units] : bridges_) {
      if (units > 0) loads.push_back({link.span, link.from, units});
    }
    return loads;
  }

  Options options_;
  std::size_t warm_memory_;
  Plan base_plan_;  // The scheme, the cap, the protection and the network, with no traffic.
  BridgeForest forest_;
  pricing::Incidence incidence_;
  std::optional<live::ExposureGuard> guard_;
  live::TrafficMatrix matrix_;
  live::BridgeLoads bridges_;
  std::vector<std::unique_ptr<LiveDestination>> destinations_;  // By node, once traffic has come to it.
  tbb::task_arena arena_;
  Ending ending_ = Ending::kSolved;
};

Planner::Planner(Network network, const Options& options) {
  network.validate();
  const std::vector<Demand> demands = std::move(network.demands);
  state_ = std::make_unique<State>(std::move(network), options);
  state_->replan(demands, /*replaces_all=*/true, limits_of(options));
}

Planner::Planner(const Plan& plan, const Options& options) {
  refuse_invalid(plan);
  Options own = options;
  own.scheme = plan.scheme;
  own.max_group = plan.max_group;
  own.protect = plan.protect | options.protect;
  state_ = std::make_unique<State>(plan.network, own);
  if (own.protect != plan.protect) refuse_unless_survives(plan, own.protect);
  state_->adopt(plan, limits_of(options));
}

Planner::Planner(Planner&& other) noexcept = default;
Planner& Planner::operator=(Planner&& other) noexcept = default;
Planner::~Planner() = default;

Change Planner::admit(NodeId source, NodeId destination, Units units) {
  return state_->admit({source, destination, units});
}

Change Planner::release(NodeId source, NodeId destination, Units units, std::span<const Seat> seats) {
  return state_->release({source, destination, units}, seats);
}

Change Planner::replan(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->replan(demands, /*replaces_all=*/true, options);
}

Change Planner::replan_some(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->replan(demands, /*replaces_all=*/false, options);
}

Ending Planner::expect(std::span<const Demand> demands, const ReplanOptions& options) {
  return state_->expect(demands, options);
}

Ending Planner::ending() const { return state_->ending(); }
const Network& Planner::network() const { return state_->network(); }
Units Planner::units(NodeId source, NodeId destination) const { return state_->units(source, destination); }
double Planner::cost() const { return state_->cost(); }
std::vector<Copies> Planner::running() const { return state_->running(); }
Plan Planner::plan() const { return state_->plan(); }

}  // namespace hitless
