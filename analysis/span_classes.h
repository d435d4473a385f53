// Spans that carry the same streams of a group fail alike, so one can stand for the others.
#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "hitless/plan.h"

namespace hitless::analysis {

// Calls visit(place, streams) for each place, in order, that these pairs of a place and a stream name.
template <class Place, class Visit>
void for_each_place(std::vector<std::pair<Place, int>> uses, const Visit& visit) {
  std::sort(uses.begin(), uses.end());
  std::vector<int> streams;
  for (auto use = uses.begin(); use != uses.end();) {
    const Place place = use->first;
    for (streams.clear(); use != uses.end() && use->first == place; ++use) streams.push_back(use->second);
    visit(place, streams);
  }
}

// The spans that carry each set of streams. Both lists are in order.
[[nodiscard]] inline std::map<std::vector<int>, std::vector<SpanId>> span_classes(const Group& group) {
  std::vector<std::pair<SpanId, int>> uses;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    for (const SpanId span : group.streams[i].spans) uses.emplace_back(span, i);
  }
  std::map<std::vector<int>, std::vector<SpanId>> classes;
  for_each_place(std::move(uses),
                 [&](SpanId span, const std::vector<int>& streams) { classes[streams].push_back(span); });
  return classes;
}

}  // namespace hitless::analysis
