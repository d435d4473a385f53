#include "analysis/timing.h"

#include <algorithm>

#include "model/decoding.h"

namespace hitless::analysis {

std::vector<double> holding_times(const TreeDelays& delays) {
  std::vector<double> held(delays.sums.size());
  for (const TreeDelays::Sum& sum : delays.sums) {
    for (const int input : sum.inputs)
      held[input] = std::max(held[input], sum.starts - delays.sums[input].arrives);
  }
  return held;
}

Timing::Timing(const Network& network, const Group& group, const Assumptions& assumptions)
    : received(received_streams(group)) {
  const double join_ms = assumptions.join_us / 1000;
  streams.reserve(group.streams.size());
  for (const Stream& stream : group.streams) {
    OfStream times;
    for (const int input : stream.merges) times.joins = std::max(times.joins, streams[input].arrives);
    times.arrives = times.leaves = times.joins + (is_coded(stream) ? join_ms : 0);
    for (const SpanId span : stream.spans) times.arrives += flight_ms(network, span, assumptions);
    streams.push_back(times);
  }
  for (const int stream : received) decodes = std::max(decodes, streams[stream].arrives);
  delivers = decodes + join_ms;
}

}  // namespace hitless::analysis
