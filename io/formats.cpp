#include "io/formats.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "io/network_json.h"
#include "io/sndlib.h"
#include "io/text.h"
#include "model/errors.h"

namespace hitless::io {
namespace {

bool looks_like_sndlib(std::string_view text) {
  while (text.starts_with('#')) text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  const std::size_t bracket = text.find('(');
  const std::string first = lowercase(trim(text.substr(0, std::min<std::size_t>(bracket, 80))));
  return first.starts_with("?sndlib") ||
         (bracket != std::string_view::npos && (first == "meta" || first == "nodes" || first == "demands"));
}

struct Format {
  std::string_view name;
  bool (*matches)(std::string_view trimmed);
  Draft (*read)(std::string_view text);
};

constexpr std::array kFormats{
    Format{"json", [](std::string_view text) { return text.starts_with('{') || text.starts_with('['); },
           read_network_json},
    Format{"sndlib", looks_like_sndlib, read_sndlib_native},
    Format{"sndlib-xml", [](std::string_view text) { return text.starts_with('<'); }, read_sndlib_xml},
};

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  names.reserve(kFormats.size());
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

Draft read_draft(std::string_view text, std::string_view format) {
  if (trim(text).empty()) throw InputError("the file is empty");
  for (const Format& known : kFormats) {
    if (format == "auto" ? known.matches(trim(text)) : format == known.name) return known.read(text);
  }
  throw InputError(
      fmt::format("line 1: not in a known format; --format can be {}", fmt::join(format_names(), ", ")));
}

}  // namespace hitless::io
