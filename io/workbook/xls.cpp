// The binary workbooks of Excel 95 to 2003.
#include <cstdio>
#include <memory>

#include <fmt/core.h>
#include <freexl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hitless/errors.h"
#include "io/encoding.h"
#include "io/workbook/workbook.h"
#include "io/workbook/xls_records.h"

namespace hitless::io {
namespace {

void check_freexl(int status) {
  if (status != FREEXL_OK)
    throw InputError(
        fmt::format("the Excel workbook cannot be read (FreeXL's error {}); save it as .xlsx", status));
}

using XlsHandle = std::unique_ptr<const void, int (*)(const void*)>;

// FreeXL reads only what has a path, so the bytes get one in memory.
XlsHandle open_xls(std::string_view bytes) {
  const int descriptor = memfd_create("workbook", MFD_CLOEXEC);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fdopen(descriptor, "wb"), std::fclose);
  if (!file && descriptor >= 0) close(descriptor);
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fflush(file.get()) != 0)
    throw InputError("there is no room to open the Excel workbook");
  const void* opened = nullptr;
  const int status = freexl_open(fmt::format("/proc/self/fd/{}", descriptor).c_str(), &opened);
  XlsHandle handle(opened, freexl_close);
  check_freexl(status);
  return handle;
}

std::string xls_text(const char* text) { return text == nullptr || *text == 0 ? "" : decode_text(text); }

void read_xls_cells(const XlsHandle& handle, Workbook& book) {
  unsigned rows = 0;
  unsigned short columns = 0;
  check_freexl(freexl_worksheet_dimensions(handle.get(), &rows, &columns));
  for (unsigned row = 0; row < rows; ++row) {
    for (unsigned short column = 0; column < columns; ++column) {
      FreeXL_CellValue cell{};
      check_freexl(freexl_get_cell_value(handle.get(), row, column, &cell));
      const CellPlace place{static_cast<int>(row) + 1, column};
      if (cell.type == FREEXL_CELL_INT) {
        book.set_number(place, cell.value.int_value);
      } else if (cell.type == FREEXL_CELL_DOUBLE) {
        book.set_number(place, cell.value.double_value);
      } else if (cell.type != FREEXL_CELL_NULL) {
        book.set_text(place, xls_text(cell.value.text_value));
      }
    }
  }
}

}  // namespace

void read_xls(std::string_view bytes, Workbook& book) {
  const XlsRecords records(bytes);
  const XlsHandle handle = open_xls(bytes);
  for (std::size_t sheet = 0; sheet < records.sheet_count(); ++sheet) {
    const auto number = static_cast<unsigned short>(sheet);
    const char* title = nullptr;
    check_freexl(freexl_get_worksheet_name(handle.get(), number, &title));
    check_freexl(freexl_select_active_worksheet(handle.get(), number));
    book.add_sheet(xls_text(title), records.is_hidden(sheet));
    read_xls_cells(handle, book);
    records.add_cells(sheet, book);
  }
}

}  // namespace hitless::io
