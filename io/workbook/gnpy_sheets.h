// The sheets of GNPy's workbooks: Nodes, Links, Eqpt and Service.
#pragma once

#include "io/draft.h"
#include "io/workbook/sheet_roles.h"

namespace hitless::io {

// Each goes by the sheet's header.
[[nodiscard]] bool is_gnpy_links(const GridRow& header);
[[nodiscard]] bool is_gnpy_equipment(const GridRow& header);
[[nodiscard]] bool is_gnpy_services(const GridRow& header);

// The ROADMs, and the lines between them.
[[nodiscard]] Draft read_gnpy_sheets(const SheetTable& nodes, const SheetTable& links,
                                     const ReadOptions& options);
[[nodiscard]] Draft read_gnpy_services(const SheetTable& services, ReadOptions options);

}  // namespace hitless::io
