#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "hitless/plan.h"
#include "tests/support/random.h"

namespace hitless::test {

// Stream i is alone on span i, and no nodes are set. Most weights are 1, so that terms often cancel. The
// first streams each bring one signal to the destination or to later streams, and the group may not decode.
inline Group random_linear_group(Random& random, int signals) {
  Group group{1, std::vector<NodeId>(signals)};
  const int streams = 3 * signals + random.between(0, 4);
  for (int i = 0; i < streams; ++i) {
    Stream stream{{}, {i % signals}, {}, {SpanId{i}}};
    if (i >= signals) {
      for (int more = random.between(0, 2); more > 0; --more)
        stream.signals.push_back(random.between(0, signals - 1));
      for (int more = random.between(0, 2); more > 0; --more)
        stream.merges.push_back(random.between(0, i - 1));
    }
    stream.weights.resize(stream.signals.size() + stream.merges.size());
    for (std::uint8_t& weight : stream.weights)
      weight = static_cast<std::uint8_t>(random.one_in(3) ? random.between(2, 255) : 1);
    group.streams.push_back(stream);
  }
  return group;
}

// In order, with each stream's chance one in `odds`.
inline std::vector<int> random_streams(Random& random, const Group& group, int odds) {
  std::vector<int> streams;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    if (random.one_in(odds)) streams.push_back(i);
  }
  return streams;
}

inline std::vector<SpanId> spans_under(const std::vector<int>& streams) {
  std::vector<SpanId> spans(streams.size());
  std::ranges::transform(streams, spans.begin(), [](int stream) { return SpanId{stream}; });
  return spans;
}

}  // namespace hitless::test
