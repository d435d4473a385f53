// What may stop a long loop: counted work, the clock, or the user. Only work repeats exactly from run to run.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>
#include <stop_token>
#include <utility>

#include "hitless/options.h"

namespace hitless {

// Counted in steps of about a nanosecond on one core.
using Work = std::int64_t;
inline constexpr Work kMicrosecond = 1'000;
inline constexpr Work kMillisecond = 1'000'000;
inline constexpr Work kSecond = 1'000'000'000;
inline constexpr Work kUnlimited = std::numeric_limits<Work>::max() / 4;  // Leaves room to add and double.

// The clock and the user. Any thread may ask.
struct Interruption {
  std::optional<Clock::time_point> deadline;
  std::stop_token token;
  const std::atomic<bool>* abandoned = nullptr;
  std::atomic<bool>* was_hurried =
      nullptr;  // Set once any deadline, even of a share, has cut something short.

  [[nodiscard]] bool happened() const {
    if (token.stop_requested() || (abandoned != nullptr && *abandoned)) return true;
    if (!deadline || Clock::now() < *deadline) return false;
    if (was_hurried != nullptr) *was_hurried = true;
    return true;
  }
  // The same, but with only this share of the time that is left.
  [[nodiscard]] Interruption with_share(double share) const {
    Interruption sooner = *this;
    if (const Clock::time_point now = Clock::now(); deadline && *deadline > now && share < 1)
      sooner.deadline = now + std::chrono::duration_cast<Clock::duration>(share * (*deadline - now));
    return sooner;
  }
};

// Belongs to one thread. Parallel tasks each take a part(), and their spending is added afterwards.
class Budget {
 public:
  explicit Budget(Work allowance = kUnlimited, Interruption interruption = {})
      : allowance_(allowance), interruption_(std::move(interruption)) {}

  void spend(Work work) { spent_ += work; }
  [[nodiscard]] Work spent() const { return spent_; }
  [[nodiscard]] Work left() const { return allowance_ - spent_; }
  [[nodiscard]] const Interruption& interruption() const { return interruption_; }
  [[nodiscard]] Budget part(Work most) const { return Budget(most < left() ? most : left(), interruption_); }

  // Cheap enough for an inner loop: it reads the clock only after some work has been spent.
  [[nodiscard]] bool exhausted() {
    if (spent_ >= next_poll_ && !interrupted_) {
      interrupted_ = interruption_.happened();
      next_poll_ = spent_ + 20 * kMicrosecond;
    }
    return interrupted_ || spent_ >= allowance_;
  }

 private:
  Work allowance_;
  Work spent_ = 0;
  Work next_poll_ = 0;
  bool interrupted_ = false;
  Interruption interruption_;
};

}  // namespace hitless
