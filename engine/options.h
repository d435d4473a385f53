#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>

#include "model/plan.h"
#include "pricing/method.h"

namespace hitless::engine {

struct Progress {
  double seconds = 0;
  int destinations = 0;
  int finished = 0;
  int proved = 0;  // Destinations whose LP is.
  double cost = 0;
  double lower_bound = 0;
};

enum class Approach : std::uint8_t {
  kColumnGeneration,
  kTwoStep,     // List the best group for every multiset of sources, and then place them.
  kSingleBlock  // See single_block.h.
};

struct Options {
  Scheme scheme = Scheme::kSdc;
  Approach approach = Approach::kColumnGeneration;
  std::optional<int> max_group;  // Caps the signals in a group, for bounds and proofs too.
  double gap = 1e-4;             // The integer step stops this close to a destination's bound.
  bool strict = false;           // Refuse traffic that crosses a bridge.

  // With neither of these, the search stops at a counted amount of work.
  bool exact = false;
  std::optional<double> time_limit;  // Seconds.

  std::size_t memory_limit = std::size_t{2} << 30;  // Bytes.
  int threads = 0;                                  // 0 for every core.
  pricing::Method pricing = pricing::Method::kAuto;
  bool keep_stages = false;  // Also give a plan for 1+1 and for each code on the way.

  std::stop_token stop;                           // Ends the run early, with the best plan so far.
  std::function<void(const Progress&)> progress;  // Called a few times a second, on the calling thread.

  // Throws InputError.
  void validate() const;
  // With the time limit counted from now.
  [[nodiscard]] Interruption interruption() const;
};

}  // namespace hitless::engine
