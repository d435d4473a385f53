#include "io/xml.h"

#include <algorithm>

#include <fmt/core.h>

#include "io/text.h"
#include "model/errors.h"

namespace hitless::io {

XmlDocument::XmlDocument(std::string_view text) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1)) {
    line_ends_.push_back(static_cast<std::ptrdiff_t>(end));
  }
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result)
    throw InputError(
        fmt::format("{}: not valid XML: {}", place_at(result.offset), lowercase(result.description())));
}

std::string XmlDocument::place_at(std::ptrdiff_t offset) const {
  return fmt::format(
      "line {}", 1 + (std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin()));
}

void XmlDocument::fail(pugi::xml_node element, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place(element), cause));
}

std::string XmlDocument::text(pugi::xml_node parent, const char* child) const {
  if (parent.child(child).empty()) fail(parent, fmt::format("<{}> has no <{}>", parent.name(), child));
  std::string content;  // A comment or a CDATA section may break it into pieces.
  for (const pugi::xml_node piece : parent.child(child).children()) content += piece.value();
  return std::string(trim(content));
}

double XmlDocument::number(pugi::xml_node parent, const char* child) const {
  const std::string content = text(parent, child);
  const std::optional<double> value = parse_number(content);
  if (!value)
    fail(parent.child(child), fmt::format("<{}> holds {}, which is not a number", child, quote(content)));
  return *value;
}

}  // namespace hitless::io
