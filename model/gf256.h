// Arithmetic in GF(256), modulo x^8 + x^4 + x^3 + x^2 + 1. Addition is XOR.
#pragma once

#include <array>
#include <cstdint>

namespace hitless::gf256 {

using Element = std::uint8_t;

struct Tables {
  // Powers of x, twice over so that a sum of two logarithms needs no reduction, and then zeros.
  std::array<Element, 1024> power{};
  // That of 0 is so large that any product with it lands among the zeros.
  std::array<std::uint16_t, 256> logarithm{511};

  constexpr Tables() {
    unsigned value = 1;
    for (std::uint16_t i = 0; i < 255; ++i) {
      power[i] = power[i + 255] = static_cast<Element>(value);
      logarithm[value] = i;
      value = value << 1U ^ (value >= 0x80 ? 0x11DU : 0U);
    }
  }
};
inline constexpr Tables kTables;

constexpr Element product(Element a, Element b) {
  return kTables.power[kTables.logarithm[a] + kTables.logarithm[b]];
}
// `a` must not be 0.
constexpr Element inverse(Element a) { return kTables.power[255 - kTables.logarithm[a]]; }

}  // namespace hitless::gf256
