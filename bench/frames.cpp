// The data plane beside memcpy and ISA-L's own encode. Each counts the payload bytes that it writes.
#include "hitless/frames.h"

#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include <benchmark/benchmark.h>
#include <boost/align/aligned_allocator.hpp>
#include <isa-l/erasure_code.h>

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

// A linear group: its signals' frames, and as many sums of them all, by the rows of a Cauchy matrix.
struct DenseCode {
  explicit DenseCode(const benchmark::State& state)
      : signals(static_cast<int>(state.range(1))),
        size(state.range(0)),
        codec(signals, size),
        weights(2 * signals * signals),
        payloads(signals, Buffer(size, std::byte{1})),
        uncoded(signals, Buffer(codec.frame_size())),
        coded(uncoded),
        inputs(uncoded.begin(), uncoded.end()),
        outputs(payloads.begin(), payloads.end()) {
    gf_gen_cauchy1_matrix(weights.data(), 2 * signals, signals);
    weights.erase(weights.begin(), weights.begin() + signals * signals);  // The identity.
    for (int i = 0; i < signals; ++i) codec.encode(i, 0, payloads[i], uncoded[i]);
    for (int i = 0; i < signals; ++i) codec.join(0, inputs, row(i), coded[i]);
  }

  [[nodiscard]] std::span<const std::uint8_t> row(int i) const {
    return std::span(weights).subspan(i * signals, signals);
  }

  int signals;
  std::size_t size;
  LinearCodec codec;
  std::vector<std::uint8_t> weights;
  std::vector<Buffer> payloads, uncoded, coded;
  std::vector<ConstBytes> inputs;
  std::vector<Bytes> outputs;
};

void gf256_memcpy(benchmark::State& state) {
  DenseCode code(state);
  measure(state, code.signals * code.size, [&] {
    for (int i = 0; i < code.signals; ++i)
      std::memcpy(code.payloads[i].data(), code.uncoded[i].data(), code.size);
  });
}

// One sum of all the signals, or as many as there are signals.
void gf256_isal(benchmark::State& state, bool all_rows) {
  DenseCode code(state);
  const int rows = all_rows ? code.signals : 1;
  std::vector<unsigned char> tables(32 * code.weights.size());
  ec_init_tables(code.signals, rows, code.weights.data(), tables.data());
  std::vector<unsigned char*> from;
  std::vector<unsigned char*> to;
  for (int i = 0; i < code.signals; ++i) {
    from.push_back(reinterpret_cast<unsigned char*>(code.uncoded[i].data()));
    to.push_back(reinterpret_cast<unsigned char*>(code.payloads[i].data()));
  }
  measure(state, rows * code.size, [&] {
    ec_encode_data(static_cast<int>(code.size), code.signals, rows, tables.data(), from.data(), to.data());
  });
}

void gf256_join(benchmark::State& state, bool weighted) {
  DenseCode code(state);
  if (!weighted) code.weights.assign(code.weights.size(), 1);
  measure(state, code.size, [&] { code.codec.join(0, code.inputs, code.row(0), code.coded[0]); });
}

void gf256_decode(benchmark::State& state, bool coded) {
  DenseCode code(state);
  if (coded) code.inputs.assign(code.coded.begin(), code.coded.end());
  measure(state, code.signals * code.size, [&] { code.codec.decode(0, code.inputs, code.outputs); });
}

// The coefficients change at each call, so that it pays for the inverse.
void gf256_first_decode(benchmark::State& state) {
  DenseCode code(state);
  code.inputs.assign(code.coded.begin(), code.coded.end());
  measure(state, code.signals * code.size, [&] {
    std::swap(code.inputs[0], code.inputs[1]);
    code.codec.decode(0, code.inputs, code.outputs);
  });
}

void by_linear_size(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"bytes", "signals"})->ArgsProduct({{1500, 9000, 65536}, {4, 16}});
}

BENCHMARK(frame_memcpy)->Apply(by_size);
BENCHMARK(frame_encode)->Apply(by_size);
BENCHMARK(frame_join)->Apply(by_size);
BENCHMARK(frame_decode)->Apply(by_size);
BENCHMARK(gf256_memcpy)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_isal, one_row, false)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_isal, all_rows, true)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_join, ones, false)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_join, weighted, true)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_decode, uncoded, false)->Apply(by_linear_size);
BENCHMARK_CAPTURE(gf256_decode, dense, true)->Apply(by_linear_size);
BENCHMARK(gf256_first_decode)->Apply(by_linear_size);

}  // namespace
}  // namespace hitless::bench
