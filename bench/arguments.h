// The command lines of the measuring programs. A bad word throws InputError.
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

// Runs a program's body. Bad input gives 2, which the harness takes for a case that is refused.
template <class Body>
int exit_code_of(const Body& body) {
  try {
    body();
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    const bool is_input = dynamic_cast<const InputError*>(&error) != nullptr ||
                          dynamic_cast<const UnprotectableError*>(&error) != nullptr;
    return is_input ? 2 : 70;
  }
}

}  // namespace hitless::bench
