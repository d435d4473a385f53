#include "live/group_edits.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/decoding.h"
#include "model/verifier.h"

namespace hitless::live {
namespace {

// A signal is known by its source and the first spans of its two paths.
std::vector<int> rank_signals(const Group& group) {
  constexpr SpanId kNone{-1};
  std::vector<std::tuple<NodeId, SpanId, SpanId, int>> signals;
  signals.reserve(group.sources.size());
  for (const NodeId source : group.sources) signals.emplace_back(source, kNone, kNone, std::ssize(signals));
  for (const Stream& stream : group.streams) {
    for (const int signal : stream.signals) {
      auto& [source, lower, higher, number] = signals[signal];
      lower = stream.spans.front();
      if (lower > higher) std::swap(lower, higher);
    }
  }
  std::sort(signals.begin(), signals.end());
  std::vector<int> ranks(signals.size());
  for (int rank = 0; rank < std::ssize(signals); ++rank) ranks[std::get<int>(signals[rank])] = rank;
  return ranks;
}

// Drops the streams that nothing feeds, and makes one of two where nothing joins or parts between them.
void tidy(Group& group) {
  constexpr int kDropped = -1;
  const std::vector<int> readers = times_merged(group);
  std::vector<int> numbers;
  std::vector<Stream> kept;
  for (Stream& stream : group.streams) {
    std::erase_if(stream.merges, [&](int input) { return numbers[input] == kDropped; });
    if (stream.signals.empty() && stream.merges.empty()) {
      numbers.push_back(kDropped);
    } else if (stream.signals.empty() && stream.merges.size() == 1 && readers[stream.merges[0]] == 1) {
      numbers.push_back(numbers[stream.merges[0]]);
      std::vector<SpanId>& spans = kept[numbers.back()].spans;
      spans.insert(spans.end(), stream.spans.begin(), stream.spans.end());
    } else {
      for (int& input : stream.merges) input = numbers[input];
      numbers.push_back(static_cast<int>(kept.size()));
      kept.push_back(std::move(stream));
    }
  }
  group.streams = std::move(kept);
}

bool drop_a_copy(const Plan& plan, NodeId destination, Group& group) {
  const std::vector<int> readers = times_merged(group);
  for (std::size_t i = 0; i < group.streams.size(); ++i) {
    for (int input = 0; input < std::ssize(group.streams[i].merges); ++input) {
      if (readers[group.streams[i].merges[input]] == 1) continue;
      Group trial = group;
      trial.streams[i].merges.erase(trial.streams[i].merges.begin() + input);
      tidy(trial);
      if (find_fault(plan, destination, trial)) continue;
      group = std::move(trial);
      return true;
    }
  }
  return false;
}

}  // namespace

Fingerprint fingerprint(const Group& group, std::span<const int> idle) {
  Fingerprint print{{}, rank_signals(group)};
  std::vector<int> order(group.streams.size());
  std::iota(order.begin(), order.end(), 0);
  const auto start = [&](int i) {
    return std::tuple(group.streams[i].spans.front(), group.streams[i].from, i);
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return start(a) < start(b); });
  std::vector<int> positions(order.size());
  for (int position = 0; position < std::ssize(order); ++position) positions[order[position]] = position;

  std::vector<std::int32_t>& key = print.key;
  const auto append = [&](std::span<const int> items, const std::vector<int>& numbers, bool any_order) {
    key.push_back(static_cast<std::int32_t>(items.size()));
    for (const int item : items) key.push_back(numbers[item]);
    if (any_order) std::sort(key.end() - std::ssize(items), key.end());
  };
  append(idle, print.ranks, true);
  const bool ties_matter = has_copies(group);  // In the join rule.
  for (const int i : order) {
    const Stream& stream = group.streams[i];
    key.insert(key.end(), {index(stream.from), static_cast<std::int32_t>(stream.spans.size())});
    for (const SpanId span : stream.spans) key.push_back(index(span));
    append(stream.signals, print.ranks, true);
    append(stream.merges, positions, !ties_matter);
  }
  return print;
}

std::vector<double> own_lengths(const Network& network, const Group& group) {
  constexpr int kShared = -1;
  std::vector<double> lengths(group.sources.size());
  std::vector<int> owners;
  for (const Stream& stream : group.streams) {
    int owner = stream.signals.empty() ? owners[stream.merges.front()] : stream.signals.front();
    for (const int input : stream.merges) owner = owners[input] == owner ? owner : kShared;
    owners.push_back(stream.signals.size() > 1 ? kShared : owner);
    if (owners.back() == kShared) continue;
    for (const SpanId span : stream.spans) lengths[owner] += network.spans[span].length;
  }
  return lengths;
}

std::optional<Group> without_signals(const Plan& plan, NodeId destination, Group group,
                                     std::span<const int> gone) {
  for (auto signal = gone.rbegin(); signal != gone.rend(); ++signal) {
    group.sources.erase(group.sources.begin() + *signal);
    for (Stream& stream : group.streams) {
      std::erase(stream.signals, *signal);
      for (int& other : stream.signals) other -= other > *signal ? 1 : 0;
    }
  }
  tidy(group);
  if (!has_copies(group)) return group;
  while (drop_a_copy(plan, destination, group)) {
  }
  if (find_fault(plan, destination, group)) return std::nullopt;
  return group;
}

}  // namespace hitless::live
