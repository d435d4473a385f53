#include "model/survival.h"

#include <algorithm>
#include <iterator>

namespace hitless {
namespace {

constexpr std::size_t kMaxKeptParts = std::size_t{1} << 24;  // Failures times nodes.

}  // namespace

SurvivalCheck::SurvivalCheck(const Network& network, Protection protect)
    : network_(network),
      listed_(list_failures(network, protect)),
      taking_(listed_.empty() ? 0 : network.spans.size()),
      pairs_(protect.pairs) {
  for (std::size_t i = 0; i < listed_.size(); ++i) {
    for (const SpanId span : listed_[i].spans) taking_[span].push_back(i);
  }
}

std::size_t SurvivalCheck::connected_signals(const Failure& failure, NodeId destination, const Group& group) {
  if (parts_.size() * network_.nodes.size() > kMaxKeptParts) parts_.clear();
  IdVector<NodeId, PartId>& parts = parts_[failure.spans];
  if (parts.empty()) {
    IdVector<SpanId, bool> removed(network_.spans.size(), false);
    for (const SpanId span : failure.spans) removed[span] = true;
    parts = connected_parts(network_, removed);
  }
  return std::ranges::count(group.sources, parts[destination], [&](NodeId source) { return parts[source]; });
}

// Only the failures that touch the group can harm it. A pair with a span that the group does not use is no
// worse than the other span alone.
std::optional<Failure> SurvivalCheck::first_fatal(NodeId destination, const Group& group, const Rank& rank) {
  if (listed_.empty() && !pairs_) return std::nullopt;
  std::map<SpanId, std::vector<int>> streams_on;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    for (const SpanId span : group.streams[i].spans) streams_on[span].push_back(i);
  }
  std::map<std::vector<int>, std::size_t> ranks;
  std::vector<int> lost;
  const auto is_fatal = [&](const Failure& failure) {
    lost.clear();
    for (const SpanId span : failure.spans) {
      if (const auto use = streams_on.find(span); use != streams_on.end())
        std::ranges::copy(use->second, std::back_inserter(lost));
    }
    std::sort(lost.begin(), lost.end());
    lost.erase(std::unique(lost.begin(), lost.end()), lost.end());
    const auto [known, is_new] = ranks.try_emplace(lost);
    if (is_new) known->second = rank(lost);
    return known->second < group.sources.size() &&
           known->second < connected_signals(failure, destination, group);
  };
  std::vector<std::size_t> met;
  for (auto use = streams_on.begin(); !listed_.empty() && use != streams_on.end(); ++use)
    std::ranges::copy(taking_[use->first], std::back_inserter(met));
  std::sort(met.begin(), met.end());
  met.erase(std::unique(met.begin(), met.end()), met.end());
  for (const std::size_t i : met) {
    if (is_fatal(listed_[i])) return listed_[i];
  }
  Failure pair{Failure::Kind::kPair};
  for (auto first = streams_on.begin(); pairs_ && first != streams_on.end(); ++first) {
    for (auto second = std::next(first); second != streams_on.end(); ++second) {
      pair.spans = {first->first, second->first};
      if (is_fatal(pair)) return pair;
    }
  }
  return std::nullopt;
}

}  // namespace hitless
