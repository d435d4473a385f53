#include <array>
#include <cstring>
#include <vector>

#include "frames/payloads.h"
#include "hitless/frames.h"

namespace hitless {

// It only XORs, so it adds whole frames, masks and all, and then puts the sequence number back.
struct TreeCodec::State {
  State(int connections, std::size_t payload)
      : ends(2 * connections),
        payload_size(payload),
        codec(ends, payload),
        mask_at(payload + sizeof(std::uint64_t)) {}

  [[nodiscard]] bool is_present(std::uint64_t sequence, ConstBytes frame) const {
    if (frame.empty()) return false;
    frames::require_size(frame.size(), codec.frame_size());
    if (std::memcmp(&frame[payload_size], &sequence, sizeof sequence) != 0) return false;
    std::uint64_t last = 0;
    std::memcpy(&last, &frame[frame.size() - sizeof last], sizeof last);
    if (ends % 64 != 0 && last >> (ends % 64) != 0) throw InputError("a frame's mask has an unknown signal");
    return true;
  }

  // Whether the frame is there, and is the sum of just these ends' signals.
  [[nodiscard]] bool holds(std::uint64_t sequence, ConstBytes frame,
                           std::initializer_list<int> signals) const {
    if (!is_present(sequence, frame)) return false;
    for (int i = 0; mask_at + i < frame.size(); ++i) {
      std::byte wanted{};
      for (const int signal : signals) {
        if (signal / 8 == i) wanted |= std::byte{1} << (signal % 8);
      }
      if (frame[mask_at + i] != wanted) return false;
    }
    return true;
  }

  int ends;
  std::size_t payload_size;
  Codec codec;
  std::size_t mask_at;
  std::vector<int> chosen;
};

TreeCodec::TreeCodec(int connections, std::size_t payload_size) {
  frames::check_dimensions(connections, payload_size);
  state_ = std::make_unique<State>(connections, payload_size);
}
TreeCodec::TreeCodec(TreeCodec&&) noexcept = default;
TreeCodec& TreeCodec::operator=(TreeCodec&&) noexcept = default;
TreeCodec::~TreeCodec() = default;

std::size_t TreeCodec::frame_size() const { return state_->codec.frame_size(); }

void TreeCodec::encode(int end, std::uint64_t sequence, ConstBytes payload, Bytes frame) const {
  state_->codec.encode(end, sequence, payload, frame);
}

bool TreeCodec::join(std::uint64_t sequence, std::span<const ConstBytes> inputs, Bytes frame) {
  frames::require_size(frame.size(), frame_size());
  std::vector<int>& chosen = state_->chosen;
  chosen.clear();
  for (int i = 0; i < std::ssize(inputs); ++i) {
    if (state_->is_present(sequence, inputs[i])) chosen.push_back(i);
  }
  if (chosen.empty()) return false;
  frames::xor_payloads(inputs, chosen, frame);
  std::memcpy(&frame[state_->payload_size], &sequence, sizeof sequence);
  return true;
}

TreeCodec::Source TreeCodec::decode(int end, std::uint64_t sequence, ConstBytes sent, ConstBytes received,
                                    ConstBytes heard, Bytes payload) const {
  const State& state = *state_;
  if (end < 0 || end >= state.ends) throw InputError("the group has no such end");
  frames::require_size(payload.size(), state.payload_size);
  const int other = end ^ 1;
  if (state.holds(sequence, received, {other})) {
    frames::copy_payload(received.data(), payload);
    return Source::kRoute;
  }
  if (state.holds(sequence, heard, {other})) {
    frames::copy_payload(heard.data(), payload);
    return Source::kTree;
  }
  if (!state.holds(sequence, heard, {other, end}) || !state.holds(sequence, sent, {end}))
    return Source::kNone;
  frames::xor_payloads(std::array{heard, sent}, std::array{0, 1}, payload);
  return Source::kTreeAndOwn;
}

}  // namespace hitless
