// Reading and writing whole files. These throw InputError with the cause; in_file() adds the file's name.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "hitless/errors.h"

namespace hitless::io {

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;
// A plan is many times the size of its network.
inline constexpr std::size_t kMaxPlanBytes = 16 * kMaxFileBytes;

[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t max_bytes = kMaxFileBytes);

// Replaces the file whole, or leaves it as it was. It follows symbolic links, keeps the owner and the mode,
// and returns once the content is on disk. A device, a pipe or /dev/stdout is simply written to.
void write_file(const std::filesystem::path& path, std::string_view content);

// Fails now where write_file() would later, so that no work is lost.
void check_writable(const std::filesystem::path& path);

// Runs `action`, and names the file in any InputError from it.
template <class Action>
auto in_file(const std::filesystem::path& path, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (path.empty()) throw;
    throw InputError(path.string() + ": " + error.what());
  }
}

}  // namespace hitless::io
