// Zip archives in memory, as a workbook needs them. All throw InputError.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct zip;

namespace hitless::io {

inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{256} << 20;

class ZipReader {
 public:
  // The bytes must outlive it. The limit is on all that is read, whatever sizes the archive claims.
  explicit ZipReader(std::string_view bytes, std::size_t limit = kMaxUnpackedBytes);

  // Empty if there is no such entry.
  [[nodiscard]] std::optional<std::string> read(const std::string& name);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t limit_;
  std::size_t unpacked_ = 0;
};

// Each entry is a name and its content. The same entries give the same bytes.
using ZipEntries = std::vector<std::pair<std::string, std::string>>;
[[nodiscard]] std::string write_zip(const ZipEntries& entries);

}  // namespace hitless::io
