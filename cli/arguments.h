// The command line, and what it asks for.
#pragma once

#include <filesystem>
#include <optional>

#include "cli/console.h"
#include "cli/crew.h"
#include "hitless/hitless.h"

namespace hitless::cli {

struct Arguments {
  // Returns an exit code, or throws.
  ExitCode (*command)(const Arguments&, Crew&) = nullptr;
  // The command's call into the library, for the other ranks.
  void (*help)(const Arguments&, const Network&, const Options&) = nullptr;
  ExitCode code = kDone;  // If there is no command.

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
};

// It prints the help or the version itself. Throws InputError.
[[nodiscard]] Arguments parse_arguments(int count, char** words);

}  // namespace hitless::cli
