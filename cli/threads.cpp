#include "cli/threads.h"

#include <thread>

#include <sched.h>

namespace hitless::cli {

Threads::Threads(int count) : home_core_(sched_getcpu()) {
  if (count > 0) limit_.emplace(tbb::global_control::max_allowed_parallelism, count);
  if (count == 1 || tbb::this_task_arena::max_concurrency() == 1) return;
  observe(true);
  tbb::this_task_arena::enqueue([] {});
  std::this_thread::yield();
}

void Threads::on_scheduler_entry(bool is_worker) {
  cpu_set_t allowed;
  if (!is_worker || sched_getcpu() != home_core_ || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return;
  cpu_set_t elsewhere = allowed;
  CPU_CLR(home_core_, &elsewhere);
  if (sched_setaffinity(0, sizeof elsewhere, &elsewhere) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
}

}  // namespace hitless::cli
