// The commands, apart from how their arguments are parsed. Each returns an exit code, or throws.
#pragma once

#include <filesystem>
#include <optional>

#include "cli/console.h"
#include "engine/compare.h"
#include "io/load.h"

namespace hitless::cli {

struct Arguments {
  std::filesystem::path input;
  std::optional<std::filesystem::path> output;
  std::optional<std::filesystem::path> export_mps;
  bool json = false;
  bool csv = false;
  engine::Breakdown breakdown = engine::Breakdown::kNone;
  std::optional<int> max_cut;
  io::LoadOptions load;
  engine::Options planning;
};

ExitCode run_plan(const Arguments& arguments);
ExitCode run_verify(const Arguments& arguments);
ExitCode run_bound(const Arguments& arguments);
ExitCode run_compare(const Arguments& arguments);
ExitCode run_convert(const Arguments& arguments);
ExitCode run_lp(const Arguments& arguments);

// Checks that the output can be written and is no input, reads the network, and tells how it was understood.
[[nodiscard]] Network load_input(const Arguments& arguments);
void warn_of_bridges(const Network& network, const std::vector<BridgeLoad>& loads);
void warn_of_no_traffic(const Network& network);

}  // namespace hitless::cli
