// The network formats, and how each is recognised from its content.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

[[nodiscard]] std::vector<std::string> format_names();

// Reads decoded text in the named format, or in the one detected if `format` is "auto".
[[nodiscard]] Draft read_draft(std::string_view text, std::string_view format);

}  // namespace hitless::io
