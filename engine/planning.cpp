// Plans a whole network once. Each destination is a separate problem.
#include "hitless/planning.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <tuple>
#include <utility>

#include "engine/campaign.h"
#include "engine/parcel.h"
#include "engine/partition.h"
#include "engine/pcycles.h"
#include "engine/two_step.h"
#include "model/verifier.h"
#include "pricing/parallel.h"

namespace hitless {
namespace engine {
namespace {

// Building, verifying and writing a plan take time in proportion to its size, which 1+1 foretells.
constexpr std::chrono::nanoseconds kFinishingPerHop{700};
constexpr std::chrono::nanoseconds kFinishingPerSpan{70};  // The verifier's shortest paths.

void require_valid(const Plan& plan) {
  const std::vector<std::string> faults = find_faults(plan);
  if (!faults.empty()) throw InternalError("the plan failed verification: " + faults.front());
}

class CodedPlanning {
 public:
  CodedPlanning(Network network, const Partition& partition, Call& call)
      : partition_(partition), call_(call), options_(call.options()), destinations_(partition.runs.size()) {
    result_.plan = {options_.scheme, options_.max_group, std::move(network)};
    result_.plan.bridges = partition.legs.bridges;
    result_.plan.destinations.resize(destinations_.size());
    result_.by_destination.resize(destinations_.size());
    for (const Scheme scheme : {Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc}) {
      if (!options_.keep_stages || scheme > options_.scheme) break;
      result_.stages[scheme] = {result_.plan, std::vector<double>(destinations_.size())};
      result_.stages[scheme].plan.scheme = scheme;
    }
  }

  Result run() {
    const std::vector<Destination*> open = start_with_pairs();
    if (options_.approach == Approach::kTwoStep) check_two_step(open, options_);
    leave_time_to_finish();
    std::vector<std::size_t> own =
        Campaign(open, call_, settled()).run([this](std::size_t i, Scheme worked_on, double seconds) {
          record_stage(i, worked_on, seconds);
        });
    pricing::for_each_index(open.size(), 1, [&](std::size_t i) {
      if (destinations_[i]) retire(i);
    });
    if (options_.team != nullptr) share(std::move(own));
    add_up();
    return std::move(result_);
  }

 private:
  // Nothing interrupts this, since without it there is no plan. Null where 1+1 is all there is.
  std::vector<Destination*> start_with_pairs() {
    const Network& network = result_.plan.network;
    std::vector<Destination*> open(destinations_.size());
    pricing::for_each_index(open.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      destinations_[i] =
          std::make_unique<Destination>(network, partition_.incidence, partition_.runs[i], options_);
      record_stage(i, Scheme::kAps, std::chrono::duration<double>(Clock::now() - start).count());
      if (destinations_[i]->instance.stages.empty()) retire(i);
      open[i] = destinations_[i].get();
    });
    return open;
  }

  // The bridges, and the destinations that have retired.
  [[nodiscard]] Progress settled() const {
    Progress sum{.cost = bridge_cost(result_.plan.network, result_.plan.bridges)};
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      if (destinations_[i]) continue;
      sum.cost += result_.plan.destinations[i].cost;
      ++sum.destinations;
    }
    sum.finished = sum.proved = sum.destinations;
    sum.lower_bound = sum.cost;
    return sum;
  }

  // A stage's plan stands for the richer schemes too, until they better it.
  // Its proofs do only if it is their stage.
  void record_stage(std::size_t i, Scheme worked_on, double seconds) {
    const Destination& d = *destinations_[i];
    const auto next = std::upper_bound(d.instance.stages.begin(), d.instance.stages.end(), worked_on);
    for (auto stage = result_.stages.lower_bound(worked_on); stage != result_.stages.end(); ++stage) {
      DestinationPlan& part = stage->second.plan.destinations[i];
      part = d.standing.plan(d.instance, next == d.instance.stages.end() || stage->first < *next);
      if (stage->first == Scheme::kAps)
        std::tie(part.lower_bound, part.lp_proven, part.bound_source) =
            std::tuple(part.cost, true, BoundSource::kLp);
      part.max_signals = stated_cap({stage->first, d.instance.scope(Scheme::kSdc).most_signals});
      stage->second.seconds[i] += seconds;
    }
  }

  // Moves a destination into the result, and frees its own copy of the network.
  void retire(std::size_t i) {
    const std::unique_ptr<Destination> d = std::move(destinations_[i]);
    result_.plan.destinations[i] = d->standing.plan(d->instance);
    result_.by_destination[i] = {d->instance.working_cost, d->instance.pair_cost};
  }

  void leave_time_to_finish() {
    if (!call_.interruption().deadline) return;
    Clock::duration needed{};
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      for (const Group& group : result_.plan.destinations[i].groups)
        needed += kFinishingPerHop * 2 * group.streams.front().spans.size();
      if (!destinations_[i]) continue;
      for (const pricing::Column& pair : destinations_[i]->instance.pairs)
        needed += kFinishingPerHop * pair.hops.size();
    }
    call_.reserve(needed + kFinishingPerSpan * result_.plan.network.spans.size() * destinations_.size());
  }

  void share(std::vector<std::size_t> own) {
    share_results(*options_.team, std::move(own), destinations_.size(), [&](Parcel& parcel, std::size_t i) {
      parcel.carry(result_.plan.destinations[i]);
      for (auto& [scheme, stage] : result_.stages) parcel.carry(stage.plan.destinations[i], stage.seconds[i]);
    });
  }

  void add_up() {
    Baselines& total = result_.total;
    total.working_cost = total.pair_cost = bridge_cost(result_.plan.network, result_.plan.bridges);
    for (const Baselines& part : result_.by_destination) {
      total.working_cost += part.working_cost;
      total.pair_cost += part.pair_cost;
    }
    set_totals(result_.plan, total.working_cost);
    for (auto& [scheme, stage] : result_.stages) set_totals(stage.plan, total.working_cost);
  }

  const Partition& partition_;
  Call& call_;
  const Options& options_;
  std::vector<std::unique_ptr<Destination>> destinations_;  // Null once retired.
  Result result_;
};

bool all_solved(const Plan& plan, const Options& options) {
  if (plan.cycles) return is_solved(plan.cost, plan.lower_bound, plan.cycles->lp_proven, options);
  return std::all_of(plan.destinations.begin(), plan.destinations.end(), [&](const DestinationPlan& part) {
    return is_solved(part.cost, part.lower_bound, part.lp_proven, options);
  });
}

}  // namespace
}  // namespace engine

std::string_view version() { return HITLESS_VERSION; }

Result plan_network(Network network, const Options& options) {
  options.validate();
  network.validate();
  engine::Call call(options);
  tbb::task_arena arena = engine::arena_for(options);
  Result result;
  call.run(arena, [&] {
    const engine::Partition partition(network);
    if (options.strict) refuse_bridges(network, partition.legs.bridges);
    result = options.scheme == Scheme::kPcycle
                 ? engine::plan_pcycles(std::move(network), partition, options, call.interruption())
                 : engine::CodedPlanning(std::move(network), partition, call).run();
    result.ending = call.ending(engine::all_solved(result.plan, options));
    engine::require_valid(result.plan);
    for (const auto& [scheme, stage] : result.stages) engine::require_valid(stage.plan);
  });
  return result;
}

}  // namespace hitless
