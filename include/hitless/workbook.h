// A plan as an Excel workbook.
#pragma once

#include <string>

#include "hitless/analysis.h"

namespace hitless {

// The bytes of an .xlsx file, with each of the plan's tables as a sheet. Throws InputError if the plan is
// not valid, or if a table is too large for a sheet.
[[nodiscard]] HITLESS_API std::string to_xlsx(const Plan& plan, const Assumptions& assumptions = {});

}  // namespace hitless
