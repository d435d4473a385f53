#include "io/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>

namespace hitless::io {
namespace {

namespace fs = std::filesystem;

struct Closer {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Closer>;

[[noreturn]] void cannot_read() {
  throw InputError("cannot read: " + std::generic_category().message(errno));
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) cannot_read();
  const auto check_size = [&](std::uintmax_t size) {
    if (size > max_bytes) throw InputError(fmt::format("larger than the limit of {} MiB", max_bytes >> 20));
  };
  std::error_code unknown;
  std::string content;
  if (const std::uintmax_t size = fs::file_size(path, unknown); !unknown) {
    check_size(size);
    content.reserve(size);
  }
  std::array<char, 1 << 16> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    check_size(content.size() + count);
    content.append(buffer.data(), count);
  }
  if (std::ferror(file.get()) != 0) cannot_read();
  return content;
}

}  // namespace hitless::io
