#include "frames/masks.h"

#include <algorithm>
#include <functional>

#include "hitless/errors.h"
#include "hitless/frames.h"
#include "model/decoding.h"

namespace hitless {
namespace frames {
namespace {

int weight(Mask mask) {
  int count = 0;
  for_each_bit(mask, [&](int /*bit*/) { ++count; });
  return count;
}

// Lists are short, and this needs no memory.
template <class Before>
void insertion_sort(std::vector<int>& items, const Before& before) {
  for (auto next = items.begin(); next != items.end(); ++next)
    std::rotate(std::upper_bound(items.begin(), next, *next, before), next, next + 1);
}

void add(std::span<Word> to, Mask from) {
  std::transform(to.begin(), to.end(), from.begin(), to.begin(), std::bit_xor<>());
}

std::vector<int> bits_of(Mask mask) {
  std::vector<int> bits;
  for_each_bit(mask, [&](int bit) { bits.push_back(bit); });
  return bits;
}

}  // namespace

void join_masks(const Masks& masks, std::vector<int>& inputs, std::span<Word> joined) {
  insertion_sort(inputs, [&](int a, int b) { return weight(masks[a]) > weight(masks[b]); });
  std::size_t taken = 0;
  for (const int input : inputs) {
    const Mask mask = masks[input];
    Word repeated = 0;
    Word held = 0;
    for (std::size_t i = 0; i < mask.size(); ++i) {
      repeated |= mask[i] & joined[i];
      held |= mask[i];
    }
    if (repeated != 0 || held == 0) continue;
    add(joined, mask);
    inputs[taken++] = input;
  }
  inputs.resize(taken);
}

void Solver::add_row(int to, int from) {
  add(contents_[to], contents_[from]);
  add(recipes_[to], recipes_[from]);
}

void Solver::solve(const Masks& masks, std::span<const int> received, int signals) {
  contents_ = masks;
  recipes_.reset(masks.size(), masks.size());
  rows_.assign(signals, -1);
  checks_.clear();
  order_.assign(received.begin(), received.end());
  insertion_sort(order_, [&](int a, int b) { return weight(masks[a]) < weight(masks[b]); });
  for (const int row : order_) {
    set(recipes_[row], row);
    for_each_bit(masks[row], [&](int signal) {
      if (rows_[signal] >= 0) add_row(row, rows_[signal]);
    });
    int pivot = signals;
    for_each_bit(contents_[row], [&](int signal) { pivot = std::min(pivot, signal); });
    if (pivot == signals) {
      checks_.push_back(row);
      continue;
    }
    for (const int other : rows_) {
      if (other >= 0 && has(contents_[other], pivot)) add_row(other, row);
    }
    rows_[pivot] = row;
  }
  // A check is some frames whose XOR is nothing, so adding it gives another way.
  for (int& row : rows_) {
    if (row >= 0 && weight(contents_[row]) > 1) row = -1;
    for (auto check = checks_.begin(); row >= 0 && check != checks_.end(); ++check) {
      const int before = weight(recipes_[row]);
      add_row(row, *check);
      if (weight(recipes_[row]) >= before) add_row(row, *check);
    }
  }
}

Outage::Outage(const Group& group) : group_(group), received_(received_streams(group)) {}

// A local signal can only add its own bit, so it needs no place in the order.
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
