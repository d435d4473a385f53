#include "engine/campaign.h"

#include <chrono>
#include <set>
#include <tuple>
#include <utility>

#include "engine/memory.h"
#include "engine/single_block.h"
#include "pricing/parallel.h"

namespace hitless::engine {
namespace {

void count_in(const Standing& standing, int sign, Progress& progress) {
  progress.cost += sign * standing.cost;
  progress.lower_bound += sign * standing.bound.value;
  if (standing.lp_proven) progress.proved += sign;
}

}  // namespace

Campaign::Campaign(std::vector<Destination*> destinations, Call& call, const Progress& settled)
    : destinations_(std::move(destinations)), call_(call), options_(call.options()) {
  Progress start = settled;
  for (const Destination* d : destinations_) {
    if (d == nullptr) continue;
    count_in(d->standing, 1, start);
    ++start.destinations;
  }
  call_.start_progress(start);
  pricing::for_each_index(destinations_.size(), 1, [&](std::size_t i) {
    if (destinations_[i] != nullptr) choose_methods(*destinations_[i]);
  });
  std::map<Scheme, std::vector<Forecast>> forecasts;
  for (Destination* d : destinations_) {
    if (d == nullptr) continue;
    for (Destination::Stage& stage : d->stages) {
      stage.forecast.gain = d->standing.cost - d->standing.bound.value;
      forecasts[stage.methods.scope().scheme].push_back(stage.forecast);
    }
  }
  for (const auto& [scheme, all] : forecasts)
    schedules_.try_emplace(scheme, options_, scheme == forecasts.rbegin()->first, all);
}

// A choice that was interrupted may be a poor one, so it is not kept.
void Campaign::choose_methods(Destination& d) const {
  if (!d.stages.empty()) return;
  std::vector<Destination::Stage> stages;
  Budget budget(kUnlimited, call_.interruption());
  for (const Scheme scheme : d.instance.stages) {
    if (budget.exhausted()) return;
    const pricing::MethodChoice methods(d.instance.basin, d.instance.scope(scheme), options_.pricing,
                                        pricer_share(Schedule::most_memory(options_)), budget);
    stages.push_back({methods, options_.approach == Approach::kColumnGeneration
                                   ? Forecast{methods.work(), methods.memory(),
                                              methods.method() == pricing::Method::kDiagram}
                                   : Forecast{kUnlimited, Schedule::most_memory(options_)}});
  }
  if (!budget.exhausted()) d.stages = std::move(stages);
}

std::optional<Effort> Campaign::effort_for(const Destination& d, int sweep, std::size_t stage) const {
  std::optional<Effort> effort =
      schedules_.at(d.instance.stages[stage])
          .effort(d.stages[stage].forecast, sweep, stage + 1 == d.stages.size() || options_.keep_stages);
  if (effort && options_.approach == Approach::kTwoStep)
    std::tie(effort->list_all, effort->lp) = std::pair(true, kUnlimited);
  return effort;
}

// With time to finish, the longest go first. Against the clock, those with the most to gain do, which after
// the first sweep is judged by what the last attempt gained.
std::optional<Job> Campaign::job_for(std::size_t i, int sweep, std::size_t stage, double gain) const {
  const Destination& d = *destinations_[i];
  const std::optional<Effort> effort = effort_for(d, sweep, stage);
  if (!effort) return std::nullopt;
  double work = 0;
  for (const Destination::Stage& each : d.stages) work += static_cast<double>(each.forecast.work);
  return Job{sweep, call_.interruption().deadline ? gain : work, i, stage, effort->memory};
}

std::optional<Job> Campaign::first_job(std::size_t i) const {
  const Destination* d = destinations_[i];
  if (d == nullptr || d->stages.empty()) return std::nullopt;
  const Forecast& first = d->stages.front().forecast;
  if (d->workspace) return job_for(i, 1, d->stages.size() - 1, first.gain);
  return job_for(i, schedules_.begin()->second.first_sweep(first), 0, first.gain);
}

// Members that have not been interrupted list the same jobs in the same order, and the others claim none.
std::vector<std::size_t> Campaign::run(Observer observer) {
  observer_ = std::move(observer);
  std::set<Job> jobs;
  for (std::size_t i = 0; i < destinations_.size(); ++i) {
    if (const std::optional<Job> job = first_job(i)) jobs.insert(*job);
  }
  std::vector<std::size_t> claimed;
  Dispatcher::Supply supply;
  if (options_.team != nullptr) {
    supply.eager = options_.time_limit.has_value();
    supply.next = [&, all = std::vector(jobs.begin(), jobs.end())]() -> std::optional<Job> {
      const std::size_t number = call_.interruption().happened() ? all.size() : options_.team->claim();
      if (number >= all.size()) return std::nullopt;
      claimed.push_back(all[number].destination);
      return all[number];
    };
    jobs.clear();
  }
  Dispatcher(std::move(jobs), std::move(supply), Schedule::most_memory(options_), [this](const Job& job) {
    return work_on(job);
  }).run();
  return claimed;
}

// A later sweep has more memory, which only a new workspace can use.
bool Campaign::attempt(Destination& d, const Job& job, const Effort& effort) const {
  if (options_.approach == Approach::kSingleBlock) {
    Budget budget(effort.lp, call_.interruption());
    return solve_single_block(d.instance, d.standing, options_.gap, effort.memory, budget);
  }
  const pricing::MethodChoice& methods = d.stages[job.stage].methods;
  if (job.sweep > 1) d.workspace.reset();
  if (!d.workspace) d.workspace = std::make_unique<Workspace>(d.instance, methods, d.standing, effort.memory);
  return Attempt(d.instance, methods, d.standing, *d.workspace, options_.gap, effort, call_.interruption())
      .run();
}

std::optional<Job> Campaign::work_on(const Job& job) {
  if (call_.interruption().happened()) return std::nullopt;
  Destination& d = *destinations_[job.destination];
  Progress change;
  count_in(d.standing, -1, change);
  const Effort effort = effort_for(d, job.sweep, job.stage).value();
  const Clock::time_point start = Clock::now();
  bool cut_short = false;
  try {
    cut_short = attempt(d, job, effort);
    const std::chrono::duration<double> taken = Clock::now() - start;
    if (observer_) observer_(job.destination, d.instance.stages[job.stage], taken.count());
  } catch (...) {
    d.workspace.reset();  // It may be in any state.
    throw;
  }
  if (!d.stays_warm || effort.sketch || job.stage + 1 < d.stages.size() ||
      !d.workspace->generation.has_room())
    d.workspace.reset();
  count_in(d.standing, 1, change);
  std::optional<Job> sequel;
  if (!effort.sketch && job.stage + 1 < d.stages.size()) {
    sequel = job_for(job.destination, job.sweep, job.stage + 1, job.priority);
  } else if (cut_short) {
    sequel = job_for(job.destination, job.sweep + 1, job.stage, change.lower_bound - change.cost);
  }
  change.finished = sequel ? 0 : 1;
  call_.add_progress(change);
  return sequel;
}

bool is_solved(double cost, double bound, bool lp_proven, const Options& options) {
  return (lp_proven || options.approach == Approach::kSingleBlock) &&
         cost <= bound * (1 + options.gap + pricing::kTolerance);
}

}  // namespace hitless::engine
