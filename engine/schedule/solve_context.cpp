#include "engine/schedule/solve_context.h"

#include <algorithm>
#include <chrono>
#include <future>

namespace hitless::engine {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Seconds kProgressInterval{0.1};

}  // namespace

SolveContext::SolveContext(const Options& options, Work max_work)
    : options_(options), max_work_(max_work), interruption_{options.deadline, options.stop, &abandoned_} {
  if (options.time_limit)
    interruption_.deadline =
        std::min(options.deadline.value_or(Clock::time_point::max()), after(*options.time_limit));
}

void SolveContext::run(tbb::task_arena& arena, const std::function<void()>& body) {
  if (!options_.progress) return arena.execute(body);
  std::future<void> done = std::async(std::launch::async, [&] { arena.execute(body); });
  try {
    while (done.wait_for(kProgressInterval) != std::future_status::ready) {
      std::unique_lock lock(mutex_);
      Progress now = progress_;
      lock.unlock();
      now.seconds = Seconds(Clock::now() - start_).count();
      options_.progress(now);
    }
  } catch (...) {
    abandoned_ = true;
    throw;
  }
  done.get();
}

void SolveContext::reserve(Clock::duration time) {
  if (interruption_.deadline > start_) *interruption_.deadline -= time;
}

Ending SolveContext::ending(bool solved) const {
  if (solved) return Ending::kSolved;
  if (!interruption_.happened()) return Ending::kBudgetSpent;
  return options_.stop.stop_requested() ? Ending::kStopped : Ending::kTimeLimit;
}

void SolveContext::start_progress(const Progress& whole) {
  const std::lock_guard lock(mutex_);
  progress_ = whole;
}

void SolveContext::add_progress(const Progress& change) {
  const std::lock_guard lock(mutex_);
  progress_.finished += change.finished;
  progress_.proved += change.proved;
  progress_.cost += change.cost;
  progress_.lower_bound += change.lower_bound;
}

}  // namespace hitless::engine
