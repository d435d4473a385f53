#include "engine/planner.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <oneapi/tbb/task_arena.h>

#include "engine/dispatcher.h"
#include "engine/schedule.h"
#include "model/errors.h"
#include "model/verifier.h"
#include "pricing/parallel.h"

namespace hitless::engine {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Seconds kProgressInterval{0.1};
constexpr std::chrono::nanoseconds kFinishingPerHop{700};
constexpr std::chrono::nanoseconds kFinishingPerSpan{
    70};  // The verifier finds each destination's shortest paths.

struct Stage {
  pricing::MethodChoice methods;
  Forecast forecast;
};

struct Destination {
  Destination(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
              const Options& options)
      : instance(network, incidence, legs, options.scheme, options.max_group), standing(instance) {}

  Instance instance;
  Standing standing;
  std::vector<Stage> stages;  // As in the instance, unless the run was stopped first.
};

void refuse_bridges(const Network& network, const std::vector<BridgeLoad>& loads) {
  if (loads.empty()) return;
  const Span& span = network.spans[loads.front().span];
  throw UnprotectableError(
      fmt::format(R"(span {}, from "{}" to "{}", is a bridge, so the traffic on it cannot be protected)",
                  index(loads.front().span), network.name_of(span.a), network.name_of(span.b)));
}

class Planner {
 public:
  Planner(const Options& options, Network network)
      : options_(options), interruption_(options.interruption()) {
    result_.plan.scheme = options.scheme;
    result_.plan.max_group = options.max_group;
    result_.plan.network = std::move(network);
  }

  Result run() {
    tbb::task_arena arena(options_.threads > 0 ? options_.threads : tbb::task_arena::automatic);
    arena.execute([&] {
      start_with_pairs();
      leave_time_to_finish();
      choose_methods();
      improve();
      collect();
    });
    const std::vector<std::string> faults = find_faults(result_.plan);
    if (!faults.empty()) throw std::logic_error("the plan failed verification: " + faults.front());
    return std::move(result_);
  }

  [[nodiscard]] Progress progress() {
    const std::lock_guard lock(progress_mutex_);
    progress_.seconds = Seconds(Clock::now() - start_).count();
    return progress_;
  }

 private:
  // Nothing interrupts this, since without it there is no plan.
  void start_with_pairs() {
    const Network& network = result_.plan.network;
    Legs legs = split_at_bridges(network);
    if (options_.strict) refuse_bridges(network, legs.bridges);
    result_.plan.bridges = std::move(legs.bridges);
    const pricing::Incidence incidence = pricing::protectable_spans(network, legs.is_bridge);
    const std::vector<std::span<const Demand>> runs = legs.by_destination();
    destinations_.resize(runs.size());
    result_.plan.destinations.resize(runs.size());
    result_.by_destination.resize(runs.size());
    pricing::for_each_index(runs.size(), 1, [&](std::size_t i) {
      destinations_[i] = std::make_unique<Destination>(network, incidence, runs[i], options_);
      if (destinations_[i]->instance.stages.empty()) retire(i);
    });
    const std::lock_guard lock(progress_mutex_);
    progress_.destinations = static_cast<int>(runs.size());
    progress_.cost = progress_.lower_bound = bridge_cost(network, result_.plan.bridges);
    for (std::size_t i = 0; i < runs.size(); ++i) {
      if (destinations_[i]) {
        count_in(destinations_[i]->standing, 1, progress_);
      } else {
        progress_.cost += result_.plan.destinations[i].cost;
        progress_.lower_bound += result_.plan.destinations[i].cost;
        progress_.proved = ++progress_.finished;
      }
    }
  }

  // Moves a destination into the result, and frees its own copy of the network.
  void retire(std::size_t i) {
    const std::unique_ptr<Destination> d = std::move(destinations_[i]);
    result_.plan.destinations[i] = d->standing.plan(d->instance);
    result_.by_destination[i] = {d->instance.working_cost, d->instance.pair_cost};
  }

  // Building, verifying and writing the plan take time in proportion to its size, which 1+1 foretells.
  void leave_time_to_finish() {
    if (!interruption_.deadline) return;
    Clock::duration needed{};
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      for (const Group& group : result_.plan.destinations[i].groups)
        needed += kFinishingPerHop * 2 * group.streams.front().spans.size();
      if (!destinations_[i]) continue;
      for (const pricing::Column& pair : destinations_[i]->instance.pairs)
        needed += kFinishingPerHop * pair.hops.size();
    }
    needed += kFinishingPerSpan * result_.plan.network.spans.size() * destinations_.size();
    const Clock::duration left = std::max(Clock::duration::zero(), *interruption_.deadline - Clock::now());
    *interruption_.deadline -= std::min(needed, left / 2);
  }

  static void count_in(const Standing& standing, int sign, Progress& progress) {
    progress.cost += sign * standing.cost;
    progress.lower_bound += sign * standing.bound;
    if (standing.lp_proven) progress.proved += sign;
  }

