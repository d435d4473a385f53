// How the library's errors and notes mention an option, and how a front end puts that in its own terms.
//
// A message gives the C++ field in backticks, as a word of its own, with or without a value in C++:
//   `LoadOptions::unit`    `LoadOptions::length = "hops"`    `Options::approach = Approach::kTwoStep`
// The owner is a struct whose name ends in "Options", or Assumptions, or bound_network for its parameter.
// The user's own text goes in double quotes, where nothing is taken for a mention.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace hitless::io {

struct OptionMention {
  std::string_view text;   // All of it, with the backticks.
  std::string_view owner;  // Such as "LoadOptions".
  std::string_view field;
  std::string_view value;  // As C++ writes it, so a string has its quotes. Empty if there is none.

  // The value, without the quotes of a string.
  [[nodiscard]] std::string_view bare_value() const {
    return value.starts_with('"') ? value.substr(1, value.size() - 2) : value;
  }
};

// The message, with each mention replaced by what `spell` returns for it.
[[nodiscard]] std::string respell_options(std::string_view message,
                                          const std::function<std::string(const OptionMention&)>& spell);

}  // namespace hitless::io
