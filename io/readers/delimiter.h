// Detects the delimiter between the cells of a table.
#pragma once

#include <string_view>
#include <vector>

namespace hitless::io {

[[nodiscard]] bool is_comment_line(std::string_view line);

// A semicolon, a tab, a bar, a comma, or a space for runs of white space.
[[nodiscard]] char find_delimiter(const std::vector<std::string_view>& all_lines);

}  // namespace hitless::io
