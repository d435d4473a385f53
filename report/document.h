// Puts a page together from the files of report/web.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace hitless::report {

// Fills the marks for the style, the data and the script, which `frame` has in that order.
[[nodiscard]] std::string write_document(std::string_view frame, std::string_view json,
                                         std::span<const std::string_view> scripts);

}  // namespace hitless::report
