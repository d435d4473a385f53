#pragma once

#include <optional>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_scheduler_observer.h>

namespace hitless::cli {

// Sets how many threads the process may use, and starts them while the input is still being read.
//
// Linux may leave a new thread on its parent's core until the next tick, which is milliseconds away and
// longer than a small plan takes. So each worker steps off that core once. None stays pinned.
class Threads : private tbb::task_scheduler_observer {
 public:
  explicit Threads(int count);  // 0 for every core.
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads() override { observe(false); }

 private:
  void on_scheduler_entry(bool is_worker) override;

  std::optional<tbb::global_control> limit_;
  int home_core_;
};

}  // namespace hitless::cli
