#include "cli/threads.h"

#include <thread>

#include <oneapi/tbb/task_arena.h>
#include <sched.h>

namespace hitless::cli {
namespace {

// Linux may leave a new thread on its parent's core until the next tick, which is milliseconds away and
// longer than a small plan takes. So the first worker moves off that core. It does not stay pinned.
void move_off_core(int core) {
  cpu_set_t allowed;
  if (sched_getcpu() != core || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t elsewhere = allowed;
  CPU_CLR(core, &elsewhere);
  if (sched_setaffinity(0, sizeof elsewhere, &elsewhere) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
}

}  // namespace

Threads::Threads(int count) {
  if (count > 0) limit_.emplace(tbb::global_control::max_allowed_parallelism, count);
  if (count == 1 || tbb::this_task_arena::max_concurrency() == 1) return;
  tbb::this_task_arena::enqueue([core = sched_getcpu()] { move_off_core(core); });
  std::this_thread::yield();
}

}  // namespace hitless::cli
