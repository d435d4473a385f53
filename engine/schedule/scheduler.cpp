#include "engine/schedule/scheduler.h"

#include <algorithm>
#include <chrono>
#include <set>
#include <utility>

#include "model/parallel.h"
#include "model/schemes.h"

namespace hitless::engine {
namespace {

void count_in(const SolveState& state, int sign, Progress& progress) {
  progress.cost += sign * state.cost;
  progress.lower_bound += sign * state.bound.value;
  if (state.lp_proven) progress.proved += sign;
}

Work expected_work(const Forecast& forecast, const SolveLimits& limits) {
  return std::min(std::max(forecast.work, forecast.least_work), limits.lp);
}

}  // namespace

Scheduler::Scheduler(std::vector<DestinationSolver*> destinations, SolveContext& context,
                     const Progress& settled)
    : destinations_(std::move(destinations)),
      context_(context),
      options_(context.options()),
      owed_(destinations_.size()),
      finish_work_(destinations_.size()) {
  // A member of a team cannot know how much of the work will be its own.
  is_paced_ = context_.interruption().deadline && !options_.exact && options_.team == nullptr &&
              options_.approach == Approach::kColumnGeneration;
  Progress start = settled;
  for (const DestinationSolver* destination : destinations_) {
    if (destination == nullptr) continue;
    count_in(destination->state(), 1, start);
    ++start.destinations;
  }
  context_.start_progress(start);
  for_each_index(destinations_.size(), 1, [&](std::size_t i) {
    if (destinations_[i] != nullptr)
      destinations_[i]->choose_methods(options_, BudgetPolicy::max_memory(options_), context_.interruption());
  });
  std::map<Scheme, std::vector<Forecast>> forecasts;
  for (const DestinationSolver* destination : destinations_) {
    if (destination == nullptr) continue;
    for (const Stage& stage : destination->stages()) forecasts[stage.scheme].push_back(stage.forecast);
  }
  for (const auto& own : forecasts) {
    const bool is_last =
        std::ranges::all_of(forecasts, [&](const auto& other) { return includes(own.first, other.first); });
    policies_.try_emplace(own.first, options_, is_last, own.second, context_.max_work());
  }
}

std::optional<SolveLimits> Scheduler::limits_for(std::size_t i, int sweep, std::size_t stage) const {
  const std::span<const Stage> stages = destinations_[i]->stages();
  const bool is_owed = sweep == 2 && owed_[i] > stages[stage].forecast.least_work;
  std::optional<SolveLimits> limits = policies_.at(stages[stage].scheme)
                                          .limits(stages[stage].forecast, is_owed ? 1 : sweep,
                                                  stage + 1 == stages.size() || options_.keep_stages);
  if (limits && is_owed) limits->lp = owed_[i];
  return limits;
}

// With time to finish, the longest go first. Against the clock, those with the most to gain do, which after
// the first sweep is judged by what the last solve gained.
std::optional<Job> Scheduler::job_for(std::size_t i, int sweep, std::size_t stage, double gain) const {
  const std::optional<SolveLimits> limits = limits_for(i, sweep, stage);
  if (!limits)
    return stage + 1 < destinations_[i]->stages().size() ? job_for(i, sweep, stage + 1, gain) : std::nullopt;
  // Greedy groups take far less time than a quick solve by a master, so they all go before those.
  if (sweep == 0 && !destinations_[i]->stages()[stage].cover) gain = -1 / (1 + std::max(0.0, gain));
  double work = 0;
  for (const Stage& each : destinations_[i]->stages()) work += static_cast<double>(each.forecast.work);
  return Job{sweep, context_.interruption().deadline ? gain : work, i, stage, limits->memory};
}

std::optional<Job> Scheduler::first_job(std::size_t i) const {
  const DestinationSolver* destination = destinations_[i];
  if (destination == nullptr || destination->stages().empty()) return std::nullopt;
  const Stage& first = destination->stages().front();
  if (destination->is_warm()) return job_for(i, 1, destination->stages().size() - 1, first.forecast.gain);
  return job_for(i, policies_.at(first.scheme).first_sweep(first.forecast), 0, first.forecast.gain);
}

// Members that have not been interrupted list the same jobs in the same order, and the others claim none.
std::vector<std::size_t> Scheduler::run(Observer observer) {
  observer_ = std::move(observer);
  std::set<Job> jobs;
  for (std::size_t i = 0; i < destinations_.size(); ++i) {
    const std::optional<Job> job = first_job(i);
    if (!job) continue;
    jobs.insert(*job);
    if (is_paced_) expect_work(i, *job);
  }
  std::vector<std::size_t> claimed;
  Dispatcher::Supply supply;
  if (options_.team != nullptr) {
    supply.eager = context_.interruption().deadline.has_value();
    supply.next = [&, all = std::vector(jobs.begin(), jobs.end())]() -> std::optional<Job> {
      const std::size_t number = context_.interruption().happened() ? all.size() : options_.team->claim();
      if (number >= all.size()) return std::nullopt;
      claimed.push_back(all[number].destination);
      return all[number];
    };
    jobs.clear();
  }
  Dispatcher(std::move(jobs), std::move(supply), BudgetPolicy::max_memory(options_), [this](const Job& job) {
    return work_on(job);
  }).run();
  return claimed;
}

void Scheduler::expect_work(std::size_t i, const Job& first) {
  const std::span<const Stage> stages = destinations_[i]->stages();
  for (std::size_t stage = first.stage; stage < stages.size(); ++stage) {
    if (const std::optional<SolveLimits> limits = limits_for(i, 1, stage))
      pacers_[0].expect(expected_work(stages[stage].forecast, *limits));
  }
}

// The deadline comes forward as the solutions grow slower to finish.
Interruption Scheduler::interruption() const {
  Interruption own = context_.interruption();
  if (own.deadline)
    *own.deadline -= std::chrono::nanoseconds(all_finish_work_ / tbb::this_task_arena::max_concurrency());
  return own;
}

Work Scheduler::count_finish_work(const Job& job) {
  const DestinationSolver& destination = *destinations_[job.destination];
  const auto& estimate = destination.stages()[job.stage].finish_work;
  if (!estimate || !context_.interruption().deadline) return 0;
  const Work now = estimate(destination.state().solution);
  const Work more = now - std::exchange(finish_work_[job.destination], now);
  all_finish_work_ += more;
  return more;
}

StageResult Scheduler::solve_in_time(const Job& job, SolveLimits limits, const Interruption& until) {
  DestinationSolver& destination = *destinations_[job.destination];
  const Forecast& forecast = destination.stages()[job.stage].forecast;
  Pacer& pacer = pacers_.at(job.sweep - 1);
  const SolveLimits whole = limits;
  const Work expected = expected_work(forecast, whole);
  const Work granted =
      pacer.grant(expected, /*needs_all=*/forecast.work <= whole.lp,
                  std::chrono::duration<double>(until.deadline.value_or(Clock::now()) - Clock::now()).count(),
                  tbb::this_task_arena::max_concurrency());
  if (granted < expected) {
    limits.lp = std::min(whole.lp, std::max(granted, forecast.least_work));
    limits.integer = std::min(whole.integer, limits.lp / BudgetPolicy::kLpPerInteger);
  }
  StageResult result = destination.solve(job.stage, limits, /*afresh=*/false, until);
  pacer.record(granted,
               result.seconds + static_cast<double>(std::max<Work>(0, count_finish_work(job))) / kSecond);
  if (limits.lp == whole.lp || !result.cut_short) return result;
  if (job.sweep == 1 && result.is_last && whole.lp - limits.lp > forecast.least_work) {
    limits.lp = owed_[job.destination] = whole.lp - limits.lp;
    pacers_[1].expect(expected_work(forecast, limits));
  }
  context_.note_hurry();
  return result;
}

std::optional<Job> Scheduler::work_on(const Job& job) {
  const Interruption until = interruption();
  if (until.happened()) return std::nullopt;
  DestinationSolver& destination = *destinations_[job.destination];
  Progress change;
  count_in(destination.state(), -1, change);
  const SolveLimits limits = limits_for(job.destination, job.sweep, job.stage).value();
  const StageResult result = is_paced_ && !limits.quick
                                 ? solve_in_time(job, limits, until)
                                 : destination.solve(job.stage, limits, /*afresh=*/job.sweep > 1, until);
  count_finish_work(job);
  observer_(job.destination, result);
  count_in(destination.state(), 1, change);
  std::optional<Job> next;
  if (!limits.quick && !result.is_last) {
    next = job_for(job.destination, job.sweep, job.stage + 1, job.priority);
  } else if (result.cut_short) {
    next = job_for(job.destination, job.sweep + 1, job.stage, change.lower_bound - change.cost);
  }
  change.finished = next ? 0 : 1;
  context_.add_progress(change);
  return next;
}

bool is_solved(double cost, double bound, bool lp_proven, const Options& options) {
  return (lp_proven || options.approach == Approach::kSingleBlock) &&
         cost <= bound * (1 + options.gap + pricing::kTolerance);
}

}  // namespace hitless::engine
