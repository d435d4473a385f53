#include "engine/planner.h"

#include <algorithm>
#include <chrono>
#include <future>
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
constexpr double kLongestLimit = 1e9;  // Seconds. The clock cannot count much further.

struct Destination {
  Destination(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
              std::optional<int> max_group)
      : instance(network, incidence, legs, max_group), standing(instance) {}

  Instance instance;
  Standing standing;
  std::optional<pricing::MethodChoice> methods;  // Only where there is something to search for.
  Forecast forecast;
};

std::vector<std::span<const Demand>> by_destination(const std::vector<Demand>& legs) {
  std::vector<std::span<const Demand>> runs;
  for (auto first = legs.begin(); first != legs.end();) {
    const auto last = std::find_if(first, legs.end(),
                                   [&](const Demand& leg) { return leg.destination != first->destination; });
    runs.emplace_back(first, last);
    first = last;
  }
  return runs;
}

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
      : options_(options), interruption_{std::nullopt, options.stop} {
    if (options.time_limit) {
      interruption_.deadline = start_ + std::chrono::duration_cast<Clock::duration>(
                                            Seconds(std::min(*options.time_limit, kLongestLimit)));
    }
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
    const std::vector<std::span<const Demand>> runs = by_destination(legs.demands);
    destinations_.resize(runs.size());
    pricing::for_each_index(runs.size(), 1, [&](std::size_t i) {
      destinations_[i] = std::make_unique<Destination>(network, incidence, runs[i], options_.max_group);
    });
    const std::lock_guard lock(progress_mutex_);
    progress_.destinations = static_cast<int>(runs.size());
    progress_.cost = progress_.lower_bound = bridge_cost(network, result_.plan.bridges);
    for (const auto& destination : destinations_) {
      count_in(destination->standing, 1, progress_);
      if (destination->standing.lp_proven) ++progress_.finished;
    }
  }

  // Building, verifying and writing the plan take time in proportion to its size, which 1+1 foretells.
  void leave_time_to_finish() {
    if (!interruption_.deadline) return;
    Clock::duration needed{};
    for (const auto& destination : destinations_) {
      for (const pricing::Column& pair : destination->instance.pairs)
        needed += kFinishingPerHop * pair.hops.size();
    }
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
      Destination& d = *destinations_[i];
      Budget budget(kUnlimited, interruption_);
      if (d.standing.lp_proven || budget.exhausted()) return;
      d.methods.emplace(d.instance.basin, d.instance.scope, options_.pricing,
                        Schedule::most_memory(options_) / 2, budget);
      d.forecast = {d.methods->work(), d.methods->memory()};
    });
  }

  void improve() {
    std::vector<Forecast> forecasts;
    for (const auto& destination : destinations_) forecasts.push_back(destination->forecast);
    const Schedule schedule(options_, forecasts);
    const auto job_for = [&](std::size_t i, int sweep) -> std::optional<Job> {
      const std::optional<Effort> effort = schedule.effort(forecasts[i], sweep);
      if (!effort || !destinations_[i]->methods || interruption_.happened()) return std::nullopt;
      return Job{sweep, forecasts[i].work, i, effort->memory};
    };
    std::set<Job> jobs;
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      if (const std::optional<Job> job = job_for(i, Schedule::first_sweep(forecasts[i]))) jobs.insert(*job);
    }
    Dispatcher(std::move(jobs), Schedule::shared_memory(options_), [&](const Job& job) -> std::optional<Job> {
      if (interruption_.happened()) return std::nullopt;
      Destination& d = *destinations_[job.destination];
      Progress change;
      count_in(d.standing, -1, change);
      const Effort effort = schedule.effort(d.forecast, job.sweep).value();
      const bool cut_short =
          Attempt(d.instance, *d.methods, d.standing, options_.gap, effort, interruption_).run();
      const std::optional<Job> sequel = cut_short ? job_for(job.destination, job.sweep + 1) : std::nullopt;
      count_in(d.standing, 1, change);
      const std::lock_guard lock(progress_mutex_);
      progress_.cost += change.cost;
      progress_.lower_bound += change.lower_bound;
      progress_.proved += change.proved;
      if (!sequel) ++progress_.finished;
      return sequel;
    }).run();
  }

  void collect() {
    Plan& plan = result_.plan;
    plan.destinations.resize(destinations_.size());
    result_.by_destination.resize(destinations_.size());
    pricing::for_each_index(destinations_.size(), 1, [&](std::size_t i) {
      const std::unique_ptr<Destination> d = std::move(destinations_[i]);
      plan.destinations[i] = d->standing.plan(d->instance);
      result_.by_destination[i] = {d->instance.working_cost, d->instance.pair_cost};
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
  std::vector<std::unique_ptr<Destination>> destinations_;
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
