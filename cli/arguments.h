// The command line, and what it asks for.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/mpi_session.h"
#include "hitless/hitless.h"

namespace hitless::cli {

enum class Detail : std::uint8_t { kNone, kDemand, kNode, kBridge, kFailure, kExposed, kRisk };
enum class Export : std::uint8_t { kLinks, kRoutes, kNodes, kDemands, kRisks, kMap, kAll };

struct Arguments {
  // Returns an exit code, or throws.
  ExitCode (*command)(const Arguments&, MpiSession&) = nullptr;
  // What a helper rank runs under MPI: the same call into the library as `command` makes.
  void (*helper_command)(const Arguments&, const Network&, const Options&) = nullptr;
  ExitCode code = kDone;  // The exit code if there is no command to run.

  std::filesystem::path input;
  std::optional<std::filesystem::path> output;
  std::optional<std::filesystem::path> export_mps;
  std::optional<std::filesystem::path> changes;
  bool json = false;
  bool csv = false;
  bool keep = false;
  Breakdown breakdown = Breakdown::kNone;
  std::optional<int> max_cut;
  LoadOptions load;
  Options planning;

  std::vector<std::filesystem::path> plans;
  std::vector<std::string> failures;
  bool explain = false;
  Detail detail = Detail::kNone;
  Export what = Export::kAll;
  Assumptions assumptions;
  SimulationOptions simulation;
};

// It prints the help or the version itself. Throws InputError.
[[nodiscard]] Arguments parse_arguments(int count, char** words);

}  // namespace hitless::cli
