// Writes JSON with one record to a line, so that files can be read and compared by eye.
#pragma once

#include <concepts>
#include <iterator>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace hitless::io {

class JsonWriter {
 public:
  enum class Style { kInline, kLines };

  JsonWriter& begin_object(Style style = Style::kInline) { return begin('{', '}', style); }
  JsonWriter& begin_array(Style style = Style::kInline) { return begin('[', ']', style); }
  JsonWriter& end();

  // Keys are our own words, and need no escaping.
  JsonWriter& key(std::string_view name);
  JsonWriter& value(std::string_view text);
  // In the fewest digits that read back exactly; null if not finite.
  JsonWriter& value(double number);
  JsonWriter& value(std::integral auto number) {
    separate();
    fmt::format_to(std::back_inserter(text_), "{}", number);
    return *this;
  }
  JsonWriter& field(std::string_view name, const auto& content) { return key(name).value(content); }
  JsonWriter& null() { return value(std::numeric_limits<double>::quiet_NaN()); }
  // A list of whole numbers or ids.
  template <class Item>
  JsonWriter& numbers(const std::vector<Item>& items) {
    begin_array();
    for (const Item item : items) value(static_cast<long long>(item));
    return end();
  }
  JsonWriter& numbers(std::string_view name, const auto& items) { return key(name).numbers(items); }

  [[nodiscard]] std::string finish() { return std::move(text_) + '\n'; }

 private:
  struct Container {
    char closer = 0;
    Style style = Style::kInline;
    bool empty = true;
  };

  JsonWriter& begin(char opener, char closer, Style style);
  void separate();
  void new_line();

  std::string text_;
  std::vector<Container> open_;
  int indent_ = 0;
  bool after_key_ = false;
};

}  // namespace hitless::io
