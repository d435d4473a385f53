#include "model/parallel.h"

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless {

void check_threads(int threads) {
  constexpr int kMaxThreads = 4096;
  if (threads < 0 || threads > kMaxThreads)
    throw InputError(fmt::format("`Options::threads` must be from 0 to {}", kMaxThreads));
}

}  // namespace hitless
