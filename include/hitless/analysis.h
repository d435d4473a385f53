// What a plan means in operation, under the failures that it claims to survive and under the rest. All throw
// InputError.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hitless/failures.h"
#include "hitless/planning.h"

namespace hitless {

// Lengths are taken to be km.
struct HITLESS_API Assumptions {
  double us_per_km = 5;
  double join_us = 1;     // To add up frames, at a join or the destination.
  double detect_ms = 10;  // To notice that a span is down.
  double switch_ms = 10;  // To move traffic to another path.
  double relay_ms = 0.1;  // For a node to pass on a message.
  double cut_rate = 2;    // A year, on 1,000 km.
  double repair_hours = 12;
  double unit_gbps = 1;
  double risk_rate = 0.1;  // Failures a year, of each of the network's risks.

  void validate() const;
};

struct Analysis {
  // The delays are those of its worst unit.
  struct OfDemand {
    Demand demand;
    double delay_ms = 0;         // The same before and after a cut, under a code.
    double differential_ms = 0;  // Between the first and the last copy to arrive.
    double unavailability = 0;   // The share of time that a unit is down, from one or two cuts or risks.
  };
  struct OfNode {
    double buffer_bytes = 0;
    Units own_units = 0;       // Start or end here, and so fail with it.
    double transit_units = 0;  // Are lost besides.
  };
  struct OfRisk {
    Units own_units = 0;       // Start or end at its nodes.
    double transit_units = 0;  // Are lost besides, whether or not it cuts them off.
  };
  struct OfBridge {
    SpanId span{};
    Units units = 0;  // Both ways.
  };
  // How long traffic stops after a cut.
  struct RecoveryTimes {
    double code_ms = 0;
    double pair_ms = 0;  // 1+1 that switches, with no buffers.
    // Of the plan's own cycles, or if it has none, of the shortest way round every span.
    double cycle_mean_ms = 0;
    double cycle_worst_ms = 0;
    // Of the plan's shared backups, over each unit and each span of its route. They are 0 if it has none.
    double backup_mean_ms = 0;
    double backup_worst_ms = 0;
  };

  std::vector<OfDemand> demands;  // One for each pair with traffic.
  IdVector<NodeId, OfNode> nodes;
  std::vector<OfBridge> bridges;  // Those with traffic.
  RecoveryTimes recovery;
  double unavailability = 0;  // The mean over all units.
  std::vector<OfRisk> risks;  // For each of the network's, protected or not.
  // The most that three or more failures at once can add to the unavailability: in the mean, and for each of
  // `demands`. Neither is known under p-cycles or sbpp.
  std::optional<double> neglected;
  std::vector<double> neglected_by_demand;
};

// The plan must be valid. With 0 threads it uses every core.
[[nodiscard]] HITLESS_API Analysis analyse(const Plan& plan, const Assumptions& assumptions = {},
                                           int threads = 0);

// Those of a demand's worst unit, where each source has its sequence offset, so that no signal waits for
// the rest of its group.
struct DemandDelays {
  Demand demand;
  double signal_ms = 0;
  double pair_ms = 0;      // Under the cheapest 1+1 that survives the same failures.
  double shortest_ms = 0;  // On the shortest path, unprotected.
};

// In the order of Analysis::demands. The plan must be valid. It plans that 1+1.
[[nodiscard]] HITLESS_API std::vector<DemandDelays> demand_delays(const Plan& plan,
                                                                  const Assumptions& assumptions = {},
                                                                  int threads = 0);

// The faults under these failures; or if there are none, the capacities and delay limits that the plan
// breaks. `limits` may not ask for another way of paying than the plan's.
[[nodiscard]] HITLESS_API std::vector<std::string> verify_against(const Plan& plan, Protection protect,
                                                                  const Limits& limits);

struct HITLESS_API SimulationOptions {
  // What fails at once.
  struct Outage {
    std::vector<Failure> failures;
    std::vector<Link> links;  // The other direction of each one's span stays up.
  };

  // Each is some spans to cut at once. With none, and no `failures` or `outages`, it tries each span but the
  // bridges, and every other failure that the plan claims. Under cpp it also cuts each of those spans one
  // way, and then the other.
  std::vector<std::vector<SpanId>> cuts;
  int frames = 24;           // Of each signal, in each trial.
  std::size_t payload = 64;  // Bytes.
  std::uint64_t seed = 1;
  int threads = 0;
  Assumptions assumptions;
  // Each is some failures that come at once, such as list_failures() gives. They are tried after the `cuts`.
  std::vector<std::vector<Failure>> failures;
  std::vector<Outage> outages;  // They are tried last.

  void validate() const;
};

struct Simulation {
  struct Tally {
    std::vector<SpanId> spans;
    std::int64_t groups = 0;     // Each is one trial.
    std::int64_t frames = 0;     // Sent.
    std::int64_t destroyed = 0;  // On the spans that were cut.
    std::int64_t lost = 0;
    std::int64_t wrong = 0;
    double units_lost = 0;  // Signals that lost a frame, times their copies. Free slots count.
    // The frames and units of signals whose ends are no longer connected, a failed node's own included. They
    // are not `lost`, unless only spans were cut and the plan claims only single spans.
    std::int64_t exposed = 0;
    double units_exposed = 0;
    std::int64_t transient = 0;   // Those of the lost frames whose signal came back within the trial.
    std::vector<Failure> causes;  // The risks and nodes that failed. Their spans are among `spans`.
    std::vector<Link> links;      // Those that were cut one way.

    Tally& operator+=(const Tally& other) {
      groups += other.groups;
      frames += other.frames;
      destroyed += other.destroyed;
      lost += other.lost;
      wrong += other.wrong;
      units_lost += other.units_lost;
      exposed += other.exposed;
      units_exposed += other.units_exposed;
      transient += other.transient;
      return *this;
    }
  };

  // What one signal of one group, or of one tree, was measured to get with no cut.
  struct Signal {
    NodeId source{};
    NodeId destination{};
    bool is_in_tree = false;
    int group = 0;  // Among its destination's, or among the trees.
    int signal = 0;
    double offset_ms = 0;  // It sends each frame number this long after the group's farthest source does.
    double delay_ms = 0;   // From sending to delivery.
  };

  Tally intact;             // Every group, with no cut.
  std::vector<Tally> cuts;  // The groups that use the spans.
  // Where it tries pairs by default, this sums the trials that did no harm. The others come last in `cuts`.
  // Of spans that carry the same streams of a group, one stands for all.
  Tally pairs;
  std::vector<Signal> signals;
};

// Sends random payloads through one copy of each group, in time, with sequence offsets and the least
// buffers that they need, and cuts spans while frames are on them. The groups must be well formed, but need
// not survive. Not for p-cycles or sbpp.
[[nodiscard]] HITLESS_API Simulation simulate(const Plan& plan, const SimulationOptions& options = {});

}  // namespace hitless
