#include "frames/payloads.h"

#include <cstdint>

#include "model/vector_code.h"

namespace hitless::frames {
namespace {

constexpr std::size_t kMaxPayload = std::size_t{1} << 30;

// A payload may start at any address. Clang ignores an alignment that is put on an alias, so it is packed.
struct __attribute__((packed, may_alias)) Block {
  std::uint64_t words __attribute__((vector_size(64)));
};

// `out` may be one of the inputs. The last block overlaps the one before, so it is read first.
template <class... Inputs>
[[gnu::always_inline]] inline void xor_all(std::byte* out, std::size_t size, const Inputs*... in) {
  if (size < sizeof(Block)) {
    for (std::size_t i = 0; i < size; ++i) out[i] = (in[i] ^ ...);
    return;
  }
  const std::size_t end = size - sizeof(Block);
  const Block last{(reinterpret_cast<const Block*>(in + end)->words ^ ...)};
#pragma GCC unroll 4
  for (std::size_t i = 0; i < end; i += sizeof(Block))
    reinterpret_cast<Block*>(out + i)->words = (reinterpret_cast<const Block*>(in + i)->words ^ ...);
  *reinterpret_cast<Block*>(out + end) = last;
}

HITLESS_VECTOR_CODE void xor_two(std::byte* out, const std::byte* a, const std::byte* b, std::size_t size) {
  xor_all(out, size, a, b);
}

HITLESS_VECTOR_CODE void xor_three(std::byte* out, const std::byte* a, const std::byte* b, const std::byte* c,
                                   std::size_t size) {
  xor_all(out, size, a, b, c);
}

}  // namespace

void check_dimensions(int signals, std::size_t payload_size) {
  if (signals < 1 || signals > kMaxSpans || payload_size > kMaxPayload)
    throw InputError("a codec needs from one to a million signals, and a payload of at most 1 GiB");
}

// Each pass after the first takes in two more.
void xor_payloads(std::span<const ConstBytes> frames, std::span<const int> chosen, Bytes out) {
  const std::byte* sum = frames[chosen[0]].data();
  if (chosen.size() == 1) return copy_payload(sum, out);
  for (std::size_t i = 1; i < chosen.size(); i += 2, sum = out.data()) {
    if (i + 1 == chosen.size()) return xor_two(out.data(), sum, frames[chosen[i]].data(), out.size());
    xor_three(out.data(), sum, frames[chosen[i]].data(), frames[chosen[i + 1]].data(), out.size());
  }
}

}  // namespace hitless::frames