  void choose_methods() {
    pricing::for_each_index(destinations_.size(), 1, [&](std::size_t i) {
      if (!destinations_[i]) return;
      Destination& d = *destinations_[i];
      Budget budget(kUnlimited, interruption_);
      for (const Scheme scheme : d.instance.stages) {
        if (budget.exhausted()) return;
        const pricing::MethodChoice methods(d.instance.basin, d.instance.scope(scheme), options_.pricing,
                                            Schedule::most_memory(options_) / 2, budget);
        d.stages.push_back({methods, {methods.work(), methods.memory(), d.standing.cost - d.standing.bound}});
      }
    });
    std::map<Scheme, std::vector<Forecast>> forecasts;
    for (const auto& destination : destinations_) {
      if (!destination) continue;
      for (const Stage& stage : destination->stages)
        forecasts[stage.methods.scope().scheme].push_back(stage.forecast);
    }
    for (const auto& [scheme, all] : forecasts) schedules_.try_emplace(scheme, options_, scheme, all);
  }

  [[nodiscard]] std::optional<Effort> effort_for(const Destination& d, int sweep, std::size_t stage) const {
    const Scheme scheme = d.instance.stages[stage];
    return schedules_.at(scheme).effort(d.stages[stage].forecast, sweep, stage + 1 == d.stages.size());
  }

  // With time to finish, the longest go first. Against the clock, those with the most to gain do.
  [[nodiscard]] std::optional<Job> job_for(std::size_t i, int sweep, std::size_t stage, double gain) const {
    const Destination& d = *destinations_[i];
    const std::optional<Effort> effort =
        interruption_.happened() ? std::nullopt : effort_for(d, sweep, stage);
    if (!effort) return std::nullopt;
    double work = 0;
    for (const Stage& each : d.stages) work += static_cast<double>(each.forecast.work);
    return Job{sweep, options_.time_limit ? gain : work, i, stage, effort->memory};
  }

  void improve() {
    std::set<Job> jobs;
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      if (!destinations_[i] || destinations_[i]->stages.empty()) continue;
      const Forecast& first = destinations_[i]->stages.front().forecast;
      if (const std::optional<Job> job = job_for(i, Schedule::first_sweep(first), 0, first.gain))
        jobs.insert(*job);
    }
    Dispatcher(std::move(jobs), Schedule::shared_memory(options_), [this](const Job& job) {
      return work_on(job);
    }).run();
  }

  std::optional<Job> work_on(const Job& job) {
    if (interruption_.happened()) return std::nullopt;
    Destination& d = *destinations_[job.destination];
    Progress change;
    count_in(d.standing, -1, change);
    const Effort effort = effort_for(d, job.sweep, job.stage).value();
    const bool cut_short =
        Attempt(d.instance, d.stages[job.stage].methods, d.standing, options_.gap, effort, interruption_)
            .run();
    count_in(d.standing, 1, change);
    std::optional<Job> sequel;
    if (!effort.sketch && job.stage + 1 < d.stages.size()) {
      sequel = job_for(job.destination, job.sweep, job.stage + 1, job.priority);
    } else if (cut_short) {
      sequel = job_for(job.destination, job.sweep + 1, job.stage, change.lower_bound - change.cost);
    }
    const std::lock_guard lock(progress_mutex_);
    progress_.cost += change.cost;
    progress_.lower_bound += change.lower_bound;
    progress_.proved += change.proved;
    if (!sequel) ++progress_.finished;
    return sequel;
  }

  void collect() {
    Plan& plan = result_.plan;
    pricing::for_each_index(destinations_.size(), 1, [&](std::size_t i) {
      if (destinations_[i]) retire(i);
    });
    Baselines& total = result_.total;
    plan.cost = plan.lower_bound = total.working_cost = total.pair_cost =
        bridge_cost(plan.network, plan.bridges);
    bool solved = true;
    for (std::size_t i = 0; i < plan.destinations.size(); ++i) {
      const DestinationPlan& part = plan.destinations[i];
      plan.cost += part.cost;
      plan.lower_bound += part.lower_bound;
      total.working_cost += result_.by_destination[i].working_cost;
      total.pair_cost += result_.by_destination[i].pair_cost;
      solved = solved && part.lp_proven &&
               part.cost <= part.lower_bound * (1 + options_.gap + pricing::kTolerance);
    }
    plan.working_cost = total.working_cost;
    if (solved) return;
    result_.ending = Ending::kBudgetSpent;
    if (interruption_.happened())
      result_.ending = options_.stop.stop_requested() ? Ending::kStopped : Ending::kTimeLimit;
  }

  const Options& options_;
  Clock::time_point start_ = Clock::now();
  Interruption interruption_;
  std::vector<std::unique_ptr<Destination>> destinations_;  // Null once retired.
  std::map<Scheme, Schedule> schedules_;
  Result result_;
  std::mutex progress_mutex_;
  Progress progress_;
};

}  // namespace

Result plan_network(Network network, const Options& options) {
  options.validate();
  network.validate();
  Planner planner(options, std::move(network));
  if (!options.progress) return planner.run();
  std::future<Result> result = std::async(std::launch::async, [&] { return planner.run(); });
  while (result.wait_for(kProgressInterval) != std::future_status::ready)
    options.progress(planner.progress());
  return result.get();
}

}  // namespace hitless::engine
