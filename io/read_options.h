// What a file may leave open, and the user can settle.
#pragma once

#include <optional>
#include <string>

namespace hitless::io {

struct ReadOptions {
  std::string format = "auto";
  std::string encoding;         // Empty to detect it.
  bool for_demands = false;     // A table then holds traffic, not lengths.
  std::optional<char> decimal;  // In a table: '.' or ','.
  std::optional<bool> header;   // Whether a list's first row names its columns.

  [[nodiscard]] const char* format_flag() const { return for_demands ? "--demands-format" : "--format"; }
};

}  // namespace hitless::io
