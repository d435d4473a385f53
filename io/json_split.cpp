#include "io/json_split.h"

#include <array>
#include <cstddef>

namespace hitless::io {
namespace {

// Steps over the brackets and strings of a text.
class BracketScanner {
 public:
  explicit BracketScanner(std::string_view text) : text_(text) {}

  // Returns a bracket, a quote for a whole string, a slash, or 0 at the end.
  char next() {
    static constexpr std::array<bool, 256> kIsMark = [] {
      std::array<bool, 256> marks{};
      for (const char c : std::string_view("[]{}\"/")) marks.at(c) = true;
      return marks;
    }();
    std::size_t at = end_;
    while (at < text_.size() && !kIsMark[static_cast<unsigned char>(text_[at])]) ++at;
    if (at >= text_.size()) return 0;
    start_ = at;
    const char mark = text_[at++];
    if (mark == '"') {
      while (at < text_.size() && text_[at] != '"') at += text_[at] == '\\' ? 2 : 1;
      if (at++ >= text_.size()) return 0;
    }
    end_ = at;
    if (mark == '[' || mark == '{') ++depth_;
    if (mark == ']' || mark == '}') --depth_;
    return mark;
  }

  // Of the last mark, and after it.
  [[nodiscard]] std::size_t start() const { return start_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] std::ptrdiff_t depth() const { return depth_; }

 private:
  std::string_view text_;
  std::size_t start_ = 0, end_ = 0;
  std::ptrdiff_t depth_ = 0;
};

}  // namespace

// An item runs from the comma before it to the bracket that closes it, so nothing escapes the parser.
std::optional<SplitJson> split_array(std::string_view text, std::string_view key) {
  constexpr std::string_view kSpace = " \t\r\n";
  BracketScanner scanner(text);
  std::string_view last_string;
  for (char mark = scanner.next(); mark != '[' || scanner.depth() != 2 || last_string != key;
       mark = scanner.next()) {
    if (mark == 0 || mark == '/') return std::nullopt;
    last_string = mark == '"' ? text.substr(scanner.start() + 1, scanner.end() - scanner.start() - 2) : "";
  }
  SplitJson split{std::string(text.substr(0, scanner.end()))};
  std::size_t from = scanner.end();
  for (char mark = scanner.next(); scanner.depth() > 1; mark = scanner.next()) {
    if (mark == 0 || mark == '/') return std::nullopt;
    if (scanner.depth() > 2 || mark == '"') continue;
    if (!split.items.empty()) {
      from = text.find_first_not_of(kSpace, from);
      if (text[from++] != ',') return std::nullopt;
    }
    split.items.push_back(text.substr(from, scanner.end() - from));
    from = scanner.end();
  }
  if (text.find_first_not_of(kSpace, from) != scanner.start()) return std::nullopt;
  split.rest += text.substr(scanner.start());
  return split;
}

}  // namespace hitless::io
