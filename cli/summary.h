// What `plan` and `replan` print.
#pragma once

#include <optional>
#include <string>

#include "cli/protection.h"
#include "report/figures.h"

namespace hitless::cli {

using report::ChangeFigures;
using report::Figures;

[[nodiscard]] std::string summary_text(const Result& result, const Weaknesses& weaknesses, double seconds,
                                       const std::optional<ChangeFigures>& change);
[[nodiscard]] std::string progress_line(const Progress& progress);

}  // namespace hitless::cli
