#include "cli/solve_session.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/summary.h"

namespace hitless::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1B[K";
constexpr double kLateShare = 0.05;
constexpr double kLateSeconds = 0.5;

}  // namespace

SolveSession::SolveSession(const Options& options) : options_(options) {
  options.validate();
  threads_.emplace(options.threads);
}

Options SolveSession::begin(bool show_progress) {
  Options options = options_;
  if (options.time_limit) options.time_limit = std::max(0.0, *options.time_limit - seconds());
  options.stop = catch_interrupts();
  if (!show_progress || ::isatty(STDERR_FILENO) == 0) return options;
  options.progress = [this](const Progress& progress) {
    if (progress.destinations == 0) return;
    std::fputs((kEraseLine + progress_line(progress)).c_str(), stderr);
    shown_ = true;
  };
  return options;
}

double SolveSession::end() {
  erase_progress();
  return seconds();
}

void SolveSession::warn_if_late() const {
  if (!options_.time_limit || seconds() <= *options_.time_limit * (1 + kLateShare) + kLateSeconds) return;
  tell("warning",
       fmt::format("this took {:.1f} s, over the time limit of {:g} s: reading the input, finding a first "
                   "answer, setting up, verifying and writing cannot be cut short",
                   seconds(), *options_.time_limit));
}

double SolveSession::seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

void SolveSession::erase_progress() {
  if (std::exchange(shown_, false)) std::fputs(kEraseLine, stderr);
}

}  // namespace hitless::cli
