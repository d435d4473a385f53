// Finds the items of one large array in a JSON text without parsing them, so that they can be parsed apart.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hitless::io {

struct SplitJson {
  std::string rest;                     // The text, with the array empty.
  std::vector<std::string_view> items;  // Within the text.
};

// For the array under this key of the top object. Empty if there is none, or if there are comments. If the
// rest and every item are valid JSON, so is the text, and it means the same.
[[nodiscard]] std::optional<SplitJson> split_array(std::string_view text, std::string_view key);

}  // namespace hitless::io
