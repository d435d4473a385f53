#include "cli/search.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <utility>

#include <unistd.h>

#include "cli/interrupt.h"
#include "cli/summary.h"

namespace hitless::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1B[K";

}  // namespace

Search::Search(const Options& options) : options_(options) {
  options.validate();
  threads_.emplace(options.threads);
}

Options Search::begin(bool show_progress) {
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

double Search::end() {
  erase_progress();
  return seconds();
}

double Search::seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

void Search::erase_progress() {
  if (std::exchange(shown_, false)) std::fputs(kEraseLine, stderr);
}

}  // namespace hitless::cli
