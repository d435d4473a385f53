#include "cli/interrupt.h"

#include <atomic>
#include <chrono>
#include <csignal>

#include "hitless/options.h"

namespace hitless::cli {
namespace {

// A signal handler can reach nothing but globals. No stop callbacks are registered, so it only sets atomics.
std::stop_source user_stop;
std::atomic<Clock::time_point> first_signal{Clock::time_point::max()};

// Tools such as timeout(1) send their signal twice in a row, which must count as once.
constexpr std::chrono::seconds kSameSignal{1};

extern "C" void on_signal(int number) {
  const Clock::time_point now = Clock::now();
  if (user_stop.request_stop()) {
    first_signal = now;
  } else if (now - kSameSignal > first_signal.load()) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

std::stop_token catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM}) {
    // A shell starts a background job with SIGINT ignored, so that Ctrl-C is for the foreground alone.
    struct sigaction inherited {};
    if (sigaction(number, nullptr, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
      sigaction(number, &action, nullptr);
  }
  return user_stop.get_token();
}

}  // namespace hitless::cli
