#include "model/decoding.h"

#include <algorithm>

namespace hitless {

std::vector<int> times_merged(const Group& group) {
  std::vector<int> times(group.streams.size());
  for (const Stream& stream : group.streams) {
    for (const int input : stream.merges) ++times[input];
  }
  return times;
}

bool has_copies(const Group& group) {
  return std::ranges::any_of(times_merged(group), [](int times) { return times > 1; });
}

std::vector<int> received_streams(const Group& group) {
  const std::vector<int> merged = times_merged(group);
  std::vector<int> received;
  for (int i = 0; i < std::ssize(merged); ++i) {
    if (merged[i] == 0) received.push_back(i);
  }
  return received;
}

Decoder::Decoder(const Group& group)
    : group_(group),
      content_(group.streams.size(), Mask(group.sources.size())),
      received_(received_streams(group)) {}

std::size_t Decoder::rank(std::span<const int> lost_streams) {
  for (int i = 0; i < std::ssize(content_); ++i) {
    content_[i].reset();
    if (std::find(lost_streams.begin(), lost_streams.end(), i) == lost_streams.end()) {
      join(group_.streams[i], content_[i]);
    }
  }
  return received_rank();
}

// Inputs are taken fullest first, and one that would repeat a signal is left out. Inputs that hold one
// signal come last and can only add their own bit, so local signals need no place in the order.
void Decoder::join(const Stream& stream, Mask& result) {
  inputs_.clear();
  for (const int input : stream.merges) {
    const auto fuller = [&](int a, int b) { return content_[a].count() > content_[b].count(); };
    inputs_.insert(std::upper_bound(inputs_.begin(), inputs_.end(), input, fuller), input);
  }
  for (const int input : inputs_) {
    if (!result.intersects(content_[input])) result |= content_[input];
  }
  for (const int signal : stream.signals) result.set(signal);
}

std::size_t Decoder::received_rank() {
  std::size_t rank = 0;
  for (auto row = received_.begin(); row != received_.end(); ++row) {
    const std::size_t pivot = content_[*row].find_first();
    if (pivot == Mask::npos) continue;
    ++rank;
    for (auto later = row + 1; later != received_.end(); ++later) {
      if (content_[*later].test(pivot)) content_[*later] ^= content_[*row];
    }
  }
  return rank;
}

}  // namespace hitless
