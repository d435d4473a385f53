#include <algorithm>
#include <chrono>
#include <cstdio>
#include <set>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/summary.h"
#include "cli/threads.h"
#include "engine/single_block.h"
#include "io/files.h"
#include "io/mps.h"
#include "io/plan_json.h"
#include "io/text.h"

namespace hitless::cli {
namespace {

// One line that rewrites itself, and is gone at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (shown_) std::fputs(kErase, stderr);
  }

  void show(const engine::Progress& progress) {
    std::fputs((kErase + progress_line(progress)).c_str(), stderr);
    shown_ = true;
  }

 private:
  static constexpr const char* kErase = "\r\x1B[K";
  bool shown_ = false;
};

engine::Result plan_with_progress(Network network, engine::Options options) {
  ProgressLine line;
  if (::isatty(STDERR_FILENO) != 0)
    options.progress = [&](const engine::Progress& progress) { line.show(progress); };
  options.stop = catch_interrupts();
  return engine::plan_network(std::move(network), options);
}

}  // namespace

void warn_of_no_traffic(const Network& network) {
  if (network.total_units() == 0)
    tell("warning", "there is no traffic to plan; --demands or --gravity supplies some");
}

void warn_of_bridges(const Network& network, const std::vector<BridgeLoad>& loads) {
  if (loads.empty()) return;
  std::set<SpanId> spans;
  for (const BridgeLoad& load : loads) spans.insert(load.span);
  const Span& first = network.spans[*spans.begin()];
  tell("warning",
       fmt::format("traffic crosses {} unprotected, the first from {} to {}; --strict refuses this",
                   counted(std::ssize(spans), "bridge"), io::quote(network.name_of(first.a)),
                   io::quote(network.name_of(first.b))));
}

ExitCode run_plan(const Arguments& arguments) {
  const Clock::time_point start = Clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  engine::Options options = arguments.planning;
  options.validate();
  if (arguments.export_mps && options.approach != engine::Approach::kSingleBlock)
    throw InputError("--export-mps needs --method single-block");
  const Threads threads(options.threads);
  Network network = load_input(arguments);
  warn_of_no_traffic(network);
  if (arguments.export_mps) {
    const lp::Problem model =
        io::in_file(arguments.input, [&] { return engine::single_block_model(network, options.max_group); });
    io::in_file(*arguments.export_mps, [&] { io::write_file(*arguments.export_mps, io::write_mps(model)); });
  }
  if (options.time_limit) options.time_limit = std::max(0.0, *options.time_limit - seconds());

  const engine::Result result =
      io::in_file(arguments.input, [&] { return plan_with_progress(std::move(network), options); });
  const double taken = seconds();
  warn_of_bridges(result.plan.network, result.plan.bridges);
  if (arguments.output)
    io::in_file(*arguments.output,
                [&] { io::write_file(*arguments.output, io::write_plan_json(result.plan)); });
  fmt::print("{}", arguments.json ? summary_json(result, taken) : summary_text(result, taken));
  if (arguments.output && !arguments.json)
    fmt::print("Wrote {}\n", io::printable(arguments.output->string()));
  return kDone;
}

}  // namespace hitless::cli
