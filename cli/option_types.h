// Options that hold numbers, sizes and choices.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "io/text.h"

namespace hitless::cli {

// An option whose text becomes a value by our own rules.
// `parse` returns nothing if the text is not `expected`.
template <class Target, class Parse>
CLI::Option* add_parsed(CLI::App& command, const std::string& name, Target& target,
                        const std::string& expected, const Parse& parse, const std::string& help) {
  const auto store = [=, &target](const std::string& text) {
    const auto value = parse(text);
    if (!value)
      throw CLI::ValidationError(name, fmt::format("expected {}, but found {}", expected, io::quote(text)));
    target = *value;
  };
  return command.add_option_function<std::string>(name, store, help);
}

template <class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  return add_parsed(command, name, target, "a number", io::parse_number, help);
}

// An option that takes a whole number, in decimal. An exponent is allowed, as in "3e6".
template <class Whole, class Target>
CLI::Option* add_whole(CLI::App& command, const std::string& name, Target& target, const std::string& help) {
  const auto parse = [](const std::string& text) -> std::optional<Whole> {
    Whole exact = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exact);
    if (error == std::errc() && end == text.data() + text.size()) return exact;
    const double value = io::parse_number(text).value_or(-1);
    const bool fits = value >= 0 && value < static_cast<double>(std::numeric_limits<Whole>::max());
    return fits && value == std::floor(value) ? std::optional(static_cast<Whole>(value)) : std::nullopt;
  };
  return add_parsed(command, name, target, "a whole number in range", parse, help);
}

template <class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Target>>& choices, const std::string& help) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  const auto parse = [choices](const std::string& text) -> std::optional<Target> {
    for (const auto& [word, value] : choices) {
      if (word == io::lowercase(text)) return std::make_optional<Target>(value);
    }
    return std::nullopt;
  };
  return add_parsed(command, name, target, names, parse, help)->type_name(names);
}

// Such as "500M" or "2 GiB".
inline std::optional<std::size_t> parse_size(const std::string& text) {
  constexpr double kMaxBytes = 1e18;  // So that the cast cannot overflow.
  const std::size_t letters = std::min(text.size(), text.find_last_of("0123456789.") + 1);
  const std::optional<double> number = io::parse_number(text.substr(0, letters));
  const std::string unit = io::lowercase(io::trim(std::string_view(text).substr(letters)));
  double bytes = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    if (number && *number >= 0 && (unit == prefix || unit == prefix + "b" || unit == prefix + "ib")) {
      return static_cast<std::size_t>(std::min(*number * bytes, kMaxBytes));
    }
    bytes *= 1024;
  }
  return std::nullopt;
}

}  // namespace hitless::cli
