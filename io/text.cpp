#include "io/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/core.h>

namespace hitless::io {
namespace {

constexpr std::string_view kSpace = " \t\n\r\f\v";
constexpr std::size_t kMaxQuoteLength = 80;

// The number of single-character edits between two names, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::string from = lowercase(a.substr(0, kMaxQuoteLength));
  const std::string to = lowercase(b.substr(0, kMaxQuoteLength));
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

// Spreadsheets and web pages leave no-break and zero-width spaces around cells too.
std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; std::exchange(before, text.size()) != text.size();) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpace)));
    text.remove_suffix(text.size() - (text.find_last_not_of(kSpace) + 1));
    if (text.empty() || (byte(text.front()) < 0x80 && byte(text.back()) < 0x80)) break;
    for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\x8B", "\xE3\x80\x80", "\xEF\xBB\xBF"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string simplified(std::string_view name) {
  std::string result = lowercase(trim(name));
  std::erase_if(result,
                [](char c) { return byte(c) < 0x80 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return result;
}

bool means_missing(std::string_view text) {
  text = trim(text);
  if (text.size() > 4) return false;
  const std::string word = lowercase(text);
  return word.empty() || word == "-" || word == "nan" || word == "na" || word == "n/a" || word == "#n/a" ||
         word == "null" || word == "none";
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    pieces.push_back(text.substr(0, end));
  }
  return pieces;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> found;
  for (text = trim(text); !text.empty(); text = trim(text.substr(found.back().size()))) {
    found.push_back(text.substr(0, text.find_first_of(kSpace)));
  }
  return found;
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

bool is_one_of(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::size_t end = std::min(list.size(), list.find(' '));
    if (list.substr(0, end) == word) return true;
    list.remove_prefix(std::min(list.size(), end + 1));
  }
  return false;
}

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  if (text.size() <= kMaxQuoteLength) return fmt::format("\"{}\"", text);
  std::size_t cut = kMaxQuoteLength;
  while (cut > 0 && (byte(text[cut]) & 0xC0U) == 0x80) --cut;  // Not inside a character.
  return fmt::format("\"{}...\"", text.substr(0, cut));
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool upper_control = byte(text[i]) == 0xC2 && i + 1 < text.size() && byte(text[i + 1]) < 0xA0;
    if (upper_control) ++i;
    if (upper_control || byte(text[i]) < 0x20 || byte(text[i]) == 0x7F) {
      result += fmt::format("\\x{:02x}", byte(text[i]));
    } else {
      result += text[i];
    }
  }
  return result;
}

std::string spreadsheet_cell(std::string_view text) {
  const bool active = trim(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  std::string cell = active ? "\"'" : "\"";
  for (const char c : printable(text)) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

void NearestName::consider(const std::string& known) {
  // A name that holds the typed one whole, as "roadm Paris" does, is nearer than its length suggests.
  const bool holds = typed_.size() > 2 && lowercase(known).find(lowercase(typed_)) != std::string::npos;
  const std::size_t distance = edit_distance(typed_, known);
  std::pair candidate(holds ? std::min<std::size_t>(distance, 1) : distance, known);
  if (!nearest_ || candidate < *nearest_) nearest_ = std::move(candidate);
}

std::string NearestName::suggestion() const {
  return nearest_ ? "; the nearest is " + quote(nearest_->second) : "";
}

}  // namespace hitless::io
