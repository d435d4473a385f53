#include "report/signal_paths.h"

#include <algorithm>
#include <span>
#include <utility>

namespace hitless::report {
namespace {

constexpr std::int64_t kMaxListedInFull = 8;
constexpr std::int64_t kMaxCounted = 1'000'000'000'000'000;

using SpanLists = std::vector<std::vector<SpanId>>;

// An acyclic graph with a vertex for each stream, and an arc to each stream that merges it.
class StreamGraph {
 public:
  explicit StreamGraph(const Group& group)
      : streams_(group.streams),
        starts_(group.sources.size()),
        next_(streams_.size()),
        counts_(streams_.size()) {
    for (int i = 0; i < std::ssize(streams_); ++i) {
      for (const int signal : streams_[i].signals) starts_[signal].push_back(i);
      for (const int input : streams_[i].merges) next_[input].push_back(i);
      for (const SpanId span : streams_[i].spans) span_count_ = std::max(span_count_, index(span) + 1);
    }
    for (std::size_t i = streams_.size(); i-- > 0;) counts_[i] = next_[i].empty() ? 1 : count_from(next_[i]);
  }

  [[nodiscard]] SignalPaths paths(int signal) const {
    const std::int64_t count = count_from(starts_[signal]);
    return {count, count <= kMaxListedInFull ? enumerate(starts_[signal], count) : cover(starts_[signal])};
  }

 private:
  [[nodiscard]] std::int64_t count_from(std::span<const int> streams) const {
    std::int64_t sum = 0;
    for (const int stream : streams) sum = std::min(kMaxCounted, sum + counts_[stream]);
    return sum;
  }

  // Follows the streams that `choose` picks, from the starts to the destination.
  template <class Choose>
  [[nodiscard]] std::vector<SpanId> walk(std::span<const int> choices, const Choose& choose) const {
    std::vector<SpanId> spans;
    while (!choices.empty()) {
      const int stream = choose(choices);
      spans.insert(spans.end(), streams_[stream].spans.begin(), streams_[stream].spans.end());
      choices = next_[stream];
    }
    return spans;
  }

  [[nodiscard]] SpanLists enumerate(std::span<const int> starts, std::int64_t count) const {
    SpanLists paths(count);
    for (std::int64_t number = 0; number < count; ++number) {
      std::int64_t rank = number;
      paths[number] = walk(starts, [&](std::span<const int> choices) {
        auto choice = choices.begin();
        while (rank >= counts_[*choice]) rank -= counts_[*choice++];
        return *choice;
      });
    }
    return paths;
  }

  // Greedy set cover: each path is a longest one, where only the spans on no earlier path have length.
  [[nodiscard]] SpanLists cover(std::span<const int> starts) const {
    SpanLists paths;
    std::vector<bool> is_covered(span_count_);
    std::vector<std::int64_t> gains(streams_.size());
    const auto best_of = [&](std::span<const int> choices) {
      return *std::ranges::max_element(choices, {}, [&](int stream) { return gains[stream]; });
    };
    for (;;) {
      for (int i = static_cast<int>(streams_.size()) - 1; i >= starts.front(); --i) {
        gains[i] = next_[i].empty() ? 0 : gains[best_of(next_[i])];
        for (const SpanId span : streams_[i].spans) gains[i] += is_covered[index(span)] ? 0 : 1;
      }
      if (gains[best_of(starts)] == 0) return paths;
      for (const SpanId span : paths.emplace_back(walk(starts, best_of))) is_covered[index(span)] = true;
    }
  }

  const std::vector<Stream>& streams_;
  std::vector<std::vector<int>> starts_;  // By signal.
  std::vector<std::vector<int>> next_;
  std::vector<std::int64_t> counts_;  // Of the paths from each stream on.
  int span_count_ = 0;
};

}  // namespace

std::vector<SignalPaths> paths_of(const Group& group) {
  const StreamGraph graph(group);
  std::vector<SignalPaths> paths(group.sources.size());
  for (int signal = 0; signal < std::ssize(paths); ++signal) paths[signal] = graph.paths(signal);
  return paths;
}

}  // namespace hitless::report
