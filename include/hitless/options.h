#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

using Clock = std::chrono::steady_clock;

// That long from now, or as far as the clock can count.
[[nodiscard]] HITLESS_API Clock::time_point after(double seconds);

// All but the seconds are 0 until the 1+1 plan exists.
struct Progress {
  double seconds = 0;
  int destinations = 0;
  int finished = 0;
  int proved = 0;  // Destinations whose LP is.
  double cost = 0;
  double lower_bound = 0;
};

// Called a few times a second, on the calling thread. If it throws, the call stops and throws that.
using ProgressCallback = std::function<void(const Progress&)>;

enum class Approach : std::uint8_t {
  kColumnGeneration,
  kTwoStep,     // List the best group for every multiset of sources, and then place them.
  kSingleBlock  // One MIP that assigns every unit to a group, and routes them all.
};

// The exact method to prefer.
enum class PricingMethod : std::uint8_t { kAuto, kSearch, kDiagram };

// Processes that share out the destinations. Each makes the same calls with the same arguments, and each gets
// the result that one alone would.
class HITLESS_API Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  // The next number from 0 that no member has had since the last share(). Any thread may call it.
  virtual std::size_t claim() = 0;
  // Waits until every member has called it, and returns what they all gave.
  virtual std::vector<std::string> share(std::string bytes) = 0;
};

struct HITLESS_API Options {
  Scheme scheme = Scheme::kSdc;
  Approach approach = Approach::kColumnGeneration;
  std::optional<int> max_group;  // Caps the signals in a group, for bounds and proofs too.
  double gap = 1e-4;             // The integer step stops this close to a destination's bound.
  bool strict = false;           // Refuse traffic that a bridge, or a protected failure, cuts off.

  // With neither of these, the search stops at a counted amount of work.
  bool exact = false;
  std::optional<double> time_limit;  // Seconds.

  std::size_t memory_limit = std::size_t{2} << 30;  // Bytes.
  int threads = 0;                                  // 0 for every core. No more are used than TBB allows.
  PricingMethod pricing = PricingMethod::kAuto;
  bool keep_stages = false;  // Also give a plan for 1+1 and for each code on the way.

  // These two only ever end a run early, with the best plan so far.
  std::optional<Clock::time_point> deadline;
  std::stop_token stop;
  ProgressCallback progress;
  Team* team = nullptr;  // Not owned.

  Protection protect;
  std::vector<Scheme> schemes;  // Those that a comparison sets beside 1+1. With none, all that apply.
  Limits limits;
  bool prices = false;  // A unit on a span costs its price, and the length only gives the delay.

  // Throws InputError.
  void validate() const;
};

}  // namespace hitless
