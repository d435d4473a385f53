// The part of LoadOptions that a reader needs, for one file. Each option settles something that is otherwise
// detected.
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
  std::string cost;                // The column of prices, if one is asked for.
  bool skips_demands = false;      // They will be replaced, so a sheet of them need not be read.

  // For messages: the fields that `ends` and `format` came from.
  [[nodiscard]] const char* ends_field() const {
    return for_demands ? "LoadOptions::demands_ends" : "LoadOptions::ends";
  }
  [[nodiscard]] const char* format_field() const {
    return for_demands ? "LoadOptions::demands_format" : "LoadOptions::format";
  }
};

}  // namespace hitless::io
