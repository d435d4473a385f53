// The words on the command lines of the measuring programs. These throw InputError.
#pragma once

#include <charconv>
#include <optional>
#include <string_view>

#include <fmt/core.h>

#include "hitless/hitless.h"

namespace hitless::bench {

inline int positive(std::string_view word) {
  int value = 0;
  const char* end = word.data() + word.size();
  if (std::from_chars(word.data(), end, value).ptr == end && value > 0) return value;
  throw InputError(fmt::format("\"{}\" is not a whole number above 0", word));
}

inline Scheme scheme_called(std::string_view word) {
  if (const std::optional<Scheme> scheme = scheme_named(word)) return *scheme;
  throw InputError(fmt::format("there is no scheme \"{}\"", word));
}

}  // namespace hitless::bench
