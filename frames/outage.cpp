#include "frames/outage.h"

#include <algorithm>

#include "hitless/errors.h"
#include "hitless/frames.h"
#include "model/decoding.h"

namespace hitless {
namespace frames {
namespace {

std::vector<int> bits_of(Mask mask) {
  std::vector<int> bits;
  for_each_bit(mask, [&](int bit) { bits.push_back(bit); });
  return bits;
}

}  // namespace

Outage::Outage(const Group& group) : group_(group), received_(received_streams(group)) {}

// A local signal can only add its own bit, so it can be joined last.
void Outage::cut(const std::vector<bool>& streams) {
  const auto signals = static_cast<int>(group_.sources.size());
  contents_.reset(group_.streams.size(), signals);
  for (int i = 0; i < contents_.size(); ++i) {
    if (streams[i]) continue;
    inputs_ = group_.streams[i].merges;
    join_masks(contents_, inputs_, contents_[i]);
    for (const int signal : group_.streams[i].signals) set(contents_[i], signal);
  }
  solver_.solve(contents_, received_, signals);
}

}  // namespace frames

Recovery recover(const Group& group, std::span<const SpanId> failed) {
  std::vector<bool> cut;
  for (const Stream& stream : group.streams) {
    const auto all_below = [](const std::vector<int>& numbers, std::size_t limit) {
      return std::ranges::all_of(numbers,
                                 [&](int number) { return static_cast<std::size_t>(number) < limit; });
    };
    if (!all_below(stream.signals, group.sources.size()) || !all_below(stream.merges, cut.size()))
      throw InputError("a stream joins a signal that there is not, or a stream that is not before it");
    cut.push_back(std::ranges::find_first_of(stream.spans, failed) != stream.spans.end());
  }
  frames::Outage outage(group);
  outage.cut(cut);
  Recovery recovery;
  for (int i = 0; i < std::ssize(group.streams); ++i)
    recovery.streams.push_back(frames::bits_of(outage.content(i)));
  for (int i = 0; i < std::ssize(group.sources); ++i)
    recovery.signals.push_back(frames::bits_of(outage.recipe(i)));
  return recovery;
}

}  // namespace hitless
