// What every command that searches sets up: its threads, the clock, Ctrl-C and the line of progress.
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

  // With the time that is left. From now on Ctrl-C asks for a stop.
  [[nodiscard]] Options begin(bool show_progress);
  // Returns the seconds since it was made.
  double end();

 private:
  [[nodiscard]] double seconds() const;
  void erase_progress();

  const Options& options_;
  Clock::time_point start_ = Clock::now();
  std::optional<Threads> threads_;
  bool shown_ = false;
};

}  // namespace hitless::cli
