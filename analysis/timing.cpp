#include "analysis/timing.h"

#include <algorithm>

#include "model/decoding.h"

namespace hitless::analysis {
namespace {

// Each signal starts later by what its slowest route is shorter than the group's.
std::vector<double> sequence_offsets(const Group& group, const Timing& in_step) {
  std::vector<double> onward(group.streams.size());  // From each stream's end to the destination.
  std::vector<double> offsets(group.sources.size(), in_step.decodes);
  for (std::size_t i = group.streams.size(); i-- > 0;) {
    const double rest = onward[i] + (in_step.streams[i].arrives - in_step.streams[i].joins);
    for (const int input : group.streams[i].merges) onward[input] = std::max(onward[input], rest);
    for (const int signal : group.streams[i].signals)
      offsets[signal] = std::min(offsets[signal], in_step.decodes - rest);
  }
  constexpr double kRounding = 1e-12;
  for (double& offset : offsets) {
    if (offset < kRounding * in_step.decodes) offset = 0;
  }
  return offsets;
}

}  // namespace

std::vector<double> holding_times(const TreeDelays& delays) {
  std::vector<double> held(delays.sums.size());
  for (const TreeDelays::Sum& sum : delays.sums) {
    for (const int input : sum.inputs)
      held[input] = std::max(held[input], sum.starts - delays.sums[input].arrives);
  }
  return held;
}

Timing::Timing(const Network& network, const Group& group, const Assumptions& assumptions,
               Numbering numbering)
    : sends(group.sources.size()), received(received_streams(group)) {
  if (numbering == Numbering::kOffset) sends = sequence_offsets(group, Timing(network, group, assumptions));
  const double join_ms = assumptions.join_us / 1000;
  streams.reserve(group.streams.size());
  for (const Stream& stream : group.streams) {
    OfStream times;
    for (const int signal : stream.signals) times.joins = std::max(times.joins, sends[signal]);
    for (const int input : stream.merges) times.joins = std::max(times.joins, streams[input].arrives);
    times.arrives = times.leaves = times.joins + (is_coded(stream) ? join_ms : 0);
    for (const SpanId span : stream.spans) times.arrives += flight_ms(network, span, assumptions);
    streams.push_back(times);
  }
  for (const int stream : received) decodes = std::max(decodes, streams[stream].arrives);
  delivers = decodes + join_ms;
}

}  // namespace hitless::analysis
