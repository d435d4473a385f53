#include "io/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include <fmt/core.h>
#include <iconv.h>

#include "model/errors.h"

namespace hitless::io {
namespace {

constexpr std::string_view kSpace = " \t\n\r\f\v";
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::size_t kLongestQuote = 80;

unsigned byte(char c) { return static_cast<unsigned char>(c); }

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');  // No byte of these encodings needs more.
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (failed) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// Every format starts with an ASCII character, so without a mark the zero byte gives UTF-16 away.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::string as_utf8(std::string bytes) {
  std::optional<std::string> text;
  if (const char* wide = wide_encoding(bytes)) {
    text = to_utf8(bytes, wide);
  } else if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return byte(c) < 0x80; })) {
    return bytes;
  } else {
    text = to_utf8(bytes, "UTF-8");
    if (!text && !bytes.starts_with(kByteOrderMark)) text = to_utf8(bytes, "WINDOWS-1252");
  }
  if (!text)
    throw InputError("not text in UTF-8, UTF-16 or Windows-1252; if it is compressed, unpack it first");
  return std::move(*text);
}

}  // namespace

std::string decode_text(std::string bytes) {
  std::string text = as_utf8(std::move(bytes));
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (text.find('\0') != std::string::npos) throw InputError("not text: it holds zero bytes");
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  if (text.find('\r') == std::string::npos) return text;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
  return text;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) + 1 - first);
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

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  if (text.size() <= kLongestQuote) return fmt::format("\"{}\"", text);
  std::size_t cut = kLongestQuote;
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

std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::string from = lowercase(a.substr(0, kLongestQuote));
  const std::string to = lowercase(b.substr(0, kLongestQuote));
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

}  // namespace hitless::io
