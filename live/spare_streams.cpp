#include "live/spare_streams.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>

#include "model/decoding.h"
#include "model/gf256.h"

namespace hitless::live {
namespace {

using gf256::Element;
using Word = std::uint64_t;  // Eight elements.
using PackedRow = std::span<Word>;

constexpr std::size_t kPerWord = 8;
constexpr std::size_t words_for(std::size_t elements) { return (elements + kPerWord - 1) / kPerWord; }

Element entry(PackedRow row, std::size_t i) {
  return static_cast<Element>(row[i / kPerWord] >> (8 * (i % kPerWord)));
}
void add_to_entry(PackedRow row, std::size_t i, Element value) {
  row[i / kPerWord] ^= Word{value} << (8 * (i % kPerWord));
}

// By shifting and adding, in all eight bytes at once.
Word scaled(Word word, unsigned weight) {
  constexpr Word kTopBits = 0x8080808080808080;
  Word sum = (weight & 1U) * word;
  while ((weight >>= 1U) != 0) {
    word = ((word & ~kTopBits) << 1U) ^ (((word & kTopBits) >> 7U) * 0x1D);
    sum ^= (weight & 1U) * word;
  }
  return sum;
}

void add_multiple(PackedRow to, Element weight, PackedRow from) {
  for (std::size_t i = 0; i < from.size(); ++i) to[i] ^= scaled(from[i], weight);
}

class PackedMatrix {
 public:
  PackedMatrix(std::size_t rows, std::size_t words) : words_(words), data_(rows * words) {}

  [[nodiscard]] PackedRow operator[](std::size_t row) { return {data_.data() + row * words_, words_}; }
  void clear() { std::ranges::fill(data_, 0); }

 private:
  std::size_t words_;
  std::vector<Word> data_;
};

// The test of the header, for one failure at a time.
class RankSensitivity {
 public:
  explicit RankSensitivity(const Group& group)
      : group_(group),
        received_(received_streams(group)),
        signals_(group.sources.size()),
        words_(words_for(signals_)),
        contents_(group.streams.size(), words_),
        system_(received_.size(), words_ + words_for(received_.size())),
        effects_(group.streams.size(), words_ + words_for(received_.size())) {}

  void analyse(std::span<const std::uint8_t> is_lost) {
    encode(is_lost);
    eliminate();
    pass_back(is_lost);
  }

  [[nodiscard]] bool needs(std::size_t stream) {
    const PackedRow effect = effects_[stream];
    if (std::ranges::any_of(effect.subspan(words_), [](Word word) { return word != 0; })) return false;
    Element sum = 0;
    for (std::size_t i = 0; i < signals_; ++i)
      sum ^= gf256::product(entry(contents_[stream], i), entry(effect, i));
    return sum == 1;
  }

 private:
  void encode(std::span<const std::uint8_t> is_lost) {
    contents_.clear();
    for (std::size_t i = 0; i < group_.streams.size(); ++i) {
      if (is_lost[i] != 0) continue;
      const Stream& stream = group_.streams[i];
      auto weight = stream.weights.begin();
      for (const int signal : stream.signals) add_to_entry(contents_[i], signal, *weight++);
      for (const int input : stream.merges) add_multiple(contents_[i], *weight++, contents_[input]);
    }
  }

  // Gauss-Jordan on [M | I], which leaves the left inverse above the left null space.
  void eliminate() {
    const std::size_t rows = received_.size();
    system_.clear();
    for (std::size_t row = 0; row < rows; ++row) {
      std::ranges::copy(contents_[received_[row]], system_[row].begin());
      add_to_entry(system_[row].subspan(words_), row, 1);
    }
    decoded_.clear();
    for (std::size_t column = 0; column < signals_; ++column) {
      const std::size_t rank = decoded_.size();
      std::size_t pivot = rank;
      while (pivot < rows && entry(system_[pivot], column) == 0) ++pivot;
      if (pivot == rows) continue;
      decoded_.push_back(column);
      const PackedRow own = system_[rank];
      if (pivot != rank) std::ranges::swap_ranges(own, system_[pivot]);
      const Element scale = gf256::inverse(entry(own, column));
      for (Word& word : own) word = scaled(word, scale);
      for (std::size_t row = 0; row < rows; ++row) {
        const Element factor = entry(system_[row], column);
        if (factor != 0 && row != rank) add_multiple(system_[row], factor, own);
      }
    }
  }

  void pass_back(std::span<const std::uint8_t> is_lost) {
    effects_.clear();
    for (std::size_t row = 0; row < received_.size(); ++row) {
      const std::size_t position =
          row < decoded_.size() ? decoded_[row] : kPerWord * words_ + row - decoded_.size();
      const PackedRow combination = system_[row].subspan(words_);
      for (std::size_t i = 0; i < received_.size(); ++i)
        add_to_entry(effects_[received_[i]], position, entry(combination, i));
    }
    for (std::size_t i = group_.streams.size(); i-- > 0;) {
      if (is_lost[i] != 0) continue;
      const Stream& stream = group_.streams[i];
      auto weight = stream.weights.begin() + std::ssize(stream.signals);
      for (const int input : stream.merges) add_multiple(effects_[input], *weight++, effects_[i]);
    }
  }

