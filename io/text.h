// The small pieces that every reader needs.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hitless::io {

inline constexpr int kMaxNesting = 200;

[[nodiscard]] inline unsigned byte(char c) { return static_cast<unsigned char>(c); }
[[nodiscard]] inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] bool is_digits(std::string_view text);  // One or more, and nothing else.
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lowercase(std::string_view text);   // Of ASCII letters only.
[[nodiscard]] std::string simplified(std::string_view name);  // In lower case, without ASCII spaces or signs.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::vector<std::string_view> words(std::string_view text);
// The list has spaces between its words.
[[nodiscard]] bool is_one_of(std::string_view word, std::string_view list);

// A finite number that is the whole of the text, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

// Such as "", "-", "NaN" or "n/a".
[[nodiscard]] bool means_missing(std::string_view text);

// In double quotes, and cut short if long, for a message.
[[nodiscard]] std::string quote(std::string_view text);

// With control characters spelt out, so that a name cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);

// A CSV cell that a spreadsheet keeps as text, and never runs as a formula.
[[nodiscard]] std::string spreadsheet_cell(std::string_view text);

// Looks for what a mistyped name may have meant.
class NearestName {
 public:
  explicit NearestName(std::string_view typed) : typed_(typed) {}
  void consider(const std::string& known);
  // Such as '; the nearest is "Paris"'. Empty if there was none to consider.
  [[nodiscard]] std::string suggestion() const;

 private:
  std::string typed_;
  std::optional<std::pair<std::size_t, std::string>> nearest_;
};

}  // namespace hitless::io
