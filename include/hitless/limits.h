// What operators pay for and promise: duplex capacity, modules, the capacity of spans, and delay.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hitless/errors.h"
#include "hitless/network.h"

namespace hitless {

// None applies unless it is set.
struct HITLESS_API Limits {
  bool capacity = false;  // No link carries more than its span's capacity, where it has one.
  bool duplex = false;    // Each span is paid for in both directions, at the larger of its two loads.
  Units module = 1;       // Capacity is paid for in whole multiples of this.
  std::optional<double> max_delay_ms;  // On the slowest route of every signal.
  bool demand_delays = false;          // Each of Network::delay_limits holds too.
  double us_per_km = 5;

  // Whether what one destination uses matters to the others.
  [[nodiscard]] bool couples() const { return capacity || duplex || module > 1; }
  [[nodiscard]] bool has_delays() const { return max_delay_ms || demand_delays; }
  [[nodiscard]] bool any() const { return couples() || has_delays(); }
  // Throws InputError.
  void validate() const;
  bool operator==(const Limits&) const = default;
};

// The traffic does not fit the capacities.
struct Shortfall {
  struct Addition {
    SpanId span{};
    Units units = 0;  // Each way.
    bool operator==(const Addition&) const = default;
  };

  bool is_proved = false;           // That no plan of the scheme fits. If not, none was found.
  std::vector<SpanId> bottlenecks;  // The spans that the proof rests on, or else those that overflow.
  std::vector<Addition> additions;  // The least that were found with which there is a plan.
  Units least_units = 0;            // Proved: any additions that suffice sum to at least this.
};

// A demand that cannot meet its delay limit.
struct LateDemand {
  NodeId source{};
  NodeId destination{};
  double limit_ms = 0;
  double best_ms = 0;     // The least that was found, for the slower of its routes.
  bool is_proved = true;  // That nothing meets the limit.
};

// No plan was found within the limits. A catch of UnprotectableError catches these too.
class HITLESS_API CapacityError : public UnprotectableError {
 public:
  CapacityError(const std::string& message, Shortfall found)
      : UnprotectableError(message), shortfall(std::move(found)) {}

  Shortfall shortfall;
};

class HITLESS_API DelayError : public UnprotectableError {
 public:
  DelayError(const std::string& message, std::vector<LateDemand> late)
      : UnprotectableError(message), demands(std::move(late)) {}

  std::vector<LateDemand> demands;  // The furthest over first.
};

}  // namespace hitless
