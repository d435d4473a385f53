// Which columns and attributes name shared risks, and how one cell lists several.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hitless::io {

// "srlg", "duct", "conduit" or "trench", if the values under this header are names of risks, as under
// "SRLG ids" or "Shared duct".
[[nodiscard]] std::optional<std::string_view> risk_kind(std::string_view header);
// Also true of headers such as "Risk score".
[[nodiscard]] bool mentions_risks(std::string_view header);

// Splits at any of the separators, but not inside quotes or brackets. The pieces are trimmed.
[[nodiscard]] std::vector<std::string_view> split_items(std::string_view text, std::string_view separators);

// Commas always part ids such as "d1,d2", but may also be part of a name.
enum class Commas : std::uint8_t { kPartNames, kPartOnlyIds };

// The names in a cell such as "a; b", "7 9" or "['a', 'b']". Empty if it holds more than a plain list.
[[nodiscard]] std::optional<std::vector<std::string>> listed_names(std::string_view cell, Commas commas);

}  // namespace hitless::io
