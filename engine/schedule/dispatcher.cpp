#include "engine/schedule/dispatcher.h"

#include <algorithm>
#include <utility>

#include <oneapi/tbb/task_arena.h>

namespace hitless::engine {

Dispatcher::Dispatcher(std::set<Job> jobs, Supply supply, std::size_t memory, Worker worker)
    : worker_(std::move(worker)),
      waiting_(std::move(jobs)),
      supply_(std::move(supply)),
      free_memory_(memory),
      free_threads_(tbb::this_task_arena::max_concurrency()) {}

// The first job stays on this thread, so that one alone wakes no other.
void Dispatcher::run() {
  std::unique_lock lock(mutex_);
  const std::optional<Job> first = take();
  if (!first) return;
  --free_threads_;
  start_workers();
  lock.unlock();
  tasks_.run_and_wait([&] { work(*first); });
}

std::optional<Job> Dispatcher::take() {
  if (supply_.next && (supply_.eager || waiting_.empty())) {
    if (const std::optional<Job> job = supply_.next()) {
      waiting_.insert(*job);
    } else {
      supply_.next = nullptr;
    }
  }
  const auto fits = std::find_if(waiting_.begin(), waiting_.end(),
                                 [&](const Job& job) { return job.memory <= free_memory_; });
  if (fits == waiting_.end()) return std::nullopt;
  free_memory_ -= fits->memory;
  return waiting_.extract(fits).value();
}

void Dispatcher::start_workers() {
  for (; free_threads_ > 0; --free_threads_) {
    const std::optional<Job> job = take();
    if (!job) return;
    tasks_.run([this, first = *job] { work(first); });
  }
}

void Dispatcher::work(Job job) {
  while (true) {
    const std::optional<Job> sequel = worker_(job);
    const std::lock_guard lock(mutex_);
    free_memory_ += job.memory;
    if (sequel) waiting_.insert(*sequel);
    const std::optional<Job> next = tbb::is_current_task_group_canceling() ? std::nullopt : take();
    if (!next) {
      ++free_threads_;
      return;
    }
    job = *next;
    start_workers();
  }
}

}  // namespace hitless::engine
