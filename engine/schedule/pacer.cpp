#include "engine/schedule/pacer.h"

#include <algorithm>

namespace hitless::engine {
namespace {

// Shares of the time that is left.
constexpr double kBeforeRateIsTrusted = 0.05;
constexpr double kMostToFinishOneSolve = 0.25;
constexpr double kMostForOneSolve = 0.7;  // Rounding comes on top.

double in_seconds(Work work) { return static_cast<double>(work) / kSecond; }

}  // namespace

void Pacer::expect(Work work) {
  const std::lock_guard lock(mutex_);
  expected_ += in_seconds(work);
}

// The solves that are running are taken to be half done.
Work Pacer::grant(Work work, bool needs_all, double seconds_left, int threads) {
  const std::lock_guard lock(mutex_);
  const double asked = in_seconds(work);
  double part = 0;
  if (seconds_left > 0 && asked > 0) {
    const double prior = kBeforeRateIsTrusted * seconds_left;
    const double left = seconds_left * (done_ + prior) / (seconds_ + prior);
    part = std::min((left * threads - running_ / 2) / std::max(expected_, asked),
                    kMostForOneSolve * left / asked);
    if (needs_all && asked <= kMostToFinishOneSolve * left) part = 1;
  }
  const Work granted = part >= 1 ? work : static_cast<Work>(std::max(0.0, part) * static_cast<double>(work));
  expected_ -= asked;
  running_ += in_seconds(granted);
  return granted;
}

void Pacer::record(Work granted, double seconds) {
  const std::lock_guard lock(mutex_);
  running_ -= in_seconds(granted);
  done_ += in_seconds(granted);
  seconds_ += seconds;
}

}  // namespace hitless::engine
