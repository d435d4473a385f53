#include "io/other_formats.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kSaveAsGraph = "save it as GraphML, GML, node-link JSON or a CSV list of links";
constexpr std::string_view kSaveAsCsv = "save its table as CSV";
constexpr std::string_view kGiveAPlan = "give the plan's JSON file";
constexpr std::string_view kListLinks = "list its links as CSV, with the columns source, target and km";
constexpr std::string_view kUnpack = "unpack it first";

struct OtherFormat {
  std::string_view mark, name, advice;
};

constexpr auto kBinaryFormats = std::to_array<OtherFormat>({
    {"PK\x03\x04", "a zip archive", kUnpack},
    {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls) or another Office file", kGiveAPlan},
    {"\x1F\x8B", "a file compressed with gzip", kUnpack},
    {"BZh91AY&SY", "a file compressed with bzip2", kUnpack},
    {"\xFD\x37zXZ", "a file compressed with xz", kUnpack},
    {"\x28\xB5\x2F\xFD", "a file compressed with zstd", kUnpack},
    {"7z\xBC\xAF", "a 7z archive", kUnpack},
    {"Rar!\x1A", "a RAR archive", kUnpack},
    {"%PDF-", "a PDF document", kListLinks},
    {"\x89PNG", "a PNG image", kListLinks},
    {"\xFF\xD8\xFF", "a JPEG image", kListLinks},
    {"\0\0\x27\x0A"sv, "a shapefile", kListLinks},
    {"SQLite format 3\0"sv, "an SQLite database or a GeoPackage", kSaveAsCsv},
    {"PAR1\x15", "a Parquet file", kSaveAsCsv},
    {"\x93NUMPY", "a NumPy array", kSaveAsCsv},
    {"MATLAB 5.0 MAT-file", "a MATLAB file", kSaveAsCsv},
    {"MATLAB 7.3 MAT-file", "a MATLAB file", kSaveAsCsv},
    {"\x89HDF", "an HDF5 file", kSaveAsCsv},
    {"\x80\x02", "a Python pickle", kSaveAsGraph},
    {"\x80\x03", "a Python pickle", kSaveAsGraph},
    {"\x80\x04", "a Python pickle", kSaveAsGraph},
    {"\x80\x05", "a Python pickle", kSaveAsGraph},
});

// By an entry's name, which a zip archive does not compress.
constexpr auto kZippedFormats = std::to_array<OtherFormat>({
    {"xl/workbook.xml", "an Excel workbook (.xlsx)", kGiveAPlan},
    {"xl/workbook.bin", "a binary Excel workbook (.xlsb)", "save it as .xlsx"},
    {"opendocument.spreadsheet", "an OpenDocument spreadsheet", "save it as .xlsx"},
    {"doc.kml", "KMZ (zipped KML)", kListLinks},
});

// By how the first line that is no comment starts, in lower case.
constexpr auto kTextFormats = std::to_array<OtherFormat>({
    {"%yaml", "YAML", kSaveAsGraph},
    {"%%matrixmarket", "Matrix Market", kListLinks},
    {"(tlp ", "Tulip's TLP", kSaveAsGraph},
    {"nodedef>", "GUESS's GDF", kSaveAsGraph},
    {"leda.graph", "a LEDA graph", kSaveAsGraph},
    {"dl n=", "UCINET's DL", kSaveAsGraph},
    {"33d32945 stp", "SteinLib's STP", kListLinks},
    {"topology: (", "a BRITE topology", kListLinks},
    {"<number of ", "TNTP", kListLinks},
    {"<!doctype html", "an HTML page", kSaveAsCsv},
    {"<html", "an HTML page", kSaveAsCsv},
    {"{\\rtf", "an RTF document", "save it as plain text"},
    {"flowchart ", "a Mermaid diagram", kListLinks},
    {"?sndlib native format; type: model", "an SNDlib model", "give the network's file"},
    {"?sndlib native format; type: solution", "an SNDlib solution", "give the network's file"},
});

// By a key at the top level.
constexpr auto kJsonFormats = std::to_array<OtherFormat>({
    {"features", "GeoJSON", kListLinks},
    {"geometry", "GeoJSON", kListLinks},
    {"geometries", "GeoJSON", kListLinks},
    {"arcs", "TopoJSON", kListLinks},
    {"adjacency", "NetworkX's adjacency JSON", "write it with node_link_data"},
    {"elements", "Cytoscape's JSON", kSaveAsGraph},
    {"graphs", "the JSON Graph Format", kSaveAsGraph},
    {"ietf-network:networks", "an IETF network topology (RFC 8345)", kSaveAsGraph},
    {"Edfa", "GNPy's equipment library", "give the topology's file"},
    {"gnpy-eqpt-config:equipment", "GNPy's equipment library", "give the topology's file"},
});

// By the root element, in lower case.
constexpr auto kXmlFormats = std::to_array<OtherFormat>({
    {"gexf", "GEXF", kSaveAsGraph},
    {"graph", "XGMML", kSaveAsGraph},
    {"gxl", "GXL", kSaveAsGraph},
    {"kml", "KML", kListLinks},
    {"gpx", "GPX", kListLinks},
    {"osm", "OpenStreetMap's XML", kListLinks},
    {"featurecollection", "the Geography Markup Language", kListLinks},
    {"svg", "an SVG image", kListLinks},
    {"mxfile", "a draw.io diagram", kListLinks},
    {"mxgraphmodel", "a draw.io diagram", kListLinks},
    {"html", "an HTML page", kSaveAsCsv},
    {"workbook", "an Excel workbook in XML", "save it as .xlsx"},
});

