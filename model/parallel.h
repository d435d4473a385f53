// Threads. Each call into the library runs in a TBB arena of its own.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace hitless {

// Throws InputError.
void check_threads(int threads);

// 0 for every core. It takes no more threads than the process allows, since TBB would print a warning.
[[nodiscard]] inline tbb::task_arena arena_for(int threads) {
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  const int wanted = threads > 0 ? threads : tbb::info::default_concurrency();
  return tbb::task_arena(static_cast<int>(std::min<std::size_t>(wanted, allowed)));
}

// Calls body(i) for each i below `count`, on idle threads too when there is more than one chunk to do.
// While it waits, the caller takes on nothing else, or one destination could stall behind another.
template <class Body>
void for_each_index(std::size_t count, std::size_t chunk, const Body& body) {
  const auto run = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i != range.end(); ++i) body(i);
  };
  if (count <= chunk) return run({0, count});
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, chunk), run); });
}

// The chunk for `count` items that take `steps` of about a microsecond in all. A call that is over in a few
// milliseconds then wakes no thread.
[[nodiscard]] inline std::size_t chunk_for(std::size_t count, std::size_t steps) {
  constexpr std::size_t kStepsInChunk = 4000;
  return std::max<std::size_t>(1, count * kStepsInChunk / std::max<std::size_t>(1, steps));
}

}  // namespace hitless
