// A discrete-event simulation of one copy of a cpp group, with real bytes. Whatever waits does so in a ring
// buffer no larger than analyse() gives. A frame that came too early would overwrite another, and show as
// lost.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/cut.h"
#include "analysis/runs.h"
#include "model/delays.h"

namespace hitless::analysis {

class TreeTrial {
 public:
  // The group must be well formed. All three must outlive it.
  TreeTrial(const Network& network, const TreeGroup& group, const SimulationOptions& options,
            std::uint64_t seed);

  [[nodiscard]] Simulation::Tally run(const Cut& cut);
  // Where each end found the last frame of that run, which was sent after the cut.
  [[nodiscard]] const std::vector<TreeCodec::Source>& sources() const { return sources_; }
  [[nodiscard]] NodeId node_of(int end) const { return delays_.ends[end].node; }
  // The longest that a frame of that run took, of those that this end sent.
  [[nodiscard]] double delay_ms(int end) const { return outcomes_[end ^ 1].delay_ms; }

 private:
  // Frames on their way into one buffer.
  struct Wire {
    int sender = 0;                              // The wire that makes its frames.
    std::vector<std::pair<Link, double>> exits;  // When its first frame leaves each link.
    double last_exit = kNever;                   // Of those that are cut.
    std::vector<ConstBytes> ring;
  };
  // The wires are the sums, then each end's own signal, and then the route from each end. Then come the
  // decoders, which have none. At one instant the sources go first, and the rest in order.
  struct Event {
    double time = 0;
    int sequence = 0;
    bool is_after_sources = false;
    int actor = 0;
    bool is_arrival = false;
    auto operator<=>(const Event&) const = default;
  };

  [[nodiscard]] int own(int end) const { return static_cast<int>(delays_.sums.size()) + end; }
  [[nodiscard]] int route_from(int end) const { return own(ends_ + end); }
  [[nodiscard]] int decoder(int end) const { return own(2 * ends_ + end); }
  void schedule(int actor, double time, bool is_arrival);
  void add_wire(int sender, double arrives, double wait, std::vector<std::pair<Link, double>> exits);
  void add_route(int end);
  [[nodiscard]] Bytes frame(int sender, int sequence);
  [[nodiscard]] ConstBytes payload(int end, int sequence) const;
  [[nodiscard]] ConstBytes held(int wire, int sequence) const;
  void arrive(const Event& event, Simulation::Tally& tally);
  void join(int sum, int sequence);
  void decode(int end, int sequence, double time);

  const Network& network_;
  const TreeGroup& group_;
  const SimulationOptions& options_;
  TreeDelays delays_;
  TreeCodec codec_;
  int ends_;
  double interval_ = 0;
  std::vector<Wire> wires_;
  std::vector<Event> events_;
  std::vector<std::byte> payloads_, frames_, decoded_;
  std::vector<bool> sent_;  // By sender and sequence.
  std::vector<ConstBytes> gathered_;
  std::vector<Outcome> outcomes_;  // By the end that receives.
  std::vector<TreeCodec::Source> sources_;
};

}  // namespace hitless::analysis
