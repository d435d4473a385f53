// How much effort each destination gets, and when. All of it follows from the problem and the options, and
// none from the clock or the threads, so a run that is not interrupted repeats exactly.
//
// Work goes in sweeps. Sweep 0 sketches the hard destinations, so that an early stop finds all of them
// improved. By default sweep 1 is the last. With a time limit, or to be exact, each further sweep gives the
// unfinished ones four times as much.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/attempt.h"
#include "engine/options.h"

namespace hitless::engine {

// What proving one destination's LP is expected to take.
struct Forecast {
  Work work = 0;
  std::size_t memory = 0;
};

class Schedule {
 public:
  Schedule(const Options& options, const std::vector<Forecast>& forecasts);

  [[nodiscard]] static int first_sweep(const Forecast& forecast);
  // Empty if there is no such sweep.
  [[nodiscard]] std::optional<Effort> effort(const Forecast& forecast, int sweep) const;

  // For all attempts at once, and for any one. The rest is for the network, the plan and the standings.
  [[nodiscard]] static std::size_t shared_memory(const Options& options) {
    return options.memory_limit / 10 * 8;
  }
  [[nodiscard]] static std::size_t most_memory(const Options& options) { return shared_memory(options) / 2; }

 private:
  [[nodiscard]] std::size_t memory(const Forecast& forecast, int sweep) const;

  const Options& options_;
  Work default_share_ = 0;
};

}  // namespace hitless::engine
