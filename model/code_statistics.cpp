#include "model/code_statistics.h"

#include <algorithm>
#include <set>
#include <vector>

#include "model/decoding.h"

namespace hitless {
namespace {

// A stream that several signals feed counts as coded, even where their weights cancel.
std::size_t count_uncoded(const Group& group) {
  constexpr int kMixed = -1;
  std::vector<int> alone;
  alone.reserve(group.streams.size());
  for (const Stream& stream : group.streams) {
    std::vector<int> inputs = stream.signals;
    for (const int input : stream.merges) inputs.push_back(alone[input]);
    alone.push_back(std::ranges::count(inputs, inputs.front()) == std::ssize(inputs) ? inputs.front()
                                                                                     : kMixed);
  }
  std::set<int> uncoded;
  for (const int stream : received_streams(group)) uncoded.insert(alone[stream]);
  uncoded.erase(kMixed);
  return uncoded.size();
}

}  // namespace

CodeStatistics code_statistics(const Plan& plan) {
  double groups = 0;
  double signals = 0;
  double uncoded = 0;
  double joins = 0;
  double plain_joins = 0;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      const auto count = static_cast<double>(group.count);
      groups += count;
      signals += count * static_cast<double>(group.sources.size());
      uncoded += count * static_cast<double>(count_uncoded(group));
      for (const Stream& stream : group.streams) {
        if (stream.signals.size() + stream.merges.size() < 2) continue;
        joins += count;
        if (std::ranges::count(stream.weights, 1) == std::ssize(stream.weights)) plain_joins += count;
      }
    }
  }
  if (groups == 0) return {};
  return {signals / groups, joins > 0 ? plain_joins / joins : 1, uncoded / signals};
}

}  // namespace hitless
