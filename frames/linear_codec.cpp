#include <algorithm>
#include <cstring>
#include <numeric>

#include "frames/coefficients.h"
#include "frames/payloads.h"
#include "frames/weighted_sums.h"
#include "hitless/errors.h"
#include "hitless/frames.h"

namespace hitless {

// Coefficients change only when something fails, so the sums are worked out again only then.
struct LinearCodec::State {
  // The sums for one set of inputs. A call that throws while it changes them leaves them stale.
  struct Cache {
    bool is_fresh = false;
    frames::Matrix coefficients;  // By input; zeros if it is missing.
    frames::WeightedSums sums;
  };

  std::size_t signals = 0;
  std::size_t payload_size = 0;
  std::vector<std::uint8_t> zeros;
  Cache joining, decoding;
  std::vector<std::uint8_t> weights;
  std::vector<std::uint8_t> joined;  // Its coefficients; empty if they are all 0.
  std::vector<bool> recovered;

  [[nodiscard]] std::size_t coefficients_at() const { return payload_size + sizeof(std::uint64_t); }
  [[nodiscard]] std::size_t frame_size() const { return coefficients_at() + signals; }

  void put_trailer(Bytes frame, std::uint64_t sequence, frames::ConstRow coefficients) const {
    std::memcpy(&frame[payload_size], &sequence, sizeof sequence);
    std::memcpy(&frame[coefficients_at()], coefficients.data(), signals);
  }

  [[nodiscard]] const void* coefficients_of(ConstBytes frame, std::uint64_t sequence) const {
    if (frame.empty()) return zeros.data();
    frames::require_size(frame.size(), frame_size());
    if (std::memcmp(&frame[payload_size], &sequence, sizeof sequence) != 0) return zeros.data();
    return &frame[coefficients_at()];
  }

  void read_coefficients(std::uint64_t sequence, std::span<const ConstBytes> all, Cache& cache) const {
    if (cache.coefficients.rows() != std::ssize(all) || !cache.is_fresh) {
      cache.is_fresh = false;
      cache.coefficients.reset(all.size(), signals);
    }
    for (int i = 0; i < std::ssize(all); ++i) {
      const void* now = coefficients_of(all[i], sequence);
      if (std::memcmp(cache.coefficients[i].data(), now, signals) == 0) continue;
      std::memcpy(cache.coefficients[i].data(), now, signals);
      cache.is_fresh = false;
    }
  }

  void prepare_join(std::span<const std::uint8_t> new_weights) {
    joining.is_fresh = false;
    weights.assign(new_weights.begin(), new_weights.end());
    joined = zeros;
    frames::Combination sum;
    for (int i = 0; i < std::ssize(weights); ++i) {
      if (weights[i] == 0) throw InputError("a weight must be from 1 to 255");
      if (frames::count_nonzeros(joining.coefficients[i]) == 0) continue;
      frames::add_multiple(joined, weights[i], joining.coefficients[i]);
      sum.terms.push_back(i);
      sum.weights.push_back(weights[i]);
    }
    if (joined == zeros) joined.clear();
    joining.sums = frames::WeightedSums({&sum, 1});
    joining.is_fresh = true;
  }

  void prepare_decode() {
    std::vector<int> all(decoding.coefficients.rows());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<frames::Combination> recipes = frames::solve_coefficients(decoding.coefficients, all);
    for (std::size_t signal = 0; signal < signals; ++signal)
      recovered[signal] = !recipes[signal].terms.empty();
    decoding.sums = frames::WeightedSums(recipes);
    decoding.is_fresh = true;
  }
};

LinearCodec::LinearCodec(int signals, std::size_t payload_size) {
  frames::check_dimensions(signals, payload_size);
  state_ = std::make_unique<State>(State{static_cast<std::size_t>(signals), payload_size});
  state_->zeros.resize(signals);
  state_->recovered.resize(signals);
}

LinearCodec::LinearCodec(LinearCodec&& other) noexcept = default;
LinearCodec& LinearCodec::operator=(LinearCodec&& other) noexcept = default;
LinearCodec::~LinearCodec() = default;

std::size_t LinearCodec::frame_size() const { return state_->frame_size(); }

void LinearCodec::encode(int signal, std::uint64_t sequence, ConstBytes payload, Bytes frame) const {
  const State& s = *state_;
  if (static_cast<std::size_t>(signal) >= s.signals) throw InputError("there is no such signal");
  frames::require_size(payload.size(), s.payload_size);
  frames::require_size(frame.size(), s.frame_size());
  frames::copy_payload(payload.data(), frame.first(payload.size()));
  s.put_trailer(frame, sequence, s.zeros);
  frame[s.coefficients_at() + signal] = std::byte{1};
}

bool LinearCodec::join(std::uint64_t sequence, std::span<const ConstBytes> inputs,
                       std::span<const std::uint8_t> weights, Bytes frame) {
  State& s = *state_;
  frames::require_size(frame.size(), s.frame_size());
  if (weights.size() != inputs.size()) throw InputError("a join needs one weight for each input");
  s.read_coefficients(sequence, inputs, s.joining);
  if (!s.joining.is_fresh || !std::ranges::equal(weights, s.weights)) s.prepare_join(weights);
  if (s.joined.empty()) return false;
  const Bytes payload = frame.first(s.payload_size);
  s.joining.sums.apply(inputs, {&payload, 1});
  s.put_trailer(frame, sequence, s.joined);
  return true;
}

const std::vector<bool>& LinearCodec::decode(std::uint64_t sequence, std::span<const ConstBytes> frames,
                                             std::span<const Bytes> payloads) {
  State& s = *state_;
  frames::require_size(payloads.size(), s.signals);
  for (const Bytes payload : payloads) frames::require_size(payload.size(), s.payload_size);
  s.read_coefficients(sequence, frames, s.decoding);
  if (!s.decoding.is_fresh) s.prepare_decode();
  s.decoding.sums.apply(frames, payloads);
  return s.recovered;
}

}  // namespace hitless
