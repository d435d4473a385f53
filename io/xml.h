// An XML document that can give the line of each element, for messages. Only the built-in entities and
// character references are expanded; a document that declares others is refused.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

namespace hitless::io {

// Without any namespace prefix.
[[nodiscard]] std::string_view local_name(pugi::xml_node element);
[[nodiscard]] std::string text_of(pugi::xml_node element);

class XmlDocument {
 public:
  // `text` is UTF-8, whatever it declares. Throws InputError with the line of a syntax error.
  // `keep_spaces` keeps an element's text even if it is only spaces.
  explicit XmlDocument(std::string_view text, bool keep_spaces = false);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  [[nodiscard]] std::string location(pugi::xml_node element) const {
    return location_at(element.offset_debug());
  }
  [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) const;

  // Of a child element. They throw InputError if it is missing, or if it should be a number and is not.
  [[nodiscard]] std::string text(pugi::xml_node parent, const char* child) const;
  [[nodiscard]] double number(pugi::xml_node parent, const char* child) const;
  // Trimmed. Throws InputError if it is missing.
  [[nodiscard]] std::string attribute(pugi::xml_node element, const char* name) const;

 private:
  [[nodiscard]] std::string location_at(std::ptrdiff_t offset) const;

  pugi::xml_document document_;
  std::vector<std::ptrdiff_t> line_ends_;
};

}  // namespace hitless::io
