// Office Open XML: a zip archive with a part for each sheet.
#include <algorithm>
#include <charconv>
#include <chrono>
#include <filesystem>
#include <memory>

#include <fmt/core.h>

#include "io/encoding.h"
#include "io/files.h"
#include "io/text.h"
#include "io/workbook/workbook.h"
#include "io/workbook/zip.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

// Some programs give every element a prefix.
std::vector<pugi::xml_node> parts_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node part_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
}

// "_x000A_" stands for a character that XML cannot hold, or would change.
std::string without_excel_escapes(std::string_view text) {
  constexpr std::size_t kSize = 7;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view next = text.substr(i, kSize);
    std::uint32_t code = 0;
    if (next.size() == kSize && next.starts_with("_x") && next.back() == '_' &&
        std::from_chars(&next[2], &next.back(), code, 16).ptr == &next.back()) {
      if (code != '\r' && code != 0) plain += to_utf8(code);
      i += kSize - 1;
    } else {
      plain += text[i];
    }
  }
  return plain;
}

// Plain, or in runs with their own fonts. Phonetic guides are left out.
std::string string_item(pugi::xml_node item) {
  std::string text = part_named(item, "t").text().get();
  for (const pugi::xml_node run : parts_named(item, "r")) text += part_named(run, "t").text().get();
  return without_excel_escapes(text);
}

CellPlace parse_cell_name(std::string_view name) {
  const std::size_t digits = std::min(name.size(), name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
  std::size_t column = 0;
  for (const char letter : name.substr(0, digits)) column = column * 26 + (byte(letter) - 'A' + 1);
  const double row = is_digits(name.substr(digits)) ? parse_number(name.substr(digits)).value_or(0) : 0;
  if (digits > 3 || column < 1 || column > kMaxSheetColumns || row < 1 || row > kMaxSheetRows)
    throw InputError(fmt::format("the workbook is damaged: {} is no cell", quote(name)));
  return {static_cast<int>(row), column - 1};
}

// Whether a number format has a day or a year, outside its quotes and brackets.
bool shows_a_date(std::string_view code) {
  char closing = 0;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (closing != 0) {
      if (c == closing) closing = 0;
    } else if (c == '"' || c == '[') {
      closing = c == '[' ? ']' : c;
    } else if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == 'd' || c == 'y' || c == 'D' || c == 'Y') {
      return true;
    }
  }
  return false;
}

class XlsxReader {
 public:
  XlsxReader(std::string_view bytes, Workbook& book) : archive_(bytes), book_(book) {}

  void read() {
    const auto contents = open("workbook.xml");
    counts_from_1904_ = part_named(contents->root(), "workbookPr").attribute("date1904").as_bool();
    std::map<std::string, std::string> sheet_parts;
    const auto relations = open("_rels/workbook.xml.rels");
    for (const pugi::xml_node relation : relations->root().children()) {
      const std::string_view type = relation.attribute("Type").value();
      const char* target = relation.attribute("Target").value();
      if (type.ends_with("/sharedStrings")) read_strings(*open(target));
      if (type.ends_with("/styles")) read_styles(*open(target));
      if (type.ends_with("/worksheet")) sheet_parts[relation.attribute("Id").value()] = target;
    }
    for (const pugi::xml_node sheet : parts_named(part_named(contents->root(), "sheets"), "sheet")) {
      const pugi::xml_attribute id = sheet.find_attribute(
          [](pugi::xml_attribute attribute) { return std::string_view(attribute.name()).ends_with(":id"); });
      const auto part = sheet_parts.find(id.value());
      if (part == sheet_parts.end()) continue;  // A chart.
      book_.add_sheet(without_excel_escapes(sheet.attribute("name").value()),
                      std::string_view(sheet.attribute("state").as_string("visible")) != "visible");
      in_file(book_.sheets().back().location(), [&] { read_sheet(*open(part->second)); });
    }
  }

