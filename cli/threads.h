#pragma once

#include <optional>

#include <oneapi/tbb/global_control.h>

namespace hitless::cli {

// Sets how many threads the process may use, and starts them while the input is still being read.
class Threads {
 public:
  explicit Threads(int count);  // 0 for every core.

 private:
  std::optional<tbb::global_control> limit_;
};

}  // namespace hitless::cli
