#include "io/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

namespace hitless::io {
namespace {

namespace fs = std::filesystem;

struct Closer {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Closer>;

[[noreturn]] void fail(std::string_view action, int cause = errno) {
  throw InputError(fmt::format("cannot {}: {}", action, std::generic_category().message(cause)));
}

void put(std::FILE* file, std::string_view content) {
  if (std::fwrite(content.data(), 1, content.size(), file) != content.size() || std::fflush(file) != 0)
    fail("write");
}

// A device or a pipe, which cannot be replaced and is simply written to.
bool is_special(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

// The file that a write lands in: a symbolic link is followed, not replaced.
fs::path target_of(const fs::path& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) fail("write", error.value());
  return target;
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t largest) {
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) fail("read");
  const auto check_size = [&](std::uintmax_t size) {
    if (size > largest) throw InputError(fmt::format("larger than the limit of {} MiB", largest >> 20));
  };
  std::error_code unknown;
  if (const std::uintmax_t size = fs::file_size(path, unknown); !unknown) check_size(size);
  std::string content;
  std::array<char, 1 << 16> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    check_size(content.size() + count);
    content.append(buffer.data(), count);
  }
  if (std::ferror(file.get()) != 0) fail("read");
  return content;
}

void check_writable(const fs::path& path) {
  if (is_special(path)) return;
  const fs::path target = target_of(path);
  std::error_code ignored;
  if (!path.has_filename() || fs::is_directory(target, ignored)) fail("write", EISDIR);
  if (fs::exists(target, ignored) && ::access(target.c_str(), W_OK) != 0) fail("write");
  if (::access((target.parent_path() / "").c_str(), W_OK | X_OK) != 0) fail("write");
}

void write_file(const fs::path& path, std::string_view content) {
  if (is_special(path)) {
    const File file(std::fopen(path.c_str(), "wb"));
    if (!file) fail("write");
    return put(file.get(), content);
  }
  check_writable(path);
  const fs::path target = target_of(path);
  fs::path temporary;
  File file;
  for (int attempt = 0; !file; ++attempt) {
    temporary = target.parent_path() / fmt::format(".hitless-{}-{}", ::getpid(), attempt);
    file.reset(std::fopen(temporary.c_str(), "wbx"));
    if (!file && errno != EEXIST) fail("write");
  }
  try {
    put(file.get(), content);
    // A file that is being replaced passes on its mode, and must not go before the new one is on disk.
    if (struct stat old{}; ::stat(target.c_str(), &old) == 0) {
      ::fchmod(::fileno(file.get()), old.st_mode);
      if (::fsync(::fileno(file.get())) != 0 && errno != EINVAL) fail("write");
    }
    if (std::fclose(file.release()) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0)
      fail("write");
  } catch (const InputError&) {
    std::remove(temporary.c_str());
    throw;
  }
}

}  // namespace hitless::io
