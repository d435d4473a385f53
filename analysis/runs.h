// What the trials of groups and of trees share. The frames of a run span three times the group's delay, and
// the cut comes half way. So some are delivered before it, some are on the fibre, and some are yet to be
// sent.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <random>

#include "hitless/analysis.h"
#include "hitless/frames.h"

namespace hitless::analysis {

inline constexpr double kNever = -std::numeric_limits<double>::infinity();

// The time between frames.
[[nodiscard]] inline double interval_for(double delay_ms, int frames) {
  constexpr double kDelaysInRun = 3;
  constexpr double kShortestRun = 1e-3;  // In ms, for a group with no length.
  return std::max(kShortestRun, kDelaysInRun * delay_ms) / frames;
}

// The frames that a buffer holds. A wait of exactly so many intervals may meet the next arrival by rounding,
// hence the margin.
[[nodiscard]] inline std::size_t slots_for(double wait, double interval) {
  constexpr double kMargin = 1e-6;
  return static_cast<std::size_t>(wait / interval + kMargin) + 1;
}

inline void fill_randomly(Bytes bytes, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(std::uint64_t)) {
    const std::uint64_t word = random();
    std::memcpy(&bytes[at], &word, std::min(sizeof word, bytes.size() - at));
  }
}

// Of one signal.
struct Outcome {
  int missing = 0;
  int wrong = 0;
  double delay_ms = 0;
  bool is_back = true;  // Its latest frame was recovered.

  void record(bool is_recovered, ConstBytes decoded, ConstBytes sent, double took_ms) {
    is_back = is_recovered;
    if (is_recovered) delay_ms = std::max(delay_ms, took_ms);
    if (!is_recovered) {
      ++missing;
    } else if (std::memcmp(decoded.data(), sent.data(), sent.size()) != 0) {
      ++wrong;
    }
  }

  void add_to(Simulation::Tally& tally, Units copies, bool is_exposed) const {
    const int lost = is_exposed ? 0 : missing;
    tally.lost += lost;
    tally.wrong += wrong;
    tally.exposed += missing - lost;
    if (is_back) tally.transient += lost;
    if (is_exposed) tally.units_exposed += static_cast<double>(copies);
    if (lost + wrong > 0) tally.units_lost += static_cast<double>(copies);
  }
};

}  // namespace hitless::analysis
