// Turns the options that the library's messages mention (see io/option_mentions.h) into flags.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace hitless::cli {

// Call it once, at the start. Messages give file names without quotes, so what looks like a mention is left
// alone if it is part of one of these words.
void remember_command_line(std::span<char* const> words);

// "see `LoadOptions::directed = true`" becomes "see --links directed".
[[nodiscard]] std::string with_flags(std::string_view message);

}  // namespace hitless::cli
