#pragma once

#include <cstddef>

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace hitless::pricing {

// Calls body(i) for each i below `count`, on idle threads too when there is more than `grain` to do.
// While it waits, the caller takes on nothing else, or one destination could stall behind another.
template <class Body>
void for_each_index(std::size_t count, std::size_t grain, const Body& body) {
  const auto run = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i != range.end(); ++i) body(i);
  };
  if (count <= grain) return run({0, count});
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), run); });
}

}  // namespace hitless::pricing
