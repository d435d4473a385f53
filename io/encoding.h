// Converts a file's bytes to UTF-8, from whichever encoding it was saved in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hitless::io {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
inline constexpr std::string_view kGuessedEncoding =
    "the file is not UTF-8, so it was read as Windows-1252; see `LoadOptions::encoding`";

// UTF-8 with "\n" line ends. With no `encoding` named, from UTF-8, UTF-16 or UTF-32, or what an XML file
// declares; anything else is taken for Windows-1252, which covers Latin-1, and sets `guessed`. Throws
// InputError if the bytes are not text.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& encoding = "",
                                      bool* guessed = nullptr);
// A code point as UTF-8. Empty if it is not a valid character.
[[nodiscard]] std::string to_utf8(std::uint32_t code_point);

}  // namespace hitless::io
