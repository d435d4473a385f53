// A location in a JSON document. Each accessor throws InputError, naming the location,
// if the value is of another kind.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace hitless::io {

class JsonField {
 public:
  JsonField(const nlohmann::json& value, std::string location)
      : value_(&value), location_(std::move(location)) {}

  // Such as "spans[3].length".
  [[nodiscard]] const std::string& location() const { return location_; }
  [[noreturn]] void fail(std::string_view cause) const;

  [[nodiscard]] JsonField at(const std::string& key) const;
  // Empty if the key is missing or null.
  [[nodiscard]] std::optional<JsonField> find(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::vector<JsonField> items() const;

  // Those of a list of whole numbers. It is as items() and whole_number(), but makes no location unless one
  // fails.
  [[nodiscard]] std::vector<int> whole_numbers() const;

  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_number() const;
  // Whether it is [] or {}.
  [[nodiscard]] bool is_empty() const;
  // A string's text, or any other value in JSON.
  [[nodiscard]] std::string as_written() const;

  // A whole number will do for a name, and a string that holds a number for a number.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::optional<double> maybe_number() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::int64_t whole_number(std::int64_t max_magnitude) const;
  [[nodiscard]] bool boolean() const;

 private:
  [[noreturn]] void expected(std::string_view kind) const;

  const nlohmann::json* value_;
  std::string location_;
};

class JsonDocument {
 public:
  // Throws InputError with the line and column of a syntax error. Python's bare NaN, Infinity and -Infinity
  // are read as strings, so they do no harm where no number is needed.
  explicit JsonDocument(std::string_view text);

  [[nodiscard]] JsonField root() const { return {*value_, ""}; }

 private:
  struct Deleter {
    void operator()(nlohmann::json* value) const;
  };

  std::unique_ptr<nlohmann::json, Deleter> value_;
};

// The text as a JSON string, quotes included.
[[nodiscard]] std::string json_string(std::string_view text);

}  // namespace hitless::io
