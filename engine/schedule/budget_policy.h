// How much work and memory each destination gets, and when. All of it follows from the problem and the
// options, and none from the clock or the threads, so a run that is not interrupted repeats exactly.
//
// Work goes in sweeps. Sweep 0 gives the hard destinations a quick solve, so that an early stop finds all of
// them improved. Sweep 1 takes each through its stages, from the systematic scheme to the one asked for, and
// by default is the last. To be exact, work is unlimited, and a further sweep only doubles the memory. To be
// exact within a time limit, work starts small, and each further sweep gives the unfinished last stages four
// times as much.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/schemes/scheme_solver.h"
#include "hitless/options.h"

namespace hitless::engine {

// For one scheme.
class BudgetPolicy {
 public:
  static constexpr Work kLpPerInteger =
      3;  // Where the LP gets little, the integer step gets a third as much.

  // `is_last` if no destination goes on to a richer one. `max_work` caps the default work.
  BudgetPolicy(const Options& options, bool is_last, const std::vector<Forecast>& forecasts,
               Work max_work = kUnlimited);

  [[nodiscard]] int first_sweep(const Forecast& forecast) const;
  // Empty if there is no such sweep, or its work would gain nothing.
  [[nodiscard]] std::optional<SolveLimits> limits(const Forecast& forecast, int sweep,
                                                  bool is_last_stage) const;

  // For all solves at once, or for one that runs alone.
  // The rest is for the network, the plan and the solutions.
  [[nodiscard]] static std::size_t max_memory(const Options& options) {
    return options.memory_limit / 10 * 8;
  }

 private:
  [[nodiscard]] double weight(const Forecast& forecast) const;
  [[nodiscard]] std::size_t memory(const Forecast& forecast, int sweep) const;

  const Options& options_;
  double mean_gain_ = 0;
  double default_share_ = 0;  // For a destination of weight 1.
  bool keeps_greedy_groups_ = false;
};

}  // namespace hitless::engine
