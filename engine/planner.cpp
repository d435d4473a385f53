#include "engine/planner.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <tuple>
#include <utility>

#include <fmt/core.h>
#include <oneapi/tbb/task_arena.h>

#include "engine/dispatcher.h"
#include "engine/pcycles.h"
#include "engine/schedule.h"
#include "engine/single_block.h"
#include "engine/two_step.h"
#include "model/errors.h"
#include "model/verifier.h"
#include "pricing/parallel.h"

namespace hitless::engine {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Seconds kProgressInterval{0.1};
constexpr std::chrono::nanoseconds kFinishingPerHop{700};
constexpr std::chrono::nanoseconds kFinishingPerSpan{70};  // The verifier's shortest paths.

struct Stage {
  pricing::MethodChoice methods;
  Forecast forecast;
};

struct Destination {
  Destination(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
              const Options& options)
      : instance(network, incidence, legs, options.scheme, options.max_group), standing(instance) {
    if (instance.stages.empty()) return;
    const std::string& name = network.name_of(legs.front().destination);
    if (options.approach == Approach::kSingleBlock) check_single_block(instance, name);
    if (options.approach == Approach::kTwoStep) instance.stages = {instance.stages.back()};
  }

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

void verify(const Plan& plan) {
  const std::vector<std::string> faults = find_faults(plan);
  if (!faults.empty()) throw std::logic_error("the plan failed verification: " + faults.front());
}

void add_up(Plan& plan) {
  plan.cost = plan.lower_bound = bridge_cost(plan.network, plan.bridges);
  for (const DestinationPlan& part : plan.destinations) {
    plan.cost += part.cost;
    plan.lower_bound += part.lower_bound;
  }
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
    const Legs legs = split_at_bridges(result_.plan.network);
    if (options_.strict) refuse_bridges(result_.plan.network, legs.bridges);
    arena.execute([&] {
      if (options_.scheme == Scheme::kPcycle) {
        result_ = plan_pcycles(std::move(result_.plan.network), legs, options_, interruption_);
        return;
      }
      start_with_pairs(legs);
      leave_time_to_finish();
      choose_methods();
      improve();
      collect();
    });
    result_.ending = ending();
    verify(result_.plan);
    for (const auto& [scheme, stage] : result_.stages) verify(stage.plan);
    return std::move(result_);
  }

  [[nodiscard]] Progress progress() {
    const std::lock_guard lock(progress_mutex_);
    progress_.seconds = Seconds(Clock::now() - start_).count();
    return progress_;
  }

 private:
  // Nothing interrupts this, since without it there is no plan.
  void start_with_pairs(const Legs& legs) {
    const Network& network = result_.plan.network;
    result_.plan.bridges = legs.bridges;
    const pricing::Incidence incidence = pricing::protectable_spans(network, legs.is_bridge);
    const std::vector<std::span<const Demand>> runs = legs.by_destination();
    destinations_.resize(runs.size());
    result_.plan.destinations.resize(runs.size());
    result_.by_destination.resize(runs.size());
    for (const Scheme scheme : {Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc}) {
      if (!options_.keep_stages || scheme > options_.scheme) break;
      result_.stages[scheme] = {result_.plan, std::vector<double>(runs.size())};
      result_.stages[scheme].plan.scheme = scheme;
    }
    pricing::for_each_index(runs.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      destinations_[i] = std::make_unique<Destination>(network, incidence, runs[i], options_);
      record_stage(i, Scheme::kAps, start);
      if (destinations_[i]->instance.stages.empty()) retire(i);
    });
    if (options_.approach == Approach::kTwoStep) {
      std::vector<const Instance*> instances;
      for (const auto& d : destinations_) {
        if (d) instances.push_back(&d->instance);
      }
      check_two_step(instances, options_);
    }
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

  // A stage's plan stands for the richer schemes too, until they better it. Its proofs do only if it is their
  // stage.
  void record_stage(std::size_t i, Scheme worked_on, Clock::time_point since) {
    const Destination& d = *destinations_[i];
    const double seconds = Seconds(Clock::now() - since).count();
    const auto next = std::upper_bound(d.instance.stages.begin(), d.instance.stages.end(), worked_on);
    for (auto stage = result_.stages.lower_bound(worked_on); stage != result_.stages.end(); ++stage) {
      DestinationPlan& part = stage->second.plan.destinations[i];
      part = d.standing.plan(d.instance, next == d.instance.stages.end() || stage->first < *next);
      if (stage->first == Scheme::kAps)
        std::tie(part.lower_bound, part.lp_proven) = std::pair(part.cost, true);
      stage->second.seconds[i] += seconds;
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
        Forecast forecast{methods.work(), methods.memory(), d.standing.cost - d.standing.bound};
        if (options_.approach != Approach::kColumnGeneration)
          forecast = {kUnlimited, Schedule::most_memory(options_), forecast.gain};
        d.stages.push_back({methods, forecast});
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
    std::optional<Effort> effort = schedules_.at(scheme).effort(
        d.stages[stage].forecast, sweep, stage + 1 == d.stages.size() || options_.keep_stages);
    if (effort && options_.approach == Approach::kTwoStep)
      std::tie(effort->list_all, effort->lp) = std::pair(true, kUnlimited);
    return effort;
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
      if (const std::optional<Job> job =
              job_for(i, schedules_.begin()->second.first_sweep(first), 0, first.gain))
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
    const Clock::time_point start = Clock::now();
    Budget budget(effort.lp, interruption_);
    const bool cut_short =
        options_.approach == Approach::kSingleBlock
            ? solve_single_block(d.instance, d.standing, options_.gap, effort.memory, budget)
            : Attempt(d.instance, d.stages[job.stage].methods, d.standing, options_.gap, effort,
                      interruption_)
                  .run();
    record_stage(job.destination, d.instance.stages[job.stage], start);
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
    total.working_cost = total.pair_cost = bridge_cost(plan.network, plan.bridges);
    for (const Baselines& part : result_.by_destination) {
      total.working_cost += part.working_cost;
      total.pair_cost += part.pair_cost;
    }
    plan.working_cost = total.working_cost;
    add_up(plan);
    for (auto& [scheme, stage] : result_.stages) {
      stage.plan.working_cost = total.working_cost;
      add_up(stage.plan);
    }
  }

  [[nodiscard]] Ending ending() const {
    const Plan& plan = result_.plan;
    const auto is_close = [&](double cost, double bound) {
      return cost <= bound * (1 + options_.gap + pricing::kTolerance);
    };
    const auto is_solved = [&](const DestinationPlan& part) {
      return (part.lp_proven || options_.approach == Approach::kSingleBlock) &&
             is_close(part.cost, part.lower_bound);
    };
    if (plan.cycles ? plan.cycles->lp_proven && is_close(plan.cost, plan.lower_bound)
                    : std::all_of(plan.destinations.begin(), plan.destinations.end(), is_solved)) {
      return Ending::kSolved;
    }
    if (!interruption_.happened()) return Ending::kBudgetSpent;
    return options_.stop.stop_requested() ? Ending::kStopped : Ending::kTimeLimit;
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
