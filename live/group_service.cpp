// The service under the codes and 1+1, where each destination has groups of its own.
#include <algorithm>
#include <map>
#include <utility>

#include "live/limited_admission.h"
#include "live/replanning.h"
#include "live/service.h"
#include "model/bound.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"

namespace hitless::live {
namespace {

// Of the memory limit, for the solvers that stay warm between calls. The rest is for running searches.
constexpr std::size_t warm_share(std::size_t memory) { return memory / 4; }

class GroupService : public Service {
 public:
  GroupService(Network network, const Options& options)
      : Service(std::move(network), options),
        warm_memory_(warm_share(options.memory_limit)),
        destinations_(base_plan_.network.nodes.size()),
        arena_(arena_for(options_.threads)) {
    options_.memory_limit -= warm_memory_;
  }

  void adopt(const Plan& plan, std::span<const Copies> seated, const ReplanOptions& call_options) override {
    Transaction transaction = begin();
    Wanted wanted;
    for (const Demand& demand : plan.network.demands) add_change(demand, transaction, wanted);
    std::map<NodeId, std::vector<const Group*>> groups;
    for (const DestinationPlan& part : plan.destinations) {
      (void)traffic_at(part.node, wanted);
      for (const Group& group : part.groups) groups[part.node].push_back(&group);
    }
    const std::vector<std::pair<NodeId, Traffic>> all(wanted.begin(), wanted.end());
    for (const auto& [node, traffic] : all) transaction.touch(live_destination(node));
    const auto adopt_one = [&](std::size_t i) {
      const auto& [node, traffic] = all[i];
      if (groups.contains(node))
        live_destination(node).adopt(groups.at(node), seated, traffic,
                                     {call_options.deadline, call_options.stop});
    };
    // Under limits they all write to one ledger.
    for (std::size_t i = 0; limiter_ && i < all.size(); ++i) adopt_one(i);
    if (!limiter_) arena_.execute([&] { for_each_index(all.size(), 1, adopt_one); });
    (void)transaction.commit();
    for (const DestinationPlan& part : plan.destinations) {
      LiveDestination& own = live_destination(part.node);
      own.settled = asks_no_more_than(plan);
      // A file may list a destination twice, and what it says of each part is then no proof for the whole.
      if (groups[part.node].size() == part.groups.size()) own.proof = proof_in(part, own.installed.cost());
      // More failures or limits leave fewer groups, so a bound stands but the LP's optimum may not.
      if (own.proof && !own.settled) own.proof->lp_proven = false;
    }
  }

  Change admit(const Demand& demand) override {
    Transaction transaction = begin();
    for (const Demand& leg : book_admission(demand, transaction).legs) {
      InstalledGroups& installed = touch(leg.destination, transaction);
      installed.admit(installed.graph().vertex(leg.source), leg.units);
    }
    return transaction.commit();
  }

  Change release(const Demand& demand, std::span<const Seat> seats) override {
    Transaction transaction = begin();
    const Itinerary itinerary = book_release(demand, seats, transaction);
    for (std::size_t i = 0; i < itinerary.legs.size(); ++i) {
      InstalledGroups& installed = touch(itinerary.legs[i].destination, transaction);
      const pricing::Vertex source = installed.graph().vertex(itinerary.legs[i].source);
      seats.empty() ? installed.release(source, demand.units)
                    : installed.release(source, demand.units, seats[i]);
    }
    return transaction.commit();
  }

  Change replan(std::span<const Demand> demands, bool replaces_all,
                const ReplanOptions& call_options) override {
    const Options options = options_with(call_options);
    engine::SolveContext context(options);
    TrafficMatrix listed = checked(demands);
    Transaction transaction = begin();
    Wanted wanted;
    Units growth = 0;
    for (Demand demand : listed.demands()) {
      const Units held = matrix_.units(demand.source, demand.destination);
      growth += demand.units -= held;
      add_change(demand, transaction, wanted);
      if (!replaces_all && demand.units == 0 && held > 0) {
        for (const Demand& leg : forest_.itinerary(demand).legs) (void)traffic_at(leg.destination, wanted);
      }
    }
    if (replaces_all) {
      drop_unlisted(listed, transaction, wanted);
    } else {
      check_total(growth, matrix_);
    }
    std::vector<ReplanTask> tasks;
    for (auto& [node, traffic] : wanted) {
      LiveDestination& own = live_destination(node);
      const bool runs_idle = own.installed.is_empty() && !own.installed.running().empty();
      if (traffic == own.installed.traffic() && !runs_idle &&
          (call_options.keep ? own.proof.has_value() : own.settled))
        continue;
      transaction.touch(own);
      tasks.push_back({&own, std::move(traffic)});
    }
    const Ending ending = run_replan(tasks, call_options.keep ? Purpose::kKeep : Purpose::kReplan, context);
    Change change = transaction.commit(context.interruption());
    if (replaces_all) matrix_ = std::move(listed);
    for (ReplanTask& task : tasks) {
      task.keep_duals();
      task.live_destination->proof = task.proof;
      task.live_destination->settled = !call_options.keep && was_not_interrupted(ending);
    }
    change.ending = ending_ = ending;
    return change;
  }

