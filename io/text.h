// Text as people save it, and the small pieces that every reader needs.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hitless::io {

// UTF-8 with "\n" line ends, from UTF-8 or UTF-16 with or without a byte-order mark, or else from
// Windows-1252, which covers Latin-1. Throws InputError if the bytes are not text.
[[nodiscard]] std::string decode_text(std::string bytes);

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lowercase(std::string_view text);  // Of ASCII letters only.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::vector<std::string_view> words(std::string_view text);

// A finite number that is the whole of the text, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

// In double quotes, and cut short if long, for a message.
[[nodiscard]] std::string quote(std::string_view text);

// With control characters spelt out, so that a name cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);

// The number of single-character edits between two names, ignoring case.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

}  // namespace hitless::io
