// A set of bit positions, held in two vector registers. Unlike std::bitset, it is tested without branches.
#pragma once

#include <cstdint>

namespace hitless::pricing {

class Lanes {
 public:
  static constexpr int kCount = 256;

  constexpr Lanes() = default;
  [[nodiscard]] static Lanes only(int lane) {
    Lanes one;
    (lane < kCount / 2 ? one.low_ : one.high_)[lane / kWordBits % 2] = std::uint64_t{1} << (lane % kWordBits);
    return one;
  }

  [[nodiscard]] bool any() const {
    const Half both = low_ | high_;
    return (both[0] | both[1]) != 0;
  }
  [[nodiscard]] bool none() const { return !any(); }
  [[nodiscard]] bool has(int lane) const {
    return ((lane < kCount / 2 ? low_ : high_)[lane / kWordBits % 2] >> (lane % kWordBits) & 1U) != 0;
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