 private:
  std::unique_ptr<XmlDocument> open(const std::string& target) {
    const std::filesystem::path name =
        ("/xl" / std::filesystem::path(target)).lexically_normal().relative_path();
    std::optional<std::string> content = archive_.read(name.string());
    if (!content) throw InputError("the Excel workbook is damaged: it has no part " + quote(name.string()));
    return in_file(name, [&] {
      return std::make_unique<XmlDocument>(decode_text(std::move(*content)), /*keep_spaces=*/true);
    });
  }

  void read_strings(const XmlDocument& xml) {
    for (const pugi::xml_node item : parts_named(xml.root(), "si")) strings_.push_back(string_item(item));
  }

  void read_styles(const XmlDocument& xml) {
    std::map<int, bool> dates{{14, true}, {15, true}, {16, true}, {17, true}, {22, true}};
    for (const pugi::xml_node format : parts_named(part_named(xml.root(), "numFmts"), "numFmt"))
      dates[format.attribute("numFmtId").as_int()] = shows_a_date(format.attribute("formatCode").value());
    for (const pugi::xml_node style : parts_named(part_named(xml.root(), "cellXfs"), "xf"))
      is_date_style_.push_back(dates[style.attribute("numFmtId").as_int()]);
  }

  // Rows and cells need not say where they are.
  void read_sheet(const XmlDocument& xml) {
    CellPlace next;
    for (const pugi::xml_node row : parts_named(part_named(xml.root(), "sheetData"), "row")) {
      next = {row.attribute("r").as_int(next.row), 0};
      for (const pugi::xml_node cell : parts_named(row, "c")) {
        next = parse_cell_name(cell.attribute("r").empty() ? next.name() : cell.attribute("r").value());
        read_cell(cell, next);
        ++next.column;
      }
      next.row = std::min(next.row, kMaxSheetRows) + 1;
    }
    for (const pugi::xml_node merged : parts_named(part_named(xml.root(), "mergeCells"), "mergeCell")) {
      const std::vector<std::string_view> corners = split(merged.attribute("ref").value(), ':');
      if (corners.size() == 2) book_.merge_down(parse_cell_name(corners[0]), parse_cell_name(corners[1]).row);
    }
  }

  void read_cell(pugi::xml_node cell, CellPlace place) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_node saved = part_named(cell, "v");
    const std::string value = text_of(saved);
    if (const pugi::xml_node item = part_named(cell, "is"); !item.empty())
      return book_.set_text(place, string_item(item));
    if (value.empty()) {
      const bool gives_empty_text = type == "str" && !saved.empty();
      if (!part_named(cell, "f").empty() && !gives_empty_text) book_.set_unsaved_formula(place);
      return;
    }
    if (type == "e") return book_.set_error(place, value);
    if (type == "b") return book_.set_text(place, value == "0" ? "FALSE" : "TRUE");
    if (type == "s") {
      const std::size_t position = is_digits(value) ? saved.text().as_ullong() : strings_.size();
      if (position >= strings_.size())
        throw InputError(fmt::format("the workbook is damaged: the text of cell {} is lost", place.name()));
      return book_.set_text(place, strings_[position]);
    }
    const std::optional<double> number = type == "n" ? parse_number(value) : std::nullopt;
    if (!number) return book_.set_text(place, without_excel_escapes(value));
    read_number(*number, cell.attribute("s").as_uint(), place);
  }

  // Excel turns what looks like a date into a count of days, which must not pass for a length.
  void read_number(double number, std::size_t style, CellPlace place) {
    constexpr double kLastDay = 2958465;
    if (style >= is_date_style_.size() || !is_date_style_[style] || number < 0 || number > kLastDay)
      return book_.set_number(place, number);
    const int days_to_1970 = counts_from_1904_ ? 24107 : 25569;
    const std::chrono::year_month_day date{
        std::chrono::sys_days(std::chrono::days(static_cast<int>(number) - days_to_1970))};
    book_.set_text(place,
                   fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                               static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day())));
  }

  ZipReader archive_;
  Workbook& book_;
  std::vector<std::string> strings_;
  std::vector<bool> is_date_style_;
  bool counts_from_1904_ = false;
};

}  // namespace

void read_xlsx(std::string_view bytes, Workbook& book) { XlsxReader(bytes, book).read(); }

}  // namespace hitless::io
