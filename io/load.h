// A network from a file, shaped by the options that every command shares.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "io/assemble.h"
#include "io/read_options.h"
#include "model/plan.h"

namespace hitless::io {

// The traffic options apply in this order.
struct LoadOptions {
  ReadOptions reading;
  SpanOptions spans;
  std::string demands_format = "auto";
  std::optional<std::filesystem::path> demands;  // Replaces the file's demands,
  std::optional<Units> gravity;                  // and so does this.
  std::uint64_t seed = 1;
  std::optional<double> unit;
  bool bidirectional = false;
  std::optional<std::string> destinations;  // Names, with commas between.
};

// Both throw InputError, naming the file, the place and the cause.
[[nodiscard]] Network load_network(const std::filesystem::path& path, const LoadOptions& options,
                                   Notes& notes);
[[nodiscard]] Plan load_plan(const std::filesystem::path& path);

}  // namespace hitless::io
