// What each call into the engine has of its own: threads, a way to be stopped, and its progress.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include <oneapi/tbb/task_arena.h>

#include "hitless/planning.h"
#include "model/budget.h"

namespace hitless::engine {

class SolveContext {
 public:
  // A time limit counts from now. `max_work` caps the default work of each code, over all destinations.
  explicit SolveContext(const Options& options, Work max_work = kUnlimited);

  // Runs the body in the arena, while this thread reports progress if the options ask for it.
  void run(tbb::task_arena& arena, const std::function<void()>& body);

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Interruption& interruption() const { return interruption_; }
  [[nodiscard]] Work max_work() const { return max_work_; }
  // Brings the deadline forward, to leave time for what cannot be interrupted.
  void reserve(Clock::duration time);
  // A search has had less than its budget, to keep the deadline. Any thread may call it.
  void note_hurry() { was_hurried_ = true; }
  [[nodiscard]] Ending ending(bool solved) const;

  // In one step, so that no report holds a sum over some of the destinations.
  void start_progress(const Progress& whole);
  // Any thread may call it.
  void add_progress(const Progress& change);

 private:
  const Options& options_;
  Work max_work_;
  Clock::time_point start_ = Clock::now();
  std::atomic<bool> abandoned_ = false;  // The progress callback has thrown.
  std::atomic<bool> was_hurried_ = false;
  Interruption interruption_;
  std::mutex mutex_;
  Progress progress_;
};

}  // namespace hitless::engine
