#include "io/encoding.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/core.h>
#include <iconv.h>

#include "hitless/errors.h"
#include "io/other_formats.h"
#include "io/text.h"

namespace hitless::io {
namespace {

std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(4 * bytes.size(), '\0');  // No byte of any encoding needs more.
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (failed) return std::nullopt;
  text.resize(text.size() - out_left);
  for (std::size_t i = 0; i < text.size(); ++i) {
    // iconv lets through code points past U+10FFFF, where Unicode ends.
    if (byte(text[i]) > 0xF4 || (byte(text[i]) == 0xF4 && byte(text[i + 1]) >= 0x90)) return std::nullopt;
  }
  return text;
}

// Every format starts with an ASCII character, so a zero byte beside it reveals UTF-16 that has no byte order
// mark.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

// From <?xml ... encoding="NAME"?>. Empty if there is none, or if it names one that the fallback covers.
std::string declared_encoding(std::string_view bytes) {
  const std::string declaration = lowercase(bytes.substr(0, std::min<std::size_t>(200, bytes.find("?>"))));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!declaration.starts_with("<?xml") || open == std::string::npos) return "";
  const std::string name = declaration.substr(
      open + 1, declaration.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_", open + 1) - open - 1);
  return name.starts_with("utf") || name == "iso-8859-1" ? "" : name;
}

// Windows-1252 seldom passes for UTF-8 by chance, so if most lines with accents do, the rest are damaged.
void refuse_a_mixture(std::string_view bytes) {
  int balance = 0;
  int line_number = 0;
  int first_bad = 0;
  for (const std::string_view line : split(bytes, '\n')) {
    ++line_number;
    if (std::all_of(line.begin(), line.end(), [](char c) { return byte(c) < 0x80; })) continue;
    std::string copy(line);
    const bool valid = convert(copy, "UTF-8").has_value();
    balance += valid ? 1 : -1;
    if (!valid && first_bad == 0) first_bad = line_number;
  }
  if (balance >= 0) {
    throw InputError(fmt::format(
        "line {}: not UTF-8, though other lines are; retype its accents, and save the file as UTF-8",
        first_bad));
  }
}

std::string as_utf8(std::string bytes, bool& guessed) {
  std::optional<std::string> text;
  if (const char* wide = wide_encoding(bytes)) {
    text = convert(bytes, wide);
  } else if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return byte(c) < 0x80; })) {
    return bytes;
  } else {
    text = convert(bytes, "UTF-8");
    if (const std::string declared = declared_encoding(bytes); !text && !declared.empty())
      text = convert(bytes, declared.c_str());
    guessed = !text && !bytes.starts_with(kByteOrderMark);
    if (guessed) refuse_a_mixture(bytes);
    if (guessed) text = convert(bytes, "WINDOWS-1252");
    if (guessed && !text)
      text = convert(bytes, "ISO-8859-1");  // It has the five bytes that Windows leaves out.
  }
  if (!text)
    throw InputError("not text in UTF-8, UTF-16 or Windows-1252; if it is compressed, unpack it first");
  return std::move(*text);
}

}  // namespace

std::string to_utf8(std::uint32_t code_point) {
  std::string bytes;
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(code_point >> shift);
  return code_point == 0 ? "" : convert(bytes, "UTF-32LE").value_or("");
}

std::string decode_text(std::string bytes, const std::string& encoding, bool* guessed) {
  refuse_binary_formats(bytes);
  bool unused = false;
  std::optional<std::string> named = encoding.empty() ? std::nullopt : convert(bytes, encoding.c_str());
  if (!named && !encoding.empty())
    throw InputError(fmt::format("cannot be read as {}, or no encoding has that name", quote(encoding)));
  std::string text =
      named ? std::move(*named) : as_utf8(std::move(bytes), guessed != nullptr ? *guessed : unused);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (text.find('\0') != std::string::npos)
    throw InputError("not text: it holds zero bytes; if it is compressed, unpack it first");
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

}  // namespace hitless::io
