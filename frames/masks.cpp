#include "frames/masks.h"

#include <algorithm>
#include <functional>

namespace hitless::frames {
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

void MaskSolver::add_equation(int to, int from) {
  add(contents_[to], contents_[from]);
  add(recipes_[to], recipes_[from]);
}

void MaskSolver::solve(const Masks& masks, std::span<const int> received, int signals) {
  contents_ = masks;
  recipes_.reset(masks.size(), masks.size());
  pivots_.assign(signals, -1);
  checks_.clear();
  order_.assign(received.begin(), received.end());
  insertion_sort(order_, [&](int a, int b) { return weight(masks[a]) < weight(masks[b]); });
  for (const int equation : order_) {
    set(recipes_[equation], equation);
    for_each_bit(masks[equation], [&](int signal) {
      if (pivots_[signal] >= 0) add_equation(equation, pivots_[signal]);
    });
    int pivot = signals;
    for_each_bit(contents_[equation], [&](int signal) { pivot = std::min(pivot, signal); });
    if (pivot == signals) {
      checks_.push_back(equation);
      continue;
    }
    for (const int other : pivots_) {
      if (other >= 0 && has(contents_[other], pivot)) add_equation(other, equation);
    }
    pivots_[pivot] = equation;
  }
  // A check is a set of frames whose XOR is zero, so adding it to a recipe gives another. The shorter is
  // kept.
  for (int& equation : pivots_) {
    if (equation >= 0 && weight(contents_[equation]) > 1) equation = -1;
    for (auto check = checks_.begin(); equation >= 0 && check != checks_.end(); ++check) {
      const int before = weight(recipes_[equation]);
      add_equation(equation, *check);
      if (weight(recipes_[equation]) >= before) add_equation(equation, *check);
    }
  }
}

}  // namespace hitless::frames
