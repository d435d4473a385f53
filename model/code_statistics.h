// How much coding a plan's groups do. Each figure counts every copy of a group.
#pragma once

#include "hitless/plan.h"

namespace hitless {

struct CodeStatistics {
  double mean_signals = 0;     // In a group.
  double plain_xor_share = 1;  // Of the streams that join several inputs, those whose weights are all 1.
  double uncoded_share =
      1;  // Of the signals, those that arrive alone on some stream while nothing has failed.
};

// The groups must be well formed.
[[nodiscard]] CodeStatistics code_statistics(const Plan& plan);

}  // namespace hitless
