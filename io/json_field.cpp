#include "io/json_field.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kMaxCauseLength = 200;  // nlohmann::json quotes the whole token that it stopped in.

// The length of the string or comment that starts the text, or else 1.
std::size_t json_piece_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.size(), text.find('\n'));
  if (text.starts_with("/*")) return std::min(text.size() - 2, text.find("*/", 2)) + 2;
  if (!text.starts_with('"')) return 1;
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  return std::min(text.size(), end + 1);
}

// Puts Python's constants in quotes, and lists the positions of those quotes in the result.
std::string quote_constants(std::string_view text, std::vector<std::size_t>& added) {
  std::string result;
  while (!text.empty()) {
    std::size_t constant = 0;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (text.starts_with(word)) constant = word.size();
    }
    const std::string_view piece = text.substr(0, constant > 0 ? constant : json_piece_length(text));
    text.remove_prefix(piece.size());
    if (constant > 0) {
      added.insert(added.end(), {result.size(), result.size() + constant + 1});
      result.append("\"").append(piece).append("\"");
    } else {
      result += piece;
    }
  }
  return result;
}

// Builds the document as nlohmann::json does, but refuses some input that it would silently accept.
class StrictParser : public nlohmann::detail::json_sax_dom_parser<nlohmann::json> {
 public:
  StrictParser(nlohmann::json& result, std::string_view text, const std::vector<std::size_t>& added)
      : json_sax_dom_parser(result), text_(text), added_(added) {}

  bool start_object(std::size_t size) { return enter() && json_sax_dom_parser::start_object(size); }
  bool start_array(std::size_t size) { return enter() && json_sax_dom_parser::start_array(size); }
  bool end_array() {
    open_.pop_back();
    return json_sax_dom_parser::end_array();
  }
  bool key(std::string& name) {
    open_.back().push_back(name);
    return json_sax_dom_parser::key(name);
  }
  bool end_object() {
    std::vector<std::string>& keys = open_.back();
    std::sort(keys.begin(), keys.end());
    if (const auto twice = std::adjacent_find(keys.begin(), keys.end()); twice != keys.end()) {
      throw InputError(fmt::format("an object has the key {} twice", quote(*twice)));
    }
    open_.pop_back();
    return json_sax_dom_parser::end_object();
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    position -= std::lower_bound(added_.begin(), added_.end(), position) - added_.begin();
    const std::string_view before = text_.substr(0, position == 0 ? 0 : position - 1);
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    throw InputError(fmt::format("line {}, column {}: not valid JSON: {}",
                                 1 + std::count(before.begin(), before.end(), '\n'),
                                 before.size() - before.rfind('\n'), cause.substr(0, kMaxCauseLength)));
  }

 private:
  bool enter() {
    if (open_.size() == kMaxNesting)
      throw InputError(fmt::format("nested deeper than the limit of {}", kMaxNesting));
    open_.emplace_back();
    return true;
  }

  std::string_view text_;
  const std::vector<std::size_t>& added_;       // Where the parsed text has characters that the file has not.
  std::vector<std::vector<std::string>> open_;  // The keys so far of each container being read.
};

// nlohmann::json's destructor allocates for any container that has items, which ends the program when memory
// has run out. Nesting is limited, so they can be removed by recursion first.
void remove_items(nlohmann::json& value) {
  if (!value.is_structured()) return;
  for (nlohmann::json& item : value) remove_items(item);
  value.clear();
}

}  // namespace

void JsonDocument::Deleter::operator()(nlohmann::json* value) const {
  remove_items(*value);
  delete value;
}

JsonDocument::JsonDocument(std::string_view text) : value_(new nlohmann::json()) {
  std::vector<std::size_t> added;
  const bool has_constants =
      text.find("NaN") != std::string_view::npos || text.find("Infinity") != std::string_view::npos;
  const std::string quoted = has_constants ? quote_constants(text, added) : "";
  StrictParser parser(*value_, text, added);
  nlohmann::json::sax_parse(has_constants ? std::string_view(quoted) : text, &parser,
                            nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
}

void JsonField::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", location_.empty() ? "top level" : location_, cause));
}

void JsonField::expected(std::string_view kind) const {
  std::string found = value_->is_structured() ? fmt::format("an {}", value_->type_name()) : "";
  if (found.empty()) found = value_->is_string() ? quote(text()) : value_->dump();
  fail(fmt::format("expected {}, but found {}", kind, found));
}

JsonField JsonField::at(const std::string& key) const {
  std::optional<JsonField> field = find(key);
  if (!field) fail(fmt::format("\"{}\" is missing", key));
  return std::move(*field);
}

std::optional<JsonField> JsonField::find(const std::string& key) const {
  if (!value_->is_object()) expected("an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return JsonField(*found, location_.empty() ? key : location_ + "." + key);
}

std::vector<std::string> JsonField::keys() const {
  if (!value_->is_object()) expected("an object");
  std::vector<std::string> found;
  for (auto member = value_->begin(); member != value_->end(); ++member) {
    if (!member->is_null()) found.push_back(member.key());
  }
  return found;
}

std::vector<JsonField> JsonField::items() const {
  if (!value_->is_array()) expected("an array");
  std::vector<JsonField> found;
  found.reserve(value_->size());
  for (const nlohmann::json& item : *value_)
    found.emplace_back(item, fmt::format("{}[{}]", location_, found.size()));
  return found;
}

std::vector<int> JsonField::whole_numbers() const {
  constexpr int kMax = std::numeric_limits<int>::max();
  if (!value_->is_array()) expected("an array");
  std::vector<int> numbers;
  numbers.reserve(value_->size());
  for (const nlohmann::json& item : *value_) {
    const bool is_plain = item.is_number_unsigned() && item.get<std::uint64_t>() <= kMax;
    numbers.push_back(
        is_plain ? item.get<int>()
                 : static_cast<int>(
                       JsonField(item, fmt::format("{}[{}]", location_, numbers.size())).whole_number(kMax)));
  }
  return numbers;
}

bool JsonField::is_object() const { return value_->is_object(); }
bool JsonField::is_array() const { return value_->is_array(); }
bool JsonField::is_number() const { return value_->is_number(); }
bool JsonField::is_empty() const { return value_->is_structured() && value_->empty(); }
std::string JsonField::as_written() const { return value_->is_string() ? text() : value_->dump(); }

std::string JsonField::text() const {
  if (value_->is_number_integer()) return value_->dump();
  if (!value_->is_string()) expected("a string");
  return value_->get<std::string>();
}

std::optional<double> JsonField::maybe_number() const {
  if (value_->is_number()) return value_->get<double>();
  return value_->is_string() ? parse_number(text()) : std::nullopt;
}

double JsonField::number() const {
  const std::optional<double> value = maybe_number();
  if (!value) expected("a number");
  return *value;
}

std::int64_t JsonField::whole_number(std::int64_t max_magnitude) const {
  const double value = number();
  if (value != std::floor(value)) expected("a whole number");
  if (std::abs(value) > static_cast<double>(max_magnitude))
    expected(fmt::format("at most {}", max_magnitude));
  return static_cast<std::int64_t>(value);
}

bool JsonField::boolean() const {
  if (value_->is_boolean()) return value_->get<bool>();
  const std::string word = lowercase(as_written());
  if (word != "true" && word != "false" && word != "0" && word != "1") expected("true or false");
  return word == "true" || word == "1";
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace hitless::io
