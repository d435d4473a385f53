#include "io/workbook/zip.h"

#include <array>
#include <ctime>
#include <new>

#include <fmt/core.h>
#include <zip.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

ZipSource zip_source_of(std::string_view bytes) {
  ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
  if (!source) throw std::bad_alloc();
  return source;
}

// The archive takes a share of the source.
zip_t* open_zip(const ZipSource& source, int flags) {
  zip_t* archive = zip_open_from_source(source.get(), flags, nullptr);
  if (archive == nullptr) throw InputError("the Excel workbook is damaged or cut short");
  zip_source_keep(source.get());
  return archive;
}

// libzip writes the local time, so this gives the same date in any time zone.
std::time_t fixed_zip_time() {
  std::tm date{};
  date.tm_year = 100;
  date.tm_mday = 1;
  date.tm_isdst = -1;
  return std::mktime(&date);
}

}  // namespace

ZipReader::ZipReader(std::string_view bytes, std::size_t limit)
    : archive_(open_zip(zip_source_of(bytes), ZIP_RDONLY), zip_discard), limit_(limit) {}

std::optional<std::string> ZipReader::read(const std::string& name) {
  const zip_int64_t entry = zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE);
  if (entry < 0) return std::nullopt;
  const auto failure = [&](const char* cause) {
    return fmt::format("the workbook's part {} cannot be unpacked: {}", quote(name), cause);
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry, 0),
                                                               zip_fclose);
  if (!file) throw InputError(failure(zip_strerror(archive_.get())));
  std::string content;
  std::array<char, 16384> block{};
  while (const zip_int64_t size = zip_fread(file.get(), block.data(), block.size())) {
    if (size < 0) throw InputError(failure(zip_file_strerror(file.get())));
    unpacked_ += size;
    if (unpacked_ > limit_)
      throw InputError(fmt::format("the workbook unpacks to more than the limit of {} MiB", limit_ >> 20));
    content.append(block.data(), size);
  }
  return content;
}

std::string write_zip(const ZipEntries& entries) {
  const ZipSource packed = zip_source_of({});
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(open_zip(packed, ZIP_TRUNCATE), zip_discard);
  const auto check = [](bool done) {
    if (!done) throw InputError("the workbook could not be packed");
  };
  for (const auto& [name, content] : entries) {
    const ZipSource source = zip_source_of(content);
    const zip_int64_t entry = zip_file_add(archive.get(), name.c_str(), source.get(), 0);
    check(entry >= 0);
    zip_source_keep(source.get());
    check(zip_file_set_mtime(archive.get(), entry, fixed_zip_time(), 0) == 0);
  }
  // Closing frees the archive, unless it fails.
  zip_t* closing = archive.release();
  if (zip_close(closing) != 0) archive.reset(closing);
  zip_stat_t status;
  check(!archive && zip_source_stat(packed.get(), &status) == 0 && zip_source_open(packed.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t size = zip_source_read(packed.get(), bytes.data(), bytes.size());
  zip_source_close(packed.get());
  check(size == std::ssize(bytes));
  return bytes;
}

}  // namespace hitless::io
