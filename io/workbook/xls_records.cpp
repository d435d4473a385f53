#include "io/workbook/xls_records.h"

#include <bit>
#include <cstdint>
#include <map>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/encoding.h"
#include "io/text.h"
#include "io/workbook/zip.h"

namespace hitless::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLastSector = 0xFFFFFFFA;  // Higher numbers end a chain.

enum XlsRecordType : std::uint16_t {
  kXlsFormula = 0x06,
  kXlsEnd = 0x0A,
  kXlsPassword = 0x2F,
  kXlsSheet = 0x85,
  kXlsMerged = 0xE5,
  kXlsDimensions = 0x200,
  kXlsBoolOrError = 0x205,
  kXlsFormulaText = 0x207,
  kXlsBegin = 0x809,
};

[[noreturn]] void refuse_damaged_xls() { throw InputError("the Excel workbook is damaged or cut short"); }

std::string_view bytes_at(std::string_view bytes, std::size_t offset, std::size_t size) {
  if (offset > bytes.size() || size > bytes.size() - offset) refuse_damaged_xls();
  return bytes.substr(offset, size);
}

std::uint64_t little_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
  const std::string_view field = bytes_at(bytes, offset, size);
  std::uint64_t value = 0;
  for (std::size_t i = size; i-- > 0;) value = value << 8U | byte(field[i]);
  return value;
}

// A compound file keeps each stream as a chain of sectors, with a table of each one's next.
struct Sectors {
  std::string_view data;
  std::size_t size = 0;
  std::string next;

  [[nodiscard]] std::string_view at(std::size_t sector) const {
    if (sector * size >= data.size()) refuse_damaged_xls();
    return data.substr(sector * size, size);
  }
  [[nodiscard]] std::string chain(std::size_t sector) const {
    std::string stream;
    for (; sector <= kLastSector; sector = little_endian(next, 4 * sector, 4)) {
      stream += at(sector);
      if (stream.size() > data.size()) refuse_damaged_xls();
    }
    return stream;
  }
};

Sectors sectors_of(std::string_view file) {
  const std::size_t shift = little_endian(file, 30, 2);
  if ((shift != 9 && shift != 12) || file.size() >> shift == 0) refuse_damaged_xls();
  Sectors sectors{file.substr(std::size_t{1} << shift), std::size_t{1} << shift};
  // The header lists the table's first sectors, and a chain of its own the rest.
  std::string list(bytes_at(file, 76, 436));
  for (std::size_t more = little_endian(file, 68, 4); more <= kLastSector;) {
    list += bytes_at(sectors.at(more), 0, sectors.size - 4);
    more = little_endian(sectors.at(more), sectors.size - 4, 4);
    if (list.size() > file.size()) refuse_damaged_xls();
  }
  for (std::size_t i = 0; i < little_endian(file, 44, 4); ++i) {
    sectors.next += sectors.at(little_endian(list, 4 * i, 4));
    if (sectors.next.size() > file.size()) refuse_damaged_xls();
  }
  return sectors;
}

[[noreturn]] void refuse_a_password() {
  throw InputError("the Excel workbook has a password; save a copy without it");
}

std::string workbook_stream(std::string_view file) {
  constexpr std::size_t kEntrySize = 128;
  const Sectors sectors = sectors_of(file);
  const std::string directory = sectors.chain(little_endian(file, 48, 4));
  for (std::size_t at = 0; at < directory.size(); at += kEntrySize) {
    const std::string_view entry = bytes_at(directory, at, kEntrySize);
    if (entry.starts_with("E\0n\0c\0r\0y\0p\0t\0"sv)) refuse_a_password();
    if (!entry.starts_with("W\0o\0r\0k\0b\0o\0o\0k\0\0"sv) && !entry.starts_with("B\0o\0o\0k\0\0"sv))
      continue;
    const std::size_t first = little_endian(entry, 116, 4);
    const std::size_t size = little_endian(entry, 120, 4);
    if (size >= little_endian(file, 56, 4)) return sectors.chain(first).substr(0, size);
    // Short streams have small sectors, inside the first entry's stream.
    const std::string small = sectors.chain(little_endian(directory, 116, 4));
    return Sectors{small, 64, sectors.chain(little_endian(file, 60, 4))}.chain(first).substr(0, size);
  }
  throw InputError("this is an Office file, but no Excel workbook");
}

struct XlsRecord {
  std::size_t type = 0;
  std::string_view data;

  [[nodiscard]] std::size_t word(std::size_t offset) const { return little_endian(data, offset, 2); }
  [[nodiscard]] CellPlace place() const { return {static_cast<int>(word(0)) + 1, word(2) & 0xFFU}; }
};

