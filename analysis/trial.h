// A discrete-event simulation of one copy of a group, with real bytes. Each input of a join, and of the
// decoder, is a ring buffer that holds only as many frames as its wait needs. A frame that came too early
// would overwrite another, and show as lost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "analysis/cut.h"
#include "analysis/runs.h"
#include "analysis/timing.h"
#include "hitless/frames.h"

namespace hitless::analysis {

class Trial {
 public:
  // The group must be well formed. All three must outlive it.
  Trial(const Network& network, const Group& group, const SimulationOptions& options, std::uint64_t seed);

  [[nodiscard]] Simulation::Tally run(const Cut& cut);
  [[nodiscard]] double offset_ms(int signal) const { return timing_.sends[signal]; }
  // The longest that a frame of that run took.
  [[nodiscard]] double delay_ms(int signal) const { return outcomes_[signal].delay_ms; }

 private:
  // The actors are the signals, then the streams, and last the destination.
  struct Event {
    double time = 0;
    int actor = 0;
    bool is_arrival = false;
    int sequence = 0;
    auto operator<=>(const Event&) const = default;
  };
  using Ring = std::vector<ConstBytes>;

  void add_actor(double acts, double arrives, const std::vector<int>& inputs);
  [[nodiscard]] Bytes frame(int sender, int sequence);
  [[nodiscard]] Bytes payload(int signal, int sequence);
  void gather(const Event& event);
  void arrive(const Event& event, Simulation::Tally& tally);
  void encode(const Event& event);
  void join(const Event& event);
  void decode(const Event& event);
  void count_outcomes(const Cut& cut, Simulation::Tally& tally) const;
  void set_last_exits(const Cut& cut);

  const Network& network_;
  const Group& group_;
  const SimulationOptions& options_;
  Timing timing_;
  int signals_;
  double interval_;  // Between frames.
  std::size_t frame_size_ = 0;
  std::vector<Event> events_;
  std::vector<std::variant<Codec, LinearCodec>> codecs_;  // By actor, as are the next four.
  std::vector<double> arrivals_;
  std::vector<double> last_exits_;         // When its first frame leaves its last cut span.
  std::vector<std::vector<int>> inputs_;   // Its rings.
  std::vector<std::vector<int>> outputs_;  // The rings that it fills.
  std::vector<Ring> rings_;
  std::vector<std::byte> payloads_, frames_, decoded_;
  std::vector<double> sent_at_;  // By signal and sequence.
  std::vector<bool> sent_;       // By sender and sequence.
  std::vector<Outcome> outcomes_;
  std::vector<ConstBytes> gathered_;
  std::vector<Bytes> buffers_;
};

}  // namespace hitless::analysis
