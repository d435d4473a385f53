// The attributes that a draft's links have.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "io/draft.h"

namespace hitless::io {

[[nodiscard]] std::set<std::string_view> all_attributes(const Draft& draft);
[[nodiscard]] std::set<std::string> numeric_attributes(const Draft& draft);
// The one with the wanted name, or else one whose name differs only in case and punctuation.
[[nodiscard]] std::optional<std::string> find_attribute(const Draft& draft, std::string_view wanted);
// For a message: what that field of LoadOptions can be.
[[nodiscard]] std::string list_choices(const Draft& draft, std::string_view field);

}  // namespace hitless::io
