// The network formats, and how each is recognised from its content.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/draft.h"
#include "io/read_options.h"

namespace hitless::io {

[[nodiscard]] std::vector<std::string> format_names();

// Reads a file's bytes in the format that the options name, or else in the one detected.
[[nodiscard]] Draft read_draft(std::string bytes, const ReadOptions& options = {});
// The same, but hands the draft to `use`, whose errors can then name a workbook's cells.
void use_draft(std::string bytes, const ReadOptions& options, const std::function<void(Draft&)>& use);

}  // namespace hitless::io
