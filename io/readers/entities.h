#pragma once

#include <string>
#include <string_view>

namespace hitless::io {

// Expands "&#252;", "&#xFC;" and HTML's "&uuml;". Anything else stays, since files have bare ampersands too.
[[nodiscard]] std::string expand_entities(std::string_view text);

}  // namespace hitless::io
