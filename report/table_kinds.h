// The table of each kind, as views of the plan.
#pragma once

#include "hitless/outputs.h"
#include "io/table.h"

namespace hitless::report {

// The plan must be valid, and must outlive the table.
[[nodiscard]] io::Table view_of(const Plan& plan, TableKind kind, const Assumptions& assumptions);

}  // namespace hitless::report