[[noreturn]] void refuse_format(std::string_view name, std::string_view advice) {
  throw InputError(fmt::format("this is {}, which is not read; {}", name, advice));
}

void refuse_first_match(const auto& formats, const auto& matches) {
  for (const OtherFormat& format : formats) {
    if (matches(format.mark)) refuse_format(format.name, format.advice);
  }
}

// In lower case, without blank lines and comments.
std::vector<std::string> opening_lines(std::string_view text) {
  constexpr std::size_t kMaxLines = 40;
  constexpr std::size_t kMaxLineLength = 400;
  std::vector<std::string> lines;
  while (!text.empty() && lines.size() < kMaxLines) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::string_view content = trim(line);
    const std::size_t end = content.starts_with("/*") ? text.find("*/") : std::string_view::npos;
    if (end != std::string_view::npos) {
      text.remove_prefix(end + 2);
      continue;
    }
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!content.empty() && !content.starts_with('#') && !content.starts_with("//"))
      lines.push_back(lowercase(line.substr(0, kMaxLineLength)));
  }
  return lines;
}

// [strict] graph|digraph [name] {
bool is_graphviz(const std::vector<std::string>& lines) {
  const std::string start = lines[0] + " " + (lines.size() > 1 ? lines[1] : "");
  const std::size_t brace = start.find('{');
  // NetworkX's edge lists have braces too, around keys in single quotes.
  if (brace == std::string::npos || start[brace + 1] == '\'') return false;
  const std::vector<std::string_view> head = words(std::string_view(start).substr(0, brace));
  const std::size_t kind = !head.empty() && head[0] == "strict" ? 1 : 0;
  if (head.size() <= kind || (head[kind] != "graph" && head[kind] != "digraph")) return false;
  return head.size() <= kind + 1 || head[kind + 1].starts_with('"') ||
         (head.size() == kind + 2 && !head[kind + 1].starts_with('['));
}

// A table may have titles such as "Nodes: 14", so it takes several such lines, and some nesting.
bool is_yaml(const std::vector<std::string>& lines) {
  constexpr std::size_t kEnoughLines = 6;
  std::size_t count = 0;
  bool nested = false;
  bool opened = false;
  for (const std::string& whole : lines) {
    const std::string line = std::string(trim(whole)) + " ";
    const std::size_t colon = line.find(": ");
    const bool has_key = colon != std::string::npos && line.find_first_of(",;\t{[") > colon;
    const bool is_item = line.starts_with("- ");
    if (!has_key && !is_item && line != "--- ") break;
    ++count;
    nested = nested || (opened && (is_item || whole.starts_with(' '))) || line.starts_with("- {") ||
             line.starts_with("- [") || (has_key && (is_item || line.find_first_of("[{") == colon + 2));
    opened = has_key && colon + 2 == line.size();
  }
  return nested && count >= std::min(kEnoughLines, lines.size());
}

}  // namespace

void refuse_binary_formats(std::string_view bytes) {
  constexpr std::size_t kTarMark = 257;
  if (bytes.starts_with("PK\x03\x04")) {
    refuse_first_match(kZippedFormats,
                       [&](std::string_view mark) { return bytes.find(mark) != std::string_view::npos; });
  }
  refuse_first_match(kBinaryFormats, [&](std::string_view mark) { return bytes.starts_with(mark); });
  if (bytes.size() > kTarMark && bytes[kTarMark - 1] == 0 && bytes.substr(kTarMark).starts_with("ustar"))
    refuse_format("a tar archive", kUnpack);
}

void refuse_text_formats(std::string_view text) {
  const std::vector<std::string> lines = opening_lines(text);
  if (lines.empty()) return;
  refuse_first_match(kTextFormats, [&](std::string_view mark) { return trim(lines[0]).starts_with(mark); });
  if (is_graphviz(lines)) refuse_format("Graphviz's DOT", kSaveAsGraph);
  if (is_yaml(lines)) refuse_format("YAML", kSaveAsGraph);
  const auto has_line = [&](std::string_view wanted) {
    return std::any_of(lines.begin(), lines.end(),
                       [&](const std::string& line) { return trim(line) == wanted; });
  };
  if (has_line("node_coord_section") || has_line("edge_weight_section")) refuse_format("TSPLIB", kListLinks);
  if (has_line("rows") && text.find("\nCOLUMNS") != std::string_view::npos)
    throw InputError("this is an MPS model, not a network; hitless lp solves it");
}

void refuse_json_formats(const JsonField& root) {
  if (root.is_array()) {
    throw InputError(
        R"(the file is a JSON list, but a network is an object, with "nodes", "spans" and "demands")");
  }
  refuse_first_match(kJsonFormats,
                     [&](std::string_view key) { return root.find(std::string(key)).has_value(); });
  if (const auto graph = root.find("graph"); graph && graph->is_object() && graph->find("nodes"))
    refuse_format("the JSON Graph Format", kSaveAsGraph);
}

void refuse_xml_formats(std::string_view root_name) {
  refuse_first_match(kXmlFormats, [&](std::string_view mark) { return lowercase(root_name) == mark; });
}

}  // namespace hitless::io
