// A workbook's sheets, read by the rules of tables. All throw InputError with the sheet.
#pragma once

#include "io/draft.h"
#include "io/workbook/sheet_roles.h"

namespace hitless::io {

// The whole network, or with `options.for_demands` only its demands.
[[nodiscard]] Draft read_sheets(const Workbook& book, const ReadOptions& options);

// The table of a workbook that is given for its sites or its risks alone.
[[nodiscard]] Grid read_sheet(const Workbook& book, SheetRole role, const ReadOptions& options, Notes& notes);

}  // namespace hitless::io
