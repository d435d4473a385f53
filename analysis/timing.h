// When a group's frames pass each node, in ms after their signals were sent. A join waits for its slowest
// input, whether or not that arrives, and so does the destination. So a cut changes no time.
#pragma once

#include <vector>

#include "hitless/analysis.h"
#include "model/delays.h"

namespace hitless::analysis {

[[nodiscard]] inline double flight_ms(const Network& network, SpanId span, const Assumptions& assumptions) {
  return network.spans[span].length * assumptions.us_per_km / 1000;
}

// For delays in ms.
[[nodiscard]] inline Pace pace_of(const Assumptions& assumptions) {
  return {assumptions.us_per_km / 1000, assumptions.join_us / 1000};
}

// How long each sum of a tree is held where it arrives: until the last sum that takes it in.
[[nodiscard]] std::vector<double> holding_times(const TreeDelays& delays);

// Whether it does more than pass on one input as it is.
[[nodiscard]] inline bool is_coded(const Stream& stream) {
  return stream.signals.size() + stream.merges.size() > 1 ||
         (!stream.weights.empty() && stream.weights[0] != 1);
}

struct Timing {
  struct OfStream {
    double joins = 0;  // Its inputs are held until then.
    double leaves = 0;
    double arrives = 0;
  };

  // The group must be well formed.
  Timing(const Network& network, const Group& group, const Assumptions& assumptions);

  std::vector<OfStream> streams;
  std::vector<int> received;
  double decodes = 0;
  double delivers = 0;
};

}  // namespace hitless::analysis
