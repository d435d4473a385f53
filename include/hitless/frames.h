// The data plane. Each frame says which signals are in it, so joins and the destination act on what arrives,
// and nobody is told of a failure. `Codec` serves XOR groups, `LinearCodec` those with weights, and
// `TreeCodec` those of cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

using Bytes = std::span<std::byte>;
using ConstBytes = std::span<const std::byte>;

// A frame is its payload, then its sequence number in 8 bytes, and then 8 bytes of mask for every 64 signals.
// Both are little-endian. The payload is first, so that it is aligned as the buffer is.
//
// The caller owns all buffers, and no output may overlap an input. An input that is empty, or has another
// sequence number, counts as missing. A wrong size, or a mask with an unknown signal, throws InputError. One
// thread may use a codec at a time.
class HITLESS_API Codec {
 public:
  // For any XOR group with so many signals.
  Codec(int signals, std::size_t payload_size);
  Codec(Codec&& other) noexcept;
  Codec& operator=(Codec&& other) noexcept;
  ~Codec();

  [[nodiscard]] std::size_t frame_size() const;

  void encode(int signal, std::uint64_t sequence, ConstBytes payload, Bytes frame) const;
  // The inputs are a stream's signals and then its merges, as listed. If none holds anything, it writes
  // nothing and returns false.
  bool join(std::uint64_t sequence, std::span<const ConstBytes> inputs, Bytes frame);
  // Writes each signal that it can to its buffer, and says which those are, until the next call.
  const std::vector<bool>& decode(std::uint64_t sequence, std::span<const ConstBytes> frames,
                                  std::span<const Bytes> payloads);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// A frame is its payload, then its sequence number in 8 little-endian bytes, and then one byte for each
// signal: its coefficient in the payload, over GF(256) modulo 0x11D. Buffers, missing inputs, sizes and
// threads are as for `Codec`.
//
// It keeps the tables of its last join, and the inverse of its last decode, and allocates only when the
// coefficients or weights change. So give each stream, and the destination, a codec of its own.
class HITLESS_API LinearCodec {
 public:
  // For any linear group with so many signals.
  LinearCodec(int signals, std::size_t payload_size);
  LinearCodec(LinearCodec&& other) noexcept;
  LinearCodec& operator=(LinearCodec&& other) noexcept;
  ~LinearCodec();

  [[nodiscard]] std::size_t frame_size() const;

  void encode(int signal, std::uint64_t sequence, ConstBytes payload, Bytes frame) const;
  // The inputs are a stream's signals and then its merges, as listed, and the weights are the stream's. If
  // the sum holds no signal, it writes nothing and returns false.
  bool join(std::uint64_t sequence, std::span<const ConstBytes> inputs, std::span<const std::uint8_t> weights,
            Bytes frame);
  // Writes each signal that it can to its buffer, and says which those are, until the next call.
  const std::vector<bool>& decode(std::uint64_t sequence, std::span<const ConstBytes> frames,
                                  std::span<const Bytes> payloads);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// For a TreeGroup. End 2i is where connection i starts, and end 2i + 1 is where it stops. Each has one
// signal. Frames, buffers, missing inputs, sizes and threads are as for a `Codec` with that many signals.
class HITLESS_API TreeCodec {
 public:
  enum class Source : std::uint8_t {
    kNone,  // The frame is lost, and nothing is written.
    kRoute,
    kTree,       // The other end received nothing either, so the tree brings its signal alone.
    kTreeAndOwn  // The other end still receives, so the tree brings both of their signals.
  };

  TreeCodec(int connections, std::size_t payload_size);
  TreeCodec(TreeCodec&& other) noexcept;
  TreeCodec& operator=(TreeCodec&& other) noexcept;
  ~TreeCodec();

  [[nodiscard]] std::size_t frame_size() const;

  // What an end sends on its route.
  void encode(int end, std::uint64_t sequence, ConstBytes payload, Bytes frame) const;
  // XORs the inputs, so a signal that is in two of them cancels. An end joins what it sent and what it
  // received, and puts that on the tree. A node of the tree sends to each branch, and to each end that it
  // has, the join of what came from all the others. If all are missing, it writes nothing and returns false.
  bool join(std::uint64_t sequence, std::span<const ConstBytes> inputs, Bytes frame);
  // Finds the other end's payload, from the frames that this one sent, received on its route, and heard from
  // the tree.
  Source decode(int end, std::uint64_t sequence, ConstBytes sent, ConstBytes received, ConstBytes heard,
                Bytes payload) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// What a codec does with a group while some spans are down.
struct Recovery {
  std::vector<std::vector<int>> streams;  // The signals that each stream brings to its end.
  std::vector<std::vector<int>> signals;  // The streams whose sum is each signal; none if it is lost.
  // For a linear group, the weight of each term of those two. Otherwise they are empty, and sums are XORs.
  std::vector<std::vector<std::uint8_t>> stream_weights;
  std::vector<std::vector<std::uint8_t>> signal_weights;
};

// Throws InputError if a stream names a signal or a stream that it cannot, or its weights do not fit it.
[[nodiscard]] HITLESS_API Recovery recover(const Group& group, std::span<const SpanId> failed);

}  // namespace hitless
