// What `plan` prints.
#pragma once

#include <string>

#include "engine/planner.h"

namespace hitless::cli {

[[nodiscard]] std::string summary_text(const engine::Result& result, double seconds);
[[nodiscard]] std::string summary_json(const engine::Result& result, double seconds);
[[nodiscard]] std::string progress_line(const engine::Progress& progress);

}  // namespace hitless::cli
