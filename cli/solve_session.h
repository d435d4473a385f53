// What a command needs around a solve: worker threads, a clock, Ctrl-C handling and the progress line.
#pragma once

#include <optional>

#include "cli/threads.h"
#include "hitless/options.h"

namespace hitless::cli {

class SolveSession {
 public:
  // Throws InputError. The time limit counts from now.
  explicit SolveSession(const Options& options);
  SolveSession(const SolveSession&) = delete;
  SolveSession& operator=(const SolveSession&) = delete;
  ~SolveSession() { erase_progress(); }

  // Returns the options to solve with, whose time limit is what remains. From now on Ctrl-C asks for a stop.
  [[nodiscard]] Options begin(bool show_progress);
  // Erases the progress line, and returns the seconds since the session was made.
  double end();
  // For the end of a command: warns if it has taken clearly longer than its time limit.
  void warn_if_late() const;

 private:
  [[nodiscard]] double seconds() const;
  void erase_progress();

  const Options& options_;
  Clock::time_point start_ = Clock::now();
  std::optional<Threads> threads_;
  bool shown_ = false;
};

}  // namespace hitless::cli