  const Group& group_;
  std::vector<int> received_;
  std::size_t signals_;
  std::size_t words_;      // For one element for each signal.
  PackedMatrix contents_;  // c, by stream.
  PackedMatrix system_;
  std::vector<std::size_t> decoded_;  // The signal of each row of the left inverse.
  PackedMatrix effects_;  // By stream: the left inverse times g, and then the left null space times g.
};

template <class T>
void sort_uniquely(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// The streams that each failure takes, each such set once, and the empty set.
std::vector<std::vector<int>> streams_by_failure(const Group& group, std::span<const Failure> listed,
                                                 bool pairs) {
  std::vector<std::pair<SpanId, int>> uses;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    for (const SpanId span : group.streams[i].spans) uses.emplace_back(span, i);
  }
  std::ranges::sort(uses);
  std::vector<std::vector<int>> sets(1);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (i == 0 || uses[i].first != uses[i - 1].first) sets.emplace_back();
    sets.back().push_back(uses[i].second);
  }
  sort_uniquely(sets);
  for (std::size_t i = 1, singles = pairs ? sets.size() : 0; i < singles; ++i) {
    for (std::size_t j = 1; j < i; ++j) {
      std::vector<int> both;
      std::ranges::set_union(sets[i], sets[j], std::back_inserter(both));
      sets.push_back(std::move(both));
    }
  }
  for (const Failure& failure : listed) {
    std::vector<int>& lost = sets.emplace_back();
    for (const auto& [span, stream] : uses) {
      if (std::ranges::binary_search(failure.spans, span)) lost.push_back(stream);
    }
    sort_uniquely(lost);
  }
  if (pairs || !listed.empty()) sort_uniquely(sets);
  return sets;
}

class SpareSearch {
 public:
  SpareSearch(const Network& network, const Group& group, std::vector<std::vector<int>> failures)
      : group_(group),
        sensitivity_(group),
        failures_(std::move(failures)),
        readers_(times_merged(group)),
        spare_(group.streams.size()) {
    for (const Stream& stream : group.streams) {
      candidates_.push_back(static_cast<int>(lengths_.size()));
      double& length = lengths_.emplace_back(0);
      for (const SpanId span : stream.spans) length += network.price_of(span);
    }
  }

  StreamSet run() {
    for (rule_out_needed(); !candidates_.empty();) {
      spare_ = spare_with(longest_candidate());
      std::erase_if(candidates_, [&](int stream) -> bool { return spare_[stream]; });
      rule_out_needed();
    }
    return spare_;
  }

 private:
  void rule_out_needed() {
    std::vector<std::uint8_t> is_lost;
    for (auto failure = failures_.begin(); failure != failures_.end() && !candidates_.empty(); ++failure) {
      is_lost.assign(spare_.begin(), spare_.end());
      for (const int stream : *failure) is_lost[stream] = 1;
      sensitivity_.analyse(is_lost);
      std::erase_if(candidates_, [&](int stream) { return sensitivity_.needs(stream); });
    }
  }

  // With the streams that only it feeds, and those that only it reads.
  [[nodiscard]] StreamSet spare_with(int stream) const {
    StreamSet spare = spare_;
    spare[stream] = true;
    for (std::size_t i = stream + 1; i < spare.size(); ++i) {
      const Stream& later = group_.streams[i];
      if (later.signals.empty() && std::ranges::all_of(later.merges, [&](int j) -> bool { return spare[j]; }))
        spare[i] = true;
    }
    std::vector<int> readers = readers_;
    for (std::size_t i = spare.size(); i-- > 0;) {
      if (!spare[i]) continue;
      for (const int input : group_.streams[i].merges) {
        if (--readers[input] == 0) spare[input] = true;
      }
    }
    return spare;
  }

  [[nodiscard]] int longest_candidate() const {
    std::pair<double, int> best{-1, 0};
    for (const int candidate : candidates_) {
      const StreamSet spare = spare_with(candidate);
      double length = 0;
      for (std::size_t i = 0; i < spare.size(); ++i) length += spare[i] ? lengths_[i] : 0;
      best = std::max(best, {length, candidate});
    }
    return best.second;
  }

  const Group& group_;
  RankSensitivity sensitivity_;
  std::vector<std::vector<int>> failures_;
  std::vector<int> readers_;
  std::vector<double> lengths_;
  StreamSet spare_;
  std::vector<int> candidates_;  // The streams that no failure is known to need.
};

}  // namespace

StreamSet spare_streams(const Network& network, const Group& group, std::span<const Failure> listed,
                        bool pairs) {
  return SpareSearch(network, group, streams_by_failure(group, listed, pairs)).run();
}

}  // namespace hitless::live
