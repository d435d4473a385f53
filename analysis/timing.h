// When a group's frames pass each node, in ms after the first of them was sent. A join waits for its slowest
// input, whether or not that arrives, and so does the destination. So a cut changes no time.
#pragma once

#include <cstdint>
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

// How long traffic stops after a cut of each span of the route.
[[nodiscard]] std::vector<double> backup_outages(const Network& network, const BackupRoute& route,
                                                 const Assumptions& assumptions);

// When the sources of a group send the frames of one number.
enum class Numbering : std::uint8_t {
  kInStep,
  kOffset  // Each as late as it can without holding up the destination.
};

struct Timing {
  struct OfStream {
    double joins = 0;  // Its inputs are held until then.
    double leaves = 0;
    double arrives = 0;
  };

  // The group must be well formed.
  Timing(const Network& network, const Group& group, const Assumptions& assumptions,
         Numbering numbering = Numbering::kInStep);

  std::vector<double> sends;  // By signal.
  std::vector<OfStream> streams;
  std::vector<int> received;
  double decodes = 0;
  double delivers = 0;
};

}  // namespace hitless::analysis
