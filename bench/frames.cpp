// The data plane beside memcpy. Each counts the payload bytes that it writes.
#include "hitless/frames.h"

#include <cstring>
#include <vector>

#include <benchmark/benchmark.h>
#include <boost/align/aligned_allocator.hpp>

namespace hitless::bench {
namespace {

using Buffer = std::vector<std::byte, boost::alignment::aligned_allocator<std::byte, 64>>;

// A systematic group: its signals' frames, and then the parity.
struct Star {
  explicit Star(const benchmark::State& state)
      : signals(static_cast<int>(state.range(1))),
        size(state.range(0)),
        codec(signals, size),
        payloads(signals, Buffer(size, std::byte{1})),
        frames(signals + 1, Buffer(codec.frame_size())) {
    for (int i = 0; i < signals; ++i) codec.encode(i, 0, payloads[i], frames[i]);
    codec.join(0, std::vector<ConstBytes>(frames.begin(), frames.end() - 1), frames.back());
  }

  int signals;
  std::size_t size;
  Codec codec;
  std::vector<Buffer> payloads, frames;
};

template <class Action>
void measure(benchmark::State& state, std::size_t bytes, const Action& action) {
  for ([[maybe_unused]] auto iteration : state) {
    action();
    benchmark::ClobberMemory();
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(bytes));
}

void frame_memcpy(benchmark::State& state) {
  Star star(state);
  measure(state, star.signals * star.size, [&] {
    for (int i = 0; i < star.signals; ++i)
      std::memcpy(star.frames[i].data(), star.payloads[i].data(), star.size);
  });
}

void frame_encode(benchmark::State& state) {
  Star star(state);
  measure(state, star.signals * star.size, [&] {
    for (int i = 0; i < star.signals; ++i) star.codec.encode(i, 0, star.payloads[i], star.frames[i]);
  });
}

void frame_join(benchmark::State& state) {
  Star star(state);
  const std::vector<ConstBytes> inputs(star.frames.begin(), star.frames.end() - 1);
  measure(state, star.size, [&] { star.codec.join(0, inputs, star.frames.back()); });
}

// With a primary lost.
void frame_decode(benchmark::State& state) {
  Star star(state);
  const std::vector<ConstBytes> received(star.frames.begin() + 1, star.frames.end());
  const std::vector<Bytes> payloads(star.payloads.begin(), star.payloads.end());
  measure(state, star.signals * star.size, [&] { star.codec.decode(0, received, payloads); });
}

void by_size(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"bytes", "signals"})->ArgsProduct({{1500, 9000, 65536, 1 << 22}, {2, 3}});
}

BENCHMARK(frame_memcpy)->Apply(by_size);
BENCHMARK(frame_encode)->Apply(by_size);
BENCHMARK(frame_join)->Apply(by_size);
BENCHMARK(frame_decode)->Apply(by_size);

}  // namespace
}  // namespace hitless::bench
