// The paths that a signal can take through its group's streams. Each split that joins again doubles their
// number.
#pragma once

#include <cstdint>
#include <vector>

#include "hitless/plan.h"

namespace hitless::report {

struct SignalPaths {
  std::int64_t count = 0;  // It stops at 10^15, which a double still holds.
  // All of them, up to 8. Of more, just enough to pass over every span that any does.
  std::vector<std::vector<SpanId>> listed;
};

// By signal. The group must be well formed.
[[nodiscard]] std::vector<SignalPaths> paths_of(const Group& group);

}  // namespace hitless::report
