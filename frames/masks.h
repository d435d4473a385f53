// The two rules of an XOR group's data plane: which inputs a join takes, and which frames give each signal.
// Both need only the frames' masks, which have one bit for each signal that is XORed into the payload.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless::frames {

using Word = std::uint64_t;
using Mask = std::span<const Word>;
inline constexpr int kWordBits = 64;

[[nodiscard]] inline bool has(Mask mask, int bit) {
  return (mask[bit / kWordBits] >> (bit % kWordBits) & 1U) != 0;
}
inline void set(std::span<Word> mask, int bit) { mask[bit / kWordBits] |= Word{1} << (bit % kWordBits); }

template <class Visit>
void for_each_bit(Mask mask, const Visit& visit) {
  for (int i = 0; i < std::ssize(mask); ++i) {
    for (Word word = mask[i]; word != 0; word &= word - 1) visit(i * kWordBits + std::countr_zero(word));
  }
}

// Masks of one width.
class Masks {
 public:
  void reset(std::size_t count, int bits) {
    width_ = (bits + kWordBits - 1) / kWordBits;
    count_ = static_cast<int>(count);
    words_.assign(count * width_, 0);
  }
  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] std::span<Word> operator[](int i) { return {words_.data() + i * width_, width_}; }
  [[nodiscard]] Mask operator[](int i) const { return {words_.data() + i * width_, width_}; }

 private:
  std::size_t width_ = 0;
  int count_ = 0;
  std::vector<Word> words_;
};

// Takes the `inputs` fullest first, ties as listed, and leaves in the list those that repeat no signal. Their
// signals are added to `joined`.
void join_masks(const Masks& masks, std::vector<int>& inputs, std::span<Word> joined);

// Gauss and Jordan's elimination over GF(2), lightest frames first.
class MaskSolver {
 public:
  // Of the masks, only the `received` are read.
  void solve(const Masks& masks, std::span<const int> received, int signals);
  // The masks to XOR, by their number; empty if the signal is lost. It is made short, greedily.
  [[nodiscard]] Mask recipe(int signal) const {
    return pivots_[signal] < 0 ? Mask() : recipes_[pivots_[signal]];
  }

 private:
  void add_equation(int to, int from);

  Masks contents_, recipes_;
  std::vector<int> order_, checks_;
  std::vector<int> pivots_;  // By signal: the equation that has it as its pivot, or -1.
};

}  // namespace hitless::frames
