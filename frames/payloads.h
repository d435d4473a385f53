// What the codecs all do with a frame's bytes.
#pragma once

#include <bit>
#include <cstddef>
#include <cstring>
#include <span>

#include "hitless/errors.h"
#include "hitless/frames.h"

namespace hitless::frames {

static_assert(std::endian::native == std::endian::little);

// Throws InputError if no codec can have these.
void check_dimensions(int signals, std::size_t payload_size);

inline void require_size(std::size_t size, std::size_t wanted) {
  if (size != wanted) throw InputError("a frame, a payload or a list of them has the wrong size");
}

inline void copy_payload(const std::byte* from, Bytes out) {
  if (!out.empty()) std::memcpy(out.data(), from, out.size());
}

// At least one of the frames must be chosen.
void xor_payloads(std::span<const ConstBytes> frames, std::span<const int> chosen, Bytes out);

}  // namespace hitless::frames