// Of the part that begins here, without those of the charts inside it.
std::vector<XlsRecord> records_from(std::string_view stream, std::size_t offset) {
  std::vector<XlsRecord> records;
  for (int depth = 0; records.empty() || depth > 0;) {
    const XlsRecord record{little_endian(stream, offset, 2),
                           bytes_at(stream, offset + 4, little_endian(stream, offset + 2, 2))};
    offset += 4 + record.data.size();
    if (record.type == kXlsBegin) ++depth;
    if (depth == 0) refuse_damaged_xls();
    if (depth == 1) records.push_back(record);
    if (record.type == kXlsEnd) --depth;
  }
  return records;
}

void set_bool_or_error(Workbook& book, CellPlace place, bool is_error, std::size_t code) {
  if (!is_error) return book.set_text(place, code == 0 ? "FALSE" : "TRUE");
  const std::map<std::size_t, std::string_view> errors{{0, "#NULL!"}, {7, "#DIV/0!"}, {15, "#VALUE!"},
                                                       {23, "#REF!"}, {29, "#NAME?"}, {36, "#NUM!"}};
  book.set_error(place, errors.contains(code) ? errors.at(code) : "#N/A");
}

// Returns whether its value is text, which a later record holds.
bool set_formula_value(Workbook& book, const XlsRecord& record) {
  if (record.word(12) != 0xFFFF) {
    book.set_number(record.place(), std::bit_cast<double>(little_endian(record.data, 6, 8)));
    return false;
  }
  const unsigned kind = byte(record.data[6]);
  if (kind == 1 || kind == 2) set_bool_or_error(book, record.place(), kind == 2, byte(record.data[8]));
  return kind == 0;
}

std::string formula_text(const XlsRecord& record, bool has_unicode) {
  const std::size_t length = record.word(0);
  if (length == 0) return "";
  if (!has_unicode) return decode_text(std::string(bytes_at(record.data, 2, length)));
  if ((little_endian(record.data, 2, 1) & 1U) != 0)
    return decode_text("\xFF\xFE" + std::string(record.data.substr(3, 2 * length)));
  std::string text;
  for (const char latin : record.data.substr(3, length)) text += to_utf8(byte(latin));
  return text;
}

}  // namespace

XlsRecords::XlsRecords(std::string_view bytes) : stream_(workbook_stream(bytes)) {
  const std::vector<XlsRecord> globals = records_from(stream_, 0);
  has_unicode_ = globals[0].word(0) >= 0x600;
  for (const XlsRecord& record : globals) {
    if (record.type == kXlsPassword) refuse_a_password();
    if (record.type == kXlsSheet)
      sheets_.push_back({little_endian(record.data, 0, 4), (record.word(4) & 3U) != 0});
  }
  // FreeXL sets aside room for every cell that a sheet claims.
  constexpr std::size_t kBytesPerCell = 16;
  std::size_t claimed = 0;
  for (const SheetStart& sheet : sheets_) {
    for (const XlsRecord& record : records_from(stream_, sheet.offset)) {
      claimed += 4 + record.data.size();
      if (record.type != kXlsDimensions) continue;
      claimed += kBytesPerCell * (has_unicode_ ? little_endian(record.data, 4, 4) * record.word(10)
                                               : record.word(2) * record.word(6));
    }
    if (claimed > kMaxUnpackedBytes)
      throw InputError(fmt::format("the cells take more than the limit of {} MiB", kMaxUnpackedBytes >> 20));
  }
}

void XlsRecords::add_cells(std::size_t sheet, Workbook& book) const {
  std::optional<CellPlace> awaits_text;
  for (const XlsRecord& record : records_from(stream_, sheets_[sheet].offset)) {
    if (record.type == kXlsFormulaText && awaits_text) {
      book.set_text(*awaits_text, formula_text(record, has_unicode_));
      awaits_text.reset();
    }
    if ((record.type == kXlsFormula || record.type == kXlsEnd) && awaits_text) {
      book.set_unsaved_formula(*awaits_text);
      awaits_text.reset();
    }
    if (record.type == kXlsFormula && set_formula_value(book, record)) awaits_text = record.place();
    if (record.type == kXlsBoolOrError)
      set_bool_or_error(book, record.place(), record.word(6) > 0xFF, record.word(6) & 0xFFU);
    for (std::size_t at = 2; record.type == kXlsMerged && at < record.data.size(); at += 8) {
      book.merge_down({static_cast<int>(record.word(at)) + 1, record.word(at + 4)},
                      static_cast<int>(record.word(at + 2)) + 1);
    }
  }
}

}  // namespace hitless::io
