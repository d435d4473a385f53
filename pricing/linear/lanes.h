// A set of bit positions, held in two vector registers. Unlike std::bitset, it is tested without branches.
#pragma once

#include <array>
#include <cstdint>

namespace hitless::pricing {

class Lanes {
 public:
  static constexpr int kCount = 256;

  constexpr Lanes() = default;
  [[nodiscard]] static Lanes only(int lane) {
    const auto word = [lane](int number) {
      return lane / kWordBits == number ? std::uint64_t{1} << (lane % kWordBits) : 0;
    };
    return {Half{word(0), word(1)}, Half{word(2), word(3)}};
  }

  [[nodiscard]] bool any() const {
    const Half both = low_ | high_;
    return (both[0] | both[1]) != 0;
  }
  [[nodiscard]] bool none() const { return !any(); }
  [[nodiscard]] bool has(int lane) const {
    const std::array<std::uint64_t, 4> words{low_[0], low_[1], high_[0], high_[1]};
    return (words[lane / kWordBits] >> (lane % kWordBits) & 1U) != 0;
  }
  // There must be one.
  [[nodiscard]] Lanes lowest() const {
    int lane = 0;
    while (!has(lane)) ++lane;
    return only(lane);
  }

  constexpr Lanes operator~() const { return {~low_, ~high_}; }
  Lanes operator&(const Lanes& other) const { return {low_ & other.low_, high_ & other.high_}; }
  Lanes operator|(const Lanes& other) const { return {low_ | other.low_, high_ | other.high_}; }
  Lanes& operator&=(const Lanes& other) { return *this = *this & other; }
  Lanes& operator|=(const Lanes& other) { return *this = *this | other; }
  Lanes& operator^=(const Lanes& other) { return *this = {low_ ^ other.low_, high_ ^ other.high_}; }

 private:
  static constexpr int kWordBits = 64;
  using Half [[gnu::vector_size(2 * sizeof(std::uint64_t))]] = std::uint64_t;

  constexpr Lanes(Half low, Half high) : low_(low), high_(high) {}

  Half low_{}, high_{};
};

}  // namespace hitless::pricing
