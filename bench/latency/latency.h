// The long-lived planner, measured through the public interface alone.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <hitless/hitless.h>

namespace hitless::bench {

using Figures = std::vector<std::pair<std::string, double>>;

struct Trial {
  Network network;
  Options options;
  int calls = 0;  // Of admit and release. The other counts are in proportion.
  std::mt19937_64 random;

  [[nodiscard]] Units below(Units limit) {
    return static_cast<Units>(random() % static_cast<std::uint64_t>(limit));
  }
};

void measure_mixed_calls(Trial& trial, Figures& figures);
void measure_drift(Trial& trial, Figures& figures);
void measure_replans(Trial& trial, Figures& figures);
void measure_deadlines(Trial& trial, Figures& figures);

// How far the planner, and 1+1, are above a fresh plan of the same traffic.
void add_drift(const std::string& name, const Planner& planner, const Trial& trial, Figures& figures);

// Throws InternalError.
inline void require_valid(const Plan& plan) {
  if (const std::vector<std::string> faults = verify(plan); !faults.empty())
    throw InternalError(faults.front());
}

template <class Action>
double seconds_for(const Action& action) {
  const Clock::time_point start = Clock::now();
  action();
  return std::chrono::duration<double>(Clock::now() - start).count();
}

inline double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(std::lround(share * static_cast<double>(values.size() - 1)));
}

inline double percent_above(double cost, double base) { return base > 0 ? 100 * (cost / base - 1) : 0; }

}  // namespace hitless::bench
