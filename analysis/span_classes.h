// Spans that carry the same streams of a group fail alike, so one can stand for the others.
#pragma once

#include <map>
#include <vector>

#include "hitless/plan.h"

namespace hitless::analysis {

// The spans that carry each set of streams. Both lists are in order.
[[nodiscard]] inline std::map<std::vector<int>, std::vector<SpanId>> span_classes(const Group& group) {
  std::map<SpanId, std::vector<int>> by_span;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    for (const SpanId span : group.streams[i].spans) by_span[span].push_back(i);
  }
  std::map<std::vector<int>, std::vector<SpanId>> classes;
  for (const auto& [span, streams] : by_span) classes[streams].push_back(span);
  return classes;
}

}  // namespace hitless::analysis
