// Spreads the time before a deadline over the solves of one sweep. While their work fits, each gets all of
// its own. Otherwise each gets the same part of it, so that the last are not left with nothing.
#pragma once

#include <mutex>

#include "model/budget.h"

namespace hitless::engine {

// Any thread may call it.
class Pacer {
 public:
  // Adds to the work that is still to be asked for.
  void expect(Work work);
  // How much a solve may do of work that was expected, with so many seconds left. One that `needs_all` to
  // gain anything gets it, unless that would take much of the time.
  [[nodiscard]] Work grant(Work work, bool needs_all, double seconds_left, int threads);
  // Tells it how long a grant took, since a forecast can be far out, and a machine slow or busy.
  void record(Work granted, double seconds);

 private:
  std::mutex mutex_;
  double expected_ = 0;  // These three are work, in seconds.
  double running_ = 0;
  double done_ = 0;
  double seconds_ = 0;  // What the work that is done took.
};

}  // namespace hitless::engine
