// The records of an .xls file, for what FreeXL passes over: formulas, errors, merged cells and hidden sheets.
// All throw InputError if the file is damaged.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/workbook/workbook.h"

namespace hitless::io {

class XlsRecords {
 public:
  explicit XlsRecords(std::string_view bytes);
  XlsRecords(const XlsRecords&) = delete;
  XlsRecords& operator=(const XlsRecords&) = delete;

  [[nodiscard]] std::size_t sheet_count() const { return sheets_.size(); }
  [[nodiscard]] bool is_hidden(std::size_t sheet) const { return sheets_[sheet].hidden; }
  // Adds them to the book's last sheet.
  void add_cells(std::size_t sheet, Workbook& book) const;

 private:
  struct SheetStart {
    std::size_t offset = 0;
    bool hidden = false;
  };

  std::string stream_;
  std::vector<SheetStart> sheets_;
  bool has_unicode_ = true;  // Since Excel 97.
};

}  // namespace hitless::io