  Ending expect(std::span<const Demand> demands, const ReplanOptions& call_options) override {
    const Options options = options_with(call_options);
    engine::SolveContext context(options);
    const TrafficMatrix listed = checked(demands);
    Wanted wanted;
    for (const Demand& demand : listed.demands()) {
      if (demand.units == 0) continue;
      for (const Demand& leg : forest_.itinerary(demand).legs) {
        const InstalledGroups& installed = live_destination(leg.destination).installed;
        wanted.try_emplace(leg.destination, installed.graph().vertex_count(), 0)
            .first->second[installed.graph().vertex(leg.source)] += leg.units;
      }
    }
    std::vector<ReplanTask> tasks;
    tasks.reserve(wanted.size());
    for (auto& [node, traffic] : wanted) tasks.push_back({&live_destination(node), std::move(traffic)});
    ending_ = run_replan(tasks, Purpose::kExpect, context);
    for (ReplanTask& task : tasks) {
      task.keep_duals();
      task.live_destination->installed.tidy(context.interruption());
    }
    return ending_;
  }

  [[nodiscard]] double cost() const override {
    double cost = bridge_cost(base_plan_.network, bridge_loads());
    for_each_destination([&](const LiveDestination& own) { cost += own.installed.cost(); });
    return cost;
  }

  [[nodiscard]] std::vector<Copies> running() const override {
    std::vector<Copies> all;
    for_each_destination([&](const LiveDestination& own) {
      for (const KnownDesign* known : own.installed.running()) all.push_back({known->design, known->count});
    });
    return all;
  }

  [[nodiscard]] Plan plan() const override {
    Plan plan = bare_plan();
    double working_cost = bridge_cost(plan.network, plan.bridges);
    for_each_destination([&](const LiveDestination& own) {
      if (!own.installed.running().empty()) plan.destinations.push_back(own.plan());
      working_cost += own.working_cost();
    });
    set_totals(plan, working_cost);
    return plan;
  }

 protected:
  using Wanted = std::map<NodeId, Traffic>;

  LiveDestination& live_destination(NodeId node) {
    std::unique_ptr<LiveDestination>& own = destinations_[index(node)];
    if (own) return *own;
    own = std::make_unique<LiveDestination>(base_plan_, incidence_, options_, node);
    own->installed.heed(oversight);
    if (limiter_) own->installed.report_to(limiter_->ledger);
    return *own;
  }

  InstalledGroups& touch(NodeId node, Transaction& transaction) {
    transaction.touch(live_destination(node));
    return live_destination(node).installed;
  }

  template <class Visit>
  void for_each_destination(const Visit& visit) const {
    for (const std::unique_ptr<LiveDestination>& own : destinations_) {
      if (own) visit(*own);
    }
  }

  Traffic& traffic_at(NodeId node, Wanted& wanted) {
    return wanted.try_emplace(node, live_destination(node).installed.traffic()).first->second;
  }

  void add_change(const Demand& change, Transaction& transaction, Wanted& wanted) {
    for (const Demand& leg : book(change, transaction).legs) {
      const pricing::Vertex source = live_destination(leg.destination).installed.graph().vertex(leg.source);
      traffic_at(leg.destination, wanted)[source] += leg.units;
    }
  }

  // It also lists every destination, so that those that are not settled are planned again.
  void drop_unlisted(const TrafficMatrix& listed, Transaction& transaction, Wanted& wanted) {
    for (const Demand& old : matrix_.demands()) {
      if (!listed.has(old.source, old.destination))
        add_change({old.source, old.destination, -old.units}, transaction, wanted);
    }
    for_each_destination([&](const LiveDestination& own) {
      (void)traffic_at(own.installed.graph().node(pricing::kDestination), wanted);
    });
  }

 private:
  Ending run_replan(std::span<ReplanTask> tasks, Purpose purpose, engine::SolveContext& context) {
    std::size_t warm = 0;
    for_each_destination([&](const LiveDestination& own) { warm += warm_bytes(own); });
    bool solved = false;
    context.run(arena_, [&] { solved = live::run_replan(tasks, purpose, warm_memory_ - warm, context); });
    return context.ending(solved);
  }

  std::size_t warm_memory_;
  std::vector<std::unique_ptr<LiveDestination>> destinations_;  // By node, once traffic has come to it.
  tbb::task_arena arena_;
};

// Limits tie the destinations together, so a free re-plan is of the whole network.
class LimitedGroupService final : public GroupService {
 public:
  using GroupService::GroupService;

  void adopt(const Plan& plan, std::span<const Copies> seated, const ReplanOptions& call_options) override {
    GroupService::adopt(plan, seated, call_options);
    bound_ = plan.lower_bound;
    settled_ = asks_no_more_than(plan);
  }

