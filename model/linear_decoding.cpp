#include "model/linear_decoding.h"

#include <algorithm>
#include <array>

#include "model/decoding.h"

namespace hitless {
namespace {

using Entries = std::span<std::uint8_t>;

// By shifting and adding, modulo x^8 + x^4 + x^3 + x^2 + 1.
constexpr std::uint8_t times(unsigned a, unsigned b) {
  unsigned sum = 0;
  for (; a != 0; a >>= 1U, b = b << 1U ^ (b >= 0x80 ? 0x11DU : 0U)) sum ^= (a & 1U) * b;
  return static_cast<std::uint8_t>(sum);
}

// A product is linear in its second factor, so two tables of 16 give it: for the low bits, and the high.
constexpr auto kHalfProducts = [] {
  std::array<std::array<std::uint8_t, 32>, 256> table{};
  for (unsigned a = 0; a < table.size(); ++a) {
    for (unsigned b = 0; b < 16; ++b) {
      table[a][b] = times(b, a);
      table[a][16 + b] = times(16, table[a][b]);
    }
  }
  return table;
}();

std::uint8_t looked_up(unsigned a, unsigned b) {
  return kHalfProducts[a][b & 15U] ^ kHalfProducts[a][16 + (b >> 4U)];
}

// to := keep * to + weight * from
void combine(Entries to, unsigned keep, unsigned weight, Entries from) {
  if (keep == 1 && weight == 1) {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] ^= from[i];
    return;
  }
  for (std::size_t i = 0; i < to.size(); ++i) to[i] = looked_up(keep, to[i]) ^ looked_up(weight, from[i]);
}

}  // namespace

LinearDecoder::LinearDecoder(const Group& group)
    : group_(group), size_(group.sources.size()), received_(received_streams(group)) {}

// Gaussian elimination, by cross-multiplying, which needs no inverses.
std::size_t LinearDecoder::rank(std::span<const int> lost_streams) {
  contents_.assign(group_.streams.size() * size_, 0);
  for (int i = 0; i < std::ssize(group_.streams); ++i) {
    if (std::binary_search(lost_streams.begin(), lost_streams.end(), i)) continue;
    const Stream& stream = group_.streams[i];
    auto weight = stream.weights.begin();
    for (const int signal : stream.signals) content(i)[signal] ^= *weight++;
    for (const int input : stream.merges) combine(content(i), 1, *weight++, content(input));
  }
  std::size_t rank = 0;
  for (auto row = received_.begin(); row != received_.end(); ++row) {
    const Entries own = content(*row);
    const auto pivot = static_cast<std::size_t>(
        std::ranges::find_if(own, [](std::uint8_t x) { return x != 0; }) - own.begin());
    if (pivot == size_) continue;
    ++rank;
    for (auto later = row + 1; later != received_.end(); ++later) {
      if (const std::uint8_t entry = content(*later)[pivot]; entry != 0)
        combine(content(*later), own[pivot], entry, own);
    }
  }
  return rank;
}

}  // namespace hitless
