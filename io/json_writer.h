// Writes JSON with one record to a line, so that files can be read and compared by eye.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <functional>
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
    if constexpr (std::same_as<decltype(number), bool>) {
      text_ += number ? "true" : "false";
    } else {
      append_whole(number);
    }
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

  // Adds so many values to the open array, each written by write(writer, i), on idle threads too. `chunk` is
  // as for for_each_index().
  JsonWriter& items(std::size_t count, std::size_t chunk,
                    const std::function<void(JsonWriter&, std::size_t)>& write);

  [[nodiscard]] std::string finish() { return std::move(text_) + '\n'; }

 private:
  struct Container {
    char closer = 0;
    Style style = Style::kInline;
    bool empty = true;
  };

  void append_whole(std::integral auto number) {
    std::array<char, std::numeric_limits<decltype(number)>::digits10 + 2> digits{};
    const char* last = std::to_chars(digits.begin(), digits.end(), number).ptr;
    text_.append(digits.data(), last - digits.data());
  }

  JsonWriter& begin(char opener, char closer, Style style);
  void separate();
  void new_line();

  std::string text_;
  std::vector<Container> open_;
  int indent_ = 0;
  bool after_key_ = false;
};

}  // namespace hitless::io
