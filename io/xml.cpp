#include "io/xml.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <new>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool is_character(std::uint32_t code) {
  return code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

// Checks for the faults that pugixml accepts.
class TreeCheck : public pugi::xml_tree_walker {
 public:
  explicit TreeCheck(const XmlDocument& xml) : xml_(xml) {}

  bool for_each(pugi::xml_node& node) override {
    if (depth() >= kMaxNesting)
      xml_.fail(node, fmt::format("nested deeper than the limit of {}", kMaxNesting));
    names_.clear();
    for (const pugi::xml_attribute attribute : node.attributes()) names_.emplace_back(attribute.name());
    std::sort(names_.begin(), names_.end());
    if (const auto twice = std::adjacent_find(names_.begin(), names_.end()); twice != names_.end())
      xml_.fail(node,
                fmt::format("not valid XML: <{}> has the attribute {} twice", node.name(), quote(*twice)));
    return true;
  }

 private:
  const XmlDocument& xml_;
  std::vector<std::string_view> names_;
};

}  // namespace

std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

// A comment or a CDATA section may break it into pieces.
std::string text_of(pugi::xml_node element) {
  std::string content;
  for (const pugi::xml_node piece : element.children()) content += piece.value();
  return std::string(trim(content));
}

XmlDocument::XmlDocument(std::string_view text, bool keep_spaces) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1)) {
    line_ends_.push_back(static_cast<std::ptrdiff_t>(end));
  }
  const pugi::xml_parse_result result = document_.load_buffer(
      text.data(), text.size(),
      pugi::parse_default | pugi::parse_doctype | (keep_spaces ? pugi::parse_ws_pcdata_single : 0),
      pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result)
    throw InputError(
        fmt::format("{}: not valid XML: {}", location_at(result.offset), lowercase(result.description())));
  int roots = 0;
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      fail(node, "the file declares entities, which are never fetched or expanded");
    }
    if (node.type() == pugi::node_element && ++roots > 1) fail(node, "not valid XML: a second root element");
  }
  TreeCheck check(*this);
  document_.traverse(check);
  // pugixml would pass on a reference to something that is no character, as bytes that are not UTF-8.
  for (std::size_t at = text.find("&#"); at != std::string_view::npos; at = text.find("&#", at + 1)) {
    const bool hexadecimal = text.substr(at + 2, 1) == "x";
    std::uint32_t code = 0;
    const auto [end, error] = std::from_chars(text.data() + at + (hexadecimal ? 3 : 2),
                                              text.data() + text.size(), code, hexadecimal ? 16 : 10);
    if (error != std::errc::invalid_argument && end != text.data() + text.size() && *end == ';' &&
        !is_character(code)) {
      throw InputError(location_at(static_cast<std::ptrdiff_t>(at)) +
                       ": not valid XML: a reference to no character");
    }
  }
}

std::string XmlDocument::attribute(pugi::xml_node element, const char* name) const {
  if (element.attribute(name).empty()) fail(element, fmt::format("<{}> has no {}", element.name(), name));
  return std::string(trim(element.attribute(name).value()));
}

std::string XmlDocument::location_at(std::ptrdiff_t offset) const {
  return fmt::format(
      "line {}", 1 + (std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin()));
}

void XmlDocument::fail(pugi::xml_node element, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", location(element), cause));
}

std::string XmlDocument::text(pugi::xml_node parent, const char* child) const {
  if (parent.child(child).empty()) fail(parent, fmt::format("<{}> has no <{}>", parent.name(), child));
  return text_of(parent.child(child));
}

double XmlDocument::number(pugi::xml_node parent, const char* child) const {
  const std::string content = text(parent, child);
  const std::optional<double> value = parse_number(content);
  if (!value)
    fail(parent.child(child), fmt::format("<{}> holds {}, which is not a number", child, quote(content)));
  return *value;
}

}  // namespace hitless::io
