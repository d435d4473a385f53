#include <algorithm>
#include <utility>

#include "frames/coefficients.h"
#include "frames/outage.h"
#include "hitless/errors.h"
#include "hitless/frames.h"
#include "model/decoding.h"

namespace hitless {
namespace frames {
namespace {

void check_inputs(const Group& group) {
  const auto all_below = [](const std::vector<int>& numbers, std::size_t limit) {
    return std::ranges::all_of(numbers, [&](int number) { return static_cast<std::size_t>(number) < limit; });
  };
  for (std::size_t i = 0; i < group.streams.size(); ++i) {
    const Stream& stream = group.streams[i];
    if (!all_below(stream.signals, group.sources.size()) || !all_below(stream.merges, i))
      throw InputError("a stream joins a signal that there is not, or a stream that is not before it");
    if (stream.weights.size() != (group.is_linear() ? stream.signals.size() + stream.merges.size() : 0) ||
        std::ranges::count(stream.weights, 0) > 0)
      throw InputError("either each input of each stream has a weight from 1 to 255, or none has");
  }
}

std::vector<int> bits_of(Mask mask) {
  std::vector<int> bits;
  for_each_bit(mask, [&](int bit) { bits.push_back(bit); });
  return bits;
}

Recovery recover_by_masks(const Group& group, const std::vector<bool>& cut) {
  Outage outage(group);
  outage.cut(cut);
  Recovery recovery;
  for (int i = 0; i < std::ssize(group.streams); ++i) recovery.streams.push_back(bits_of(outage.content(i)));
  for (int i = 0; i < std::ssize(group.sources); ++i) recovery.signals.push_back(bits_of(outage.recipe(i)));
  return recovery;
}

Recovery recover_by_coefficients(const Group& group, const std::vector<bool>& cut) {
  Matrix coefficients;
  coefficients.reset(group.streams.size(), group.sources.size());
  Recovery recovery;
  for (int i = 0; i < coefficients.rows(); ++i) {
    if (!cut[i]) join_coefficients(group.streams[i], i, coefficients);
    Combination content;
    content.assign(coefficients[i]);
    recovery.streams.push_back(std::move(content.terms));
    recovery.stream_weights.push_back(std::move(content.weights));
  }
  for (Combination& recipe : solve_coefficients(coefficients, received_streams(group))) {
    recovery.signals.push_back(std::move(recipe.terms));
    recovery.signal_weights.push_back(std::move(recipe.weights));
  }
  return recovery;
}

}  // namespace
}  // namespace frames

Recovery recover(const Group& group, std::span<const SpanId> failed) {
  frames::check_inputs(group);
  std::vector<bool> cut;
  for (const Stream& stream : group.streams)
    cut.push_back(std::ranges::find_first_of(stream.spans, failed) != stream.spans.end());
  return group.is_linear() ? frames::recover_by_coefficients(group, cut)
                           : frames::recover_by_masks(group, cut);
}

}  // namespace hitless
