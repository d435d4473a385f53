#include <algorithm>
#include <cstring>
#include <numeric>

#include "frames/masks.h"
#include "frames/payloads.h"
#include "hitless/errors.h"
#include "hitless/frames.h"

namespace hitless {

using frames::Word;

// Masks change only when something fails, so each rule is worked out again only then.
struct Codec::State {
  int signals = 0;
  std::size_t payload_size = 0;
  std::size_t words = 0;
  frames::Masks masks, joined_masks, solved_masks;
  std::vector<int> taken;
  std::vector<Word> joined;
  frames::MaskSolver solver;
  std::vector<std::vector<int>> recipes;
  std::vector<bool> recovered;

  [[nodiscard]] std::size_t frame_size() const { return payload_size + sizeof(Word) * (1 + words); }
  [[nodiscard]] std::size_t offset_of(std::size_t word) const { return payload_size + sizeof(Word) * word; }
  void put(Bytes frame, std::size_t word, Word value) const {
    std::memcpy(&frame[offset_of(word)], &value, sizeof value);
  }
  [[nodiscard]] Word get(ConstBytes frame, std::size_t word) const {
    Word value = 0;
    std::memcpy(&value, &frame[offset_of(word)], sizeof value);
    return value;
  }

  // False if they are the `known` ones.
  bool read_masks(std::uint64_t sequence, std::span<const ConstBytes> all, const frames::Masks& known) {
    if (masks.size() != std::ssize(all)) masks.reset(all.size(), signals);
    bool differ = known.size() != masks.size();
    for (int i = 0; i < masks.size(); ++i) {
      if (!all[i].empty()) frames::require_size(all[i].size(), frame_size());
      const bool present = !all[i].empty() && get(all[i], 0) == sequence;
      for (std::size_t w = 0; w < words; ++w) {
        masks[i][w] = present ? get(all[i], 1 + w) : 0;
        differ = differ || masks[i][w] != known[i][w];
      }
      if (masks[i].back() >> ((signals - 1) % frames::kWordBits) > 1)
        throw InputError("a frame holds an unknown signal");
    }
    return differ;
  }

  [[nodiscard]] std::vector<int> all_frames() const {
    std::vector<int> all(masks.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
};

Codec::Codec(int signals, std::size_t payload_size) {
  frames::check_dimensions(signals, payload_size);
  state_ = std::make_unique<State>(
      State{signals, payload_size, static_cast<std::size_t>((signals - 1) / frames::kWordBits + 1)});
  state_->recipes.resize(signals);
  state_->recovered.resize(signals);
}

Codec::Codec(Codec&& other) noexcept = default;
Codec& Codec::operator=(Codec&& other) noexcept = default;
Codec::~Codec() = default;

std::size_t Codec::frame_size() const { return state_->frame_size(); }

void Codec::encode(int signal, std::uint64_t sequence, ConstBytes payload, Bytes frame) const {
  const State& s = *state_;
  if (signal < 0 || signal >= s.signals) throw InputError("there is no such signal");
  frames::require_size(payload.size(), s.payload_size);
  frames::require_size(frame.size(), s.frame_size());
  frames::copy_payload(payload.data(), frame.first(payload.size()));
  s.put(frame, 0, sequence);
  for (int w = 0; w < static_cast<int>(s.words); ++w)
    s.put(frame, 1 + w, w == signal / frames::kWordBits ? Word{1} << (signal % frames::kWordBits) : 0);
}

bool Codec::join(std::uint64_t sequence, std::span<const ConstBytes> inputs, Bytes frame) {
  State& s = *state_;
  frames::require_size(frame.size(), s.frame_size());
  if (s.read_masks(sequence, inputs, s.joined_masks)) {
    s.joined_masks.reset(0, 0);
    s.taken.resize(inputs.size());
    std::iota(s.taken.begin(), s.taken.end(), 0);
    s.joined.assign(s.words, 0);
    join_masks(s.masks, s.taken, s.joined);
    s.joined_masks = s.masks;
  }
  if (inputs.empty() || s.taken.empty()) return false;
  frames::xor_payloads(inputs, s.taken, frame.first(s.payload_size));
  s.put(frame, 0, sequence);
  for (std::size_t w = 0; w < s.words; ++w) s.put(frame, 1 + w, s.joined[w]);
  return true;
}

const std::vector<bool>& Codec::decode(std::uint64_t sequence, std::span<const ConstBytes> frames,
                                       std::span<const Bytes> payloads) {
  State& s = *state_;
  frames::require_size(payloads.size(), s.signals);
  for (const Bytes payload : payloads) frames::require_size(payload.size(), s.payload_size);
  if (s.read_masks(sequence, frames, s.solved_masks) || frames.empty()) {
    s.solved_masks.reset(0, 0);
    s.solver.solve(s.masks, s.all_frames(), s.signals);
    for (int signal = 0; signal < s.signals; ++signal) {
      s.recipes[signal].clear();
      frames::for_each_bit(s.solver.recipe(signal), [&](int frame) { s.recipes[signal].push_back(frame); });
      s.recovered[signal] = !s.recipes[signal].empty();
    }
    s.solved_masks = s.masks;
  }
  for (int signal = 0; signal < s.signals; ++signal) {
    if (s.recovered[signal]) frames::xor_payloads(frames, s.recipes[signal], payloads[signal]);
  }
  return s.recovered;
}

}  // namespace hitless
