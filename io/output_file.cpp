// Writing a file so that a failure loses nothing: the new content goes to disk beside the old, and takes its
// name only when it is whole.
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/files.h"

namespace hitless::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(int cause = errno) {
  throw InputError("cannot write: " + std::generic_category().message(cause));
}

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(-1); }

  void reset(int number) {
    if (number_ >= 0) ::close(number_);
    number_ = number;
  }
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

void write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) cannot_write();
    if (written > 0) content.remove_prefix(written);
  }
}

// Some file systems cannot sync, which is no reason to refuse them.
void sync_to_disk(int descriptor) {
  if (::fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP) cannot_write();
}

// Where a write lands, once symbolic links are followed, even to a file that does not exist yet.
struct Target {
  fs::path path;
  // A name such as /dev/stdout stands for a stream that is already open, with its own position and mode.
  std::optional<int> descriptor;
  std::optional<struct stat> status;  // If it exists.

  [[nodiscard]] bool is_stream() const { return descriptor || (status && !S_ISREG(status->st_mode)); }
};

Target find_target(const fs::path& given) {
  constexpr int kMaxLinks = 40;  // As in Linux.
  if (!given.has_filename()) cannot_write(EISDIR);
  std::error_code error;
  const fs::path own_descriptors = fs::canonical("/dev/fd", error);
  Target target{fs::absolute(given, error)};
  for (int links = 0;; ++links) {
    const fs::path folder = fs::canonical(target.path.parent_path(), error);
    if (error) cannot_write(error.value());
    target.path = folder / target.path.filename();
    if (!fs::is_symlink(target.path, error)) break;
    if (folder == own_descriptors) return {target.path, std::stoi(target.path.filename().string())};
    if (links == kMaxLinks) cannot_write(ELOOP);
    target.path = folder / fs::read_symlink(target.path, error);
    if (error) cannot_write(error.value());
  }
  if (struct stat status{}; ::stat(given.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) cannot_write(EISDIR);
    target.status = status;
    if (target.is_stream()) target.path = given;  // Another process's pipe has no name but its link.
  }
  return target;
}

void check_access(const Target& target) {
  if (target.descriptor) {
    if ((::fcntl(*target.descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) cannot_write(EBADF);
  } else if (target.status) {
    if (::access(target.path.c_str(), W_OK) != 0) cannot_write();
  } else if (::access((target.path.parent_path() / "").c_str(), W_OK | X_OK) != 0) {
    cannot_write();
  }
}

// The new content, in the target's folder. Where the system allows, it has no name until it is whole, so
// that not even a crash leaves it behind.
class Replacement {
 public:
  explicit Replacement(const Target& target) : target_(target) {
    const mode_t mode = target.status ? S_IRUSR | S_IWUSR : DEFFILEMODE;
#ifdef O_TMPFILE
    if (::access("/proc/self/fd", X_OK) == 0)
      file_.reset(::open(target.path.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
#endif
    if (file_.get() >= 0) return;
    take_name([&](const char* name) {
      file_.reset(::open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
      return file_.get() >= 0;
    });
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (!name_.empty()) ::unlink(name_.c_str());
  }

  // Before any content is written. False if this user may not give a file that owner.
  bool take_owner_and_mode(const struct stat& old) {
    return ::fchown(file_.get(), old.st_uid, old.st_gid) == 0 &&
           ::fchmod(file_.get(), old.st_mode & ALLPERMS) == 0;
  }

  void commit(std::string_view content) {
    write_all(file_.get(), content);
    sync_to_disk(file_.get());
    if (name_.empty()) {
      const std::string open_file = fmt::format("/proc/self/fd/{}", file_.get());
      take_name([&](const char* name) {
        return ::linkat(AT_FDCWD, open_file.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      });
    }
    if (::rename(name_.c_str(), target_.path.c_str()) != 0) cannot_write();
    name_.clear();
    const Descriptor folder(::open(target_.path.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (folder.get() >= 0) sync_to_disk(folder.get());
  }

 private:
  template <class Create>
  void take_name(const Create& create) {
    for (int attempt = 0; name_.empty(); ++attempt) {
      fs::path name = target_.path.parent_path() / fmt::format(".hitless-{}-{}", ::getpid(), attempt);
      if (create(name.c_str())) {
        name_ = std::move(name);
      } else if (errno != EEXIST) {
        cannot_write();
      }
    }
  }

  const Target& target_;
  Descriptor file_;
  fs::path name_;
};

// The space is reserved first, so that a full disk leaves the old content as it was.
void overwrite(const Target& target, off_t old_size, std::string_view content) {
  const Descriptor file(::open(target.path.c_str(), O_WRONLY | O_CLOEXEC));
  if (file.get() < 0) cannot_write();
  const auto size = static_cast<off_t>(content.size());
  if (const int cause = size > old_size ? ::posix_fallocate(file.get(), old_size, size - old_size) : 0) {
    if (::ftruncate(file.get(), old_size) != 0) cannot_write();
    cannot_write(cause);
  }
  write_all(file.get(), content);
  if (::ftruncate(file.get(), size) != 0) cannot_write();
  sync_to_disk(file.get());
}

}  // namespace

void check_writable(const fs::path& path) { check_access(find_target(path)); }

void write_file(const fs::path& path, std::string_view content) {
  const Target target = find_target(path);
  check_access(target);
  if (target.descriptor) return write_all(*target.descriptor, content);
  if (target.is_stream()) {
    const Descriptor stream(::open(target.path.c_str(), O_WRONLY | O_CLOEXEC));
    if (stream.get() < 0) cannot_write();
    return write_all(stream.get(), content);
  }
  if (!target.status) return Replacement(target).commit(content);
  // A new file would lose the old one's other names, and needs a folder that this user may write to.
  if (target.status->st_nlink == 1 && ::access(target.path.parent_path().c_str(), W_OK | X_OK) == 0) {
    Replacement replacement(target);
    if (replacement.take_owner_and_mode(*target.status)) return replacement.commit(content);
  }
  overwrite(target, target.status->st_size, content);
}

}  // namespace hitless::io
