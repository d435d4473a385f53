#include "io/workbook/xlsx_writer.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"
#include "io/workbook/workbook.h"
#include "io/workbook/zip.h"

namespace hitless::io {
namespace {

constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";

// Plain for numbers, then text, then the header's bold text.
constexpr std::string_view kSheetStyles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>)"
    R"(<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf xfId="0"/>)"
    R"(<xf xfId="0" numFmtId="49" applyNumberFormat="1"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>)";

std::string office_part(std::string_view root, std::string_view schema, std::string_view content) {
  return fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{0} xmlns="{1}/{2}">{3}</{0}>)", root,
      kSchemas, schema, content);
}

std::string spreadsheet_part(std::string_view root, std::string_view content) {
  return office_part(root, "spreadsheetml/2006/main", content);
}

std::string office_relation(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="rId{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string office_content_type(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" ContentType="application/)"
                     R"(vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                     part, type);
}

std::string with_excel_escapes(std::string_view text) {
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
      escaped += rest[2] == '\xBE' ? "_xFFFE_" : "_xFFFF_";
      i += 2;
    } else if (byte(rest[0]) < ' ' || (rest.starts_with("_x") && rest.size() > 6 && rest[6] == '_')) {
      escaped += fmt::format("_x{:04X}_", byte(rest[0]));
    } else if (rest[0] == '&' || rest[0] == '<' || rest[0] == '>' || rest[0] == '"') {
      escaped += fmt::format("&#{};", byte(rest[0]));
    } else {
      escaped += rest[0];
    }
  }
  return escaped;
}

std::string xlsx_cell(const Cell& cell, const std::string& text, CellPlace place) {
  if (text.empty()) return "";
  if (const bool* truth = std::get_if<bool>(&cell))
    return fmt::format(R"(<c r="{}" t="b"><v>{:d}</v></c>)", place.name(), *truth);
  const double* real = std::get_if<double>(&cell);
  if (std::holds_alternative<std::int64_t>(cell) || (real != nullptr && std::isfinite(*real)))
    return fmt::format(R"(<c r="{}"><v>{}</v></c>)", place.name(), text);
  return fmt::format(R"(<c r="{}" s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                     place.name(), place.row == 1 ? 2 : 1, with_excel_escapes(text));
}

std::string xlsx_sheet(const TitledTable& sheet) {
  constexpr std::size_t kMaxCellText = 32767;
  constexpr std::size_t kMaxWidth = 50;
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("the table of {} has {} for Excel; export it as CSV", sheet.title, cause));
  };
  if (std::ssize(sheet.table.rows) >= kMaxSheetRows) refuse("too many rows");
  std::vector<std::size_t> widths(sheet.table.columns.size(), 8);
  std::string rows;
  int number = 0;
  const auto add_row = [&](const std::vector<Cell>& cells) {
    rows += fmt::format(R"(<row r="{}">)", ++number);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string text = cell_text(cells[i]);
      if (text.size() > kMaxCellText) refuse("a cell too long");
      widths[i] = std::max(widths[i], std::min(text.size(), kMaxWidth));
      rows += xlsx_cell(cells[i], text, {number, i});
    }
    rows += "</row>";
  };
  add_row({sheet.table.columns.begin(), sheet.table.columns.end()});
  for (const std::vector<Cell>& row : sheet.table.rows) add_row(row);
  std::string columns;
  for (std::size_t i = 0; i < widths.size(); ++i)
    columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1, widths[i] + 2);
  return spreadsheet_part(
      "worksheet",
      fmt::format(R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" )"
                  R"(activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)"
                  "<cols>{}</cols><sheetData>{}</sheetData>",
                  columns, rows));
}

}  // namespace

std::string write_xlsx(const std::vector<TitledTable>& tables) {
  std::string types =
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
      office_content_type("workbook.xml", "sheet.main") + office_content_type("styles.xml", "styles");
  std::string relations = office_relation(tables.size() + 1, "styles", "styles.xml");
  std::string sheets;
  ZipEntries parts;
  for (std::size_t number = 1; number <= tables.size(); ++number) {
    const std::string name = fmt::format("worksheets/sheet{}.xml", number);
    types += office_content_type(name, "worksheet");
    relations += office_relation(number, "worksheet", name);
    sheets += fmt::format(
        R"(<sheet xmlns:r="{0}/officeDocument/2006/relationships" name="{1}" sheetId="{2}" r:id="rId{2}"/>)",
        kSchemas, with_excel_escapes(tables[number - 1].title), number);
    parts.emplace_back("xl/" + name, xlsx_sheet(tables[number - 1]));
  }
  const auto relations_part = [](std::string_view content) {
    return office_part("Relationships", "package/2006/relationships", content);
  };
  parts.insert(
      parts.begin(),
      {{"[Content_Types].xml", office_part("Types", "package/2006/content-types", types)},
       {"_rels/.rels", relations_part(office_relation(1, "officeDocument", "xl/workbook.xml"))},
       {"xl/workbook.xml",
        spreadsheet_part("workbook",
                         fmt::format("<bookViews><workbookView/></bookViews><sheets>{}</sheets>", sheets))},
       {"xl/_rels/workbook.xml.rels", relations_part(relations)},
       {"xl/styles.xml", spreadsheet_part("styleSheet", kSheetStyles)}});
  return write_zip(parts);
}

}  // namespace hitless::io
