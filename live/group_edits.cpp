#include "live/group_edits.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "live/spare_streams.h"
#include "model/decoding.h"
#include "model/gf256.h"

namespace hitless::live {
namespace {

// A signal is known by its source and the least and the greatest of the spans that it starts on.
std::vector<int> rank_signals(const Group& group) {
  constexpr SpanId kNone{-1};
  std::vector<std::tuple<NodeId, SpanId, SpanId, int>> signals;
  signals.reserve(group.sources.size());
  for (const NodeId source : group.sources) signals.emplace_back(source, kNone, kNone, std::ssize(signals));
  for (const Stream& stream : group.streams) {
    for (const int signal : stream.signals) {
      auto& [source, lower, higher, number] = signals[signal];
      lower = lower == kNone ? stream.spans.front() : std::min(lower, stream.spans.front());
      higher = std::max(higher, stream.spans.front());
    }
  }
  std::sort(signals.begin(), signals.end());
  std::vector<int> ranks(signals.size());
  for (int rank = 0; rank < std::ssize(signals); ++rank) ranks[std::get<int>(signals[rank])] = rank;
  return ranks;
}

std::vector<int> times_listed(const Group& group) {
  std::vector<int> times(group.sources.size());
  for (const Stream& stream : group.streams) {
    for (const int signal : stream.signals) ++times[signal];
  }
  return times;
}

// Inputs are numbered as their weights are: the signals, and then the merges.
void erase_input(Stream& stream, std::ptrdiff_t input) {
  if (!stream.weights.empty()) stream.weights.erase(stream.weights.begin() + input);
  const std::ptrdiff_t merge = input - std::ssize(stream.signals);
  merge < 0 ? stream.signals.erase(stream.signals.begin() + input)
            : stream.merges.erase(stream.merges.begin() + merge);
}

// `next` has the stream as its only input.
void extend(Stream& stream, const Stream& next) {
  stream.spans.insert(stream.spans.end(), next.spans.begin(), next.spans.end());
  for (gf256::Element& weight : stream.weights) weight = gf256::product(weight, next.weights.front());
}

// Drops the streams that nothing feeds, and makes one of two where nothing joins or parts between them.
void tidy(Group& group) {
  constexpr int kDropped = -1;
  const std::vector<int> readers = times_merged(group);
  std::vector<int> numbers;
  std::vector<Stream> kept;
  for (Stream& stream : group.streams) {
    for (auto i = std::ssize(stream.merges); i-- > 0;) {
      if (numbers[stream.merges[i]] == kDropped) erase_input(stream, std::ssize(stream.signals) + i);
    }
    if (stream.signals.empty() && stream.merges.empty()) {
      numbers.push_back(kDropped);
    } else if (stream.signals.empty() && stream.merges.size() == 1 && readers[stream.merges[0]] == 1) {
      numbers.push_back(numbers[stream.merges[0]]);
      extend(kept[numbers.back()], stream);
    } else {
      for (int& input : stream.merges) input = numbers[input];
      numbers.push_back(static_cast<int>(kept.size()));
      kept.push_back(std::move(stream));
    }
  }
  group.streams = std::move(kept);
}

void erase_signals(Group& group, std::span<const int> gone) {
  for (auto signal = gone.rbegin(); signal != gone.rend(); ++signal) {
    group.sources.erase(group.sources.begin() + *signal);
    for (Stream& stream : group.streams) {
      for (auto i = std::ssize(stream.signals); i-- > 0;) {
        if (stream.signals[i] == *signal) erase_input(stream, i);
      }
      for (int& other : stream.signals) other -= other > *signal ? 1 : 0;
    }
  }
  tidy(group);
}

// A copy of a stream, or a signal's start beyond its second.
bool drop_a_copy(GroupJudge& judge, Group& group) {
  const std::vector<int> readers = times_merged(group);
  const std::vector<int> starts = times_listed(group);
  for (std::size_t i = 0; i < group.streams.size(); ++i) {
    const Stream& stream = group.streams[i];
    const std::ptrdiff_t signals = std::ssize(stream.signals);
    for (std::ptrdiff_t input = 0; input < signals + std::ssize(stream.merges); ++input) {
      if (input < signals ? starts[stream.signals[input]] <= 2 : readers[stream.merges[input - signals]] == 1)
        continue;
      Group trial = group;
      erase_input(trial.streams[i], input);
      tidy(trial);
      if (judge.fault_of(trial)) continue;
      group = std::move(trial);
      return true;
    }
  }
  return false;
}

// One signal needs no weights: it is copied, and one copy is kept.
Group without_streams(Group group, const StreamSet& gone) {
  for (std::size_t i = 0; i < gone.size(); ++i) {
    if (gone[i]) group.streams[i] = {};
    if (group.sources.size() == 1) group.streams[i].weights.clear();
  }
  tidy(group);
  return group;
}

StreamSet spare_in(const GroupJudge& judge, const Group& group) {
  return spare_streams(judge.plan().network, group, judge.listed(), judge.plan().protect.pairs);
}

}  // namespace

bool is_xor_forest(const Group& group) {
  return !group.is_linear() && !has_copies(group) &&
         std::ranges::all_of(times_listed(group), [](int times) { return times == 2; });
}

Fingerprint fingerprint(const Group& group, std::span<const int> idle) {
  Fingerprint print{{}, rank_signals(group)};
  std::vector<int> order(group.streams.size());
  std::iota(order.begin(), order.end(), 0);
  const auto start = [&](int i) {
    return std::tie(group.streams[i].spans.front(), group.streams[i].from, group.streams[i].spans);
  };
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(start(a), a) < std::pair(start(b), b); });
  std::vector<int> positions(order.size());
  for (int position = 0; position < std::ssize(order); ++position) positions[order[position]] = position;

  std::vector<std::int32_t>& key = print.key;
  // An input is its number and its weight, which is 0 if it has none.
  const auto append = [&](std::span<const int> items, const std::vector<int>& numbers,
                          std::span<const gf256::Element> weights, bool any_order) {
    key.push_back(static_cast<std::int32_t>(items.size()));
    for (std::size_t i = 0; i < items.size(); ++i)
      key.push_back(256 * numbers[items[i]] + (weights.empty() ? 0 : weights[i]));
    if (any_order) std::sort(key.end() - std::ssize(items), key.end());
  };
  append(idle, print.ranks, {}, true);
  const bool ties_matter = !group.is_linear() && !is_xor_forest(group);  // In the join rule.
  for (const int i : order) {
    const Stream& stream = group.streams[i];
    key.insert(key.end(), {index(stream.from), static_cast<std::int32_t>(stream.spans.size())});
    for (const SpanId span : stream.spans) key.push_back(index(span));
    const std::span weights(stream.weights);
    append(stream.signals, print.ranks, weights, true);
    append(stream.merges, positions, weights.empty() ? weights : weights.last(stream.merges.size()),
           !ties_matter);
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
    for (const SpanId span : stream.spans) lengths[owner] += network.price_of(span);
  }
  return lengths;
}

double cost_without(const GroupJudge& judge, Group group, int signal) {
  const Network& network = judge.plan().network;
  erase_signals(group, {&signal, 1});
  const StreamSet spare = spare_in(judge, group);
  double cost = 0;
  for (std::size_t i = 0; i < spare.size(); ++i) {
    for (const SpanId span : group.streams[i].spans) cost += spare[i] ? 0 : network.price_of(span);
  }
  return cost;
}

std::optional<Group> without_signals(GroupJudge& judge, Group group, std::span<const int> gone) {
  const bool was_forest = is_xor_forest(group);
  erase_signals(group, gone);
  if (was_forest) return group;
  if (group.is_linear()) {
    const StreamSet spare = spare_in(judge, group);
    group = without_streams(std::move(group), spare);
  } else {
    while (drop_a_copy(judge, group)) {
    }
  }
  if (judge.fault_of(group)) return std::nullopt;
  return group;
}

}  // namespace hitless::live