  Change admit(const Demand& demand) override {
    Transaction transaction = begin();
    const Itinerary itinerary = book_admission(demand, transaction);
    prepare_for(demand);
    for (const Demand& leg : itinerary.legs)
      admit_within(*limiter_, touch(leg.destination, transaction), leg);
    return without_stale_proofs(transaction.commit());
  }

  Change release(const Demand& demand, std::span<const Seat> seats) override {
    return without_stale_proofs(GroupService::release(demand, seats));
  }

  Change replan(std::span<const Demand> demands, bool replaces_all,
                const ReplanOptions& call_options) override {
    const TrafficMatrix all = wanted_by(demands, replaces_all);
    Transaction transaction = begin();
    Wanted wanted;
    bool is_same = true;
    for (Demand demand : all.demands()) {
      demand.units -= matrix_.units(demand.source, demand.destination);
      is_same = is_same && demand.units == 0;
      add_change(demand, transaction, wanted);
    }
    const bool keeps = call_options.keep || (is_same && settled_);
    if (!keeps) drop_unlisted(all, transaction, wanted);
    for (const auto& [node, traffic] : wanted) transaction.touch(live_destination(node));
    if (!keeps) return plan_afresh(all, wanted, call_options, transaction);
    follow(all, wanted);
    Change change = without_stale_proofs(transaction.commit());
    change.ending = ending_ = ending_under(call_options);
    return change;
  }

  [[nodiscard]] double cost() const override { return limiter_->ledger.paid(); }

  // No destination pays less than its own units times price, so the sum of their bounds holds too.
  [[nodiscard]] Plan plan() const override {
    Plan plan = GroupService::plan();
    plan.cost = cost();
    plan.lower_bound = LowerBound{std::max(plan.lower_bound, bound_)}.reported_for(plan.cost);
    for (DestinationPlan& part : plan.destinations)
      part.lp_proven = part.lp_proven && (settled_ || !limits_.couples());
    return plan;
  }

 private:
  // What was proved of one destination may have rested on the traffic of the others.
  Change without_stale_proofs(Change change) {
    if (change.steps.empty() && change.bridges.empty()) return change;
    bound_ = 0;
    settled_ = false;
    for_each_destination([](LiveDestination& own) { own.proof.reset(); });
    return change;
  }

  // All that goes is released first, to make room.
  void follow(const TrafficMatrix& all, const Wanted& wanted) {
    for (const auto& [node, traffic] : wanted) live_destination(node).installed.release_beyond(traffic);
    prepare_for(all);
    for (const auto& [node, traffic] : wanted) {
      InstalledGroups& installed = live_destination(node).installed;
      for (const pricing::Vertex v : traffic.ids())
        admit_within(*limiter_, installed,
                     {installed.graph().node(v), node, traffic[v] - installed.traffic()[v]});
    }
  }

  void install(const Plan& plan, const Wanted& wanted) {
    for (const auto& [node, traffic] : wanted) {
      InstalledGroups& installed = live_destination(node).installed;
      std::vector<std::pair<KnownDesign*, Units>> copies;
      for (const DestinationPlan& part : plan.destinations) {
        if (part.node != node) continue;
        for (const Group& group : part.groups)
          copies.emplace_back(&installed.catalogue().add(group), group.count);
      }
      for (Move& move : installed.replacing_all(installed.openings(copies, traffic)))
        installed.make(std::move(move));
    }
  }

  // Nothing moves unless that saves something, or makes room.
  Change plan_afresh(const TrafficMatrix& all, const Wanted& wanted, const ReplanOptions& call_options,
                     Transaction& transaction) {
    std::exception_ptr refusal;
    const std::optional<Result> fresh = plan_whole(all, call_options, refusal);
    const bool stays = (!fresh || !running().empty()) && fits([&] { follow(all, wanted); }) &&
                       (!fresh || cost() <= fresh->plan.cost * (1 + pricing::kSameCost));
    if (!stays) {
      if (!fresh) std::rethrow_exception(refusal);
      transaction.undo_moves();
      install(fresh->plan, wanted);
    }
    Change change = without_stale_proofs(transaction.commit());
    change.ending = ending_ = fresh ? fresh->ending : Ending::kBudgetSpent;
    if (!fresh) return change;
    bound_ = fresh->plan.lower_bound;
    settled_ = was_not_interrupted(ending_);
    for (const DestinationPlan& part : fresh->plan.destinations) {
      LiveDestination& own = live_destination(part.node);
      own.proof = proof_in(part, own.installed.cost());
    }
    return change;
  }

  double bound_ = 0;      // Of the whole plan, until the traffic changes.
  bool settled_ = false;  // Whether a re-plan that could move traffic has finished, with no change since.
};

}  // namespace

std::unique_ptr<Service> make_group_service(Network network, const Options& options) {
  if (options.limits.any()) return std::make_unique<LimitedGroupService>(std::move(network), options);
  return std::make_unique<GroupService>(std::move(network), options);
}

}  // namespace hitless::live
