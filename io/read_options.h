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
  // A list's columns, each by its header or its number from 1.
  std::string length = "auto";     // Or "hops".
  std::string ends;                // Two, with a comma between. Empty to recognise them.
  std::string demands_ends;        // The same for demands that share a file with the links.
  std::string traffic = "auto";    // Or "none".
  std::optional<double> no_span;   // A length that means there is no span.
  std::optional<int> demands_row;  // From 1, where each row is a traffic matrix.

  [[nodiscard]] const char* ends_flag() const { return for_demands ? "--demands-ends" : "--ends"; }
  [[nodiscard]] const char* format_flag() const { return for_demands ? "--demands-format" : "--format"; }
};

}  // namespace hitless::io
