#include "io/formats.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/encoding.h"
#include "io/network_json.h"
#include "io/other_formats.h"
#include "io/readers/readers.h"
#include "io/text.h"
#include "io/workbook/sheets.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

enum class Syntax : std::uint8_t { kJson, kXml, kSndlib, kGml, kLgf, kTable };

constexpr std::array<std::pair<std::string_view, Syntax>, 12> kFormats{{{"json", Syntax::kJson},
                                                                        {"node-link", Syntax::kJson},
                                                                        {"gnpy", Syntax::kJson},
                                                                        {"sndlib", Syntax::kSndlib},
                                                                        {"sndlib-xml", Syntax::kXml},
                                                                        {"graphml", Syntax::kXml},
                                                                        {"net2plan", Syntax::kXml},
                                                                        {"gml", Syntax::kGml},
                                                                        {"lgf", Syntax::kLgf},
                                                                        {"table", Syntax::kTable},
                                                                        {"list", Syntax::kTable},
                                                                        {"matrix", Syntax::kTable}}};

// Whether one of the first lines starts with the word, and the bracket comes next.
bool opens_with(std::string_view text, std::string_view word, char bracket) {
  constexpr std::size_t kSniffedBytes = 4096;
  const std::string start = "\n" + lowercase(text.substr(0, kSniffedBytes));
  for (std::size_t at = start.find(word); at != std::string::npos; at = start.find(word, at + 1)) {
    const char before = start[start.find_last_not_of(" \t", at - 1)];
    if ((before == '\n' || before == '"') &&
        trim(std::string_view(start).substr(at + word.size())).starts_with(bracket))
      return true;
  }
  return false;
}

// Line ends mean nothing in GML, so "graph [" may follow other keys on its line.
bool opens_gml_in_line(std::string_view text) {
  constexpr std::size_t kSniffedBytes = 4096;
  std::string start = lowercase(text.substr(0, kSniffedBytes));
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  return start.find("node[", start.find("graph[")) != std::string::npos;
}

Syntax detect(std::string_view text) {
  refuse_text_formats(text);
  for (text = trim(text); text.starts_with('#') || text.starts_with("//");)
    text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  if (text.starts_with('{') || text.starts_with('[') || text.starts_with("```")) return Syntax::kJson;
  if (is_lgf(text)) return Syntax::kLgf;
  if (text.starts_with('<')) return Syntax::kXml;
  const auto has_section = [&](std::string_view name) {
    return opens_with(text, name, '(') && text.find("\n)") != std::string_view::npos;
  };
  if (lowercase(text.substr(0, 7)) == "?sndlib" || has_section("nodes") || has_section("demands") ||
      has_section("meta"))
    return Syntax::kSndlib;
  return opens_with(text, "graph", '[') || opens_gml_in_line(text) ? Syntax::kGml : Syntax::kTable;
}

Draft read_json(std::string_view text, std::string_view format) {
  const JsonDocument document(text);
  const JsonField root = document.root();
  if (format == "auto" && root.is_array()) refuse_json_formats(root);
  if (format == "auto" && !root.find("spans")) {
    if (is_gnpy(root)) {
      format = "gnpy";
    } else if (root.find("links") || root.find("edges")) {
      format = "node-link";
    } else if (!root.find("demands") && !root.find("network")) {
      refuse_json_formats(root);
    }
  }
  if (format == "gnpy") return read_gnpy(root);
  if (format == "node-link") return read_node_link(root);
  return read_network_object(root.find("format") && root.find("network") ? root.at("network") : root);
}

Draft read_xml(std::string_view text, std::string_view format) {
  const XmlDocument xml(text);
  const pugi::xml_node root = xml.root();
  refuse_xml_formats(local_name(root));
  const bool is_sndlib = !root.child("networkStructure").empty() || !root.child("demands").empty();
  if (format == "auto")
    format = local_name(root) == "graphml" ? "graphml" : (is_sndlib ? "sndlib-xml" : "net2plan");
  if (local_name(root) != (format == "graphml" ? "graphml" : "network")) {
    xml.fail(root,
             fmt::format(
                 "the root element is {}, but GraphML has \"graphml\", and SNDlib and Net2Plan \"network\"",
                 quote(root.name())));
  }
  if (format == "graphml") return read_graphml(xml);
  return format == "sndlib-xml" ? read_sndlib_xml(xml) : read_net2plan(xml);
}

Draft read_text(std::string_view text, const ReadOptions& options) {
  if (trim(text).empty()) throw InputError("the file is empty");
  const auto* named = std::find_if(kFormats.begin(), kFormats.end(),
                                   [&](const auto& known) { return known.first == options.format; });
  if (named == kFormats.end() && options.format != "auto") {
    throw InputError(
        fmt::format("`{}` can be auto, {}", options.format_field(), fmt::join(format_names(), ", ")));
  }
  const Syntax syntax = named != kFormats.end() ? named->second : detect(text);
  if (syntax == Syntax::kJson) return read_json(text, options.format);
  if (syntax == Syntax::kXml) return read_xml(text, options.format);
  if (syntax == Syntax::kSndlib) return read_sndlib_native(text);
  if (syntax == Syntax::kLgf) return read_lgf(text);
  return syntax == Syntax::kGml ? read_gml(text) : read_table(text, options);
}

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  names.reserve(kFormats.size());
  for (const auto& [name, syntax] : kFormats) names.emplace_back(name);
  return names;
}

void use_draft(std::string bytes, const ReadOptions& options, const std::function<void(Draft&)>& use) {
  if (is_workbook(bytes)) {
    const Workbook book = read_workbook(bytes, options);
    return book.naming_cells([&] {
      Draft draft = read_sheets(book, options);
      use(draft);
    });
  }
  bool guessed = false;
  Draft draft = read_text(decode_text(std::move(bytes), options.encoding, &guessed), options);
  if (guessed) draft.notes.warn(std::string(kGuessedEncoding));
  use(draft);
}

Draft read_draft(std::string bytes, const ReadOptions& options) {
  Draft read;
  use_draft(std::move(bytes), options, [&](Draft& draft) { read = std::move(draft); });
  return read;
}

}  // namespace hitless::io
