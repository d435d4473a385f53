#include "io/workbook/workbook.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/tables.h"
#include "io/text.h"
#include "io/workbook/zip.h"

namespace hitless::io {
namespace {

constexpr std::string_view kCompoundFileMark = "\xD0\xCF\x11\xE0";

void name_the_cell(const Sheet& sheet, std::string& message) {
  const std::string start = sheet.location() + ", row ";
  if (!message.starts_with(start)) return;
  int number = 0;
  const char* rest =
      std::from_chars(message.data() + start.size(), message.data() + message.size(), number).ptr;
  const auto row = sheet.rows.find(number);
  if (row == sheet.rows.end()) return;
  const std::string cause = rest;
  // What follows a semicolon is advice, which may quote another cell.
  const std::string complaint = cause.substr(0, cause.find("; ")) + ' ';
  std::vector<std::size_t> meant;
  for (std::size_t i = 0; i < row->second.size(); ++i) {
    const std::string& cell = row->second[i];
    const bool is_quoted = !cell.empty() && complaint.find(quote(cell)) != std::string::npos;
    if (is_quoted || (parse_number(cell) && complaint.find(' ' + cell + ' ') != std::string::npos))
      meant.push_back(i);
  }
  if (meant.size() == 1) message = sheet.location({number, meant[0]}) + cause;
}

}  // namespace

std::string CellPlace::name() const {
  std::string letters;
  for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  return letters + std::to_string(row);
}

std::string Sheet::location() const { return "sheet " + quote(title); }

Grid Sheet::grid() const {
  auto margin = static_cast<std::ptrdiff_t>(kMaxSheetColumns);
  for (const auto& [number, cells] : rows) {
    const auto first =
        std::find_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
    margin = std::min(margin, first - cells.begin());
  }
  Grid table{'\t'};
  table.rows.reserve(rows.size());
  const auto name = std::make_shared<const std::string>(location());
  for (const auto& [number, cells] : rows)
    table.rows.push_back({.line = number, .cells = {cells.begin() + margin, cells.end()}, .sheet = name});
  drop_totals_and_rules(table);
  return table;
}

void Sheet::refuse_faults(std::span<const GridRow> used) const {
  for (const GridRow& row : used) {
    const auto fault = faults.lower_bound({row.line, 0});
    if (fault != faults.end() && fault->first.row == row.line)
      throw InputError(fmt::format("{}: {}", location(fault->first), fault->second));
  }
}

void Workbook::add_sheet(std::string title, bool hidden) { sheets_.push_back({std::move(title), hidden}); }

void Workbook::set_text(CellPlace place, std::string_view text) {
  text = trim(text);
  if (text.empty()) return;
  Sheet& sheet = sheets_.back();
  std::vector<std::string>& cells = sheet.rows[place.row];
  const std::size_t width = std::max(cells.size(), place.column + 1);
  // A small file can repeat a long text, or leave wide gaps.
  bytes_ += text.size() + (width - cells.size()) * sizeof(std::string);
  if (bytes_ > kMaxUnpackedBytes) {
    throw InputError(fmt::format("{}: the cells take more than the limit of {} MiB", sheet.location(place),
                                 kMaxUnpackedBytes >> 20));
  }
  cells.resize(width);
  cells[place.column] = text;
}

void Workbook::set_number(CellPlace place, double number) {
  if (!std::isfinite(number)) return set_error(place, "#NUM!");
  // Excel keeps 15 digits, so a sum that it shows as 3 is not rounded up to 4 units.
  std::string text = fmt::format("{:.15g}", number);
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text[point] = decimal_;
    if (text.size() == point + 4) text += '0';  // Three decimals could be taken for thousands.
  }
  set_text(place, text);
}

void Workbook::set_fault(CellPlace place, std::string cause) {
  set_text(place, "n/a");
  bytes_ += cause.size();
  sheets_.back().faults[place] = std::move(cause);
}

void Workbook::set_error(CellPlace place, std::string_view error) {
  set_fault(place, fmt::format("the cell holds the error {}", quote(error)));
}

void Workbook::set_unsaved_formula(CellPlace place) {
  set_fault(place, "the formula has no saved value; open the workbook in a spreadsheet and save it");
}

void Workbook::merge_down(CellPlace top, int last_row) {
  const auto row = sheets_.back().rows.find(top.row);
  if (row == sheets_.back().rows.end() || top.column >= row->second.size()) return;
  const std::string text = row->second[top.column];
  for (int below = top.row + 1; !text.empty() && below <= last_row; ++below)
    set_text({below, top.column}, text);
}

void Workbook::naming_cells(const std::function<void()>& action) const {
  try {
    action();
  } catch (const InputError& error) {
    std::string message = error.what();
    for (const Sheet& sheet : sheets_) name_the_cell(sheet, message);
    throw InputError(message);
  }
}

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with(kCompoundFileMark) ||
         (bytes.starts_with("PK\x03\x04") && bytes.find("xl/workbook.xml") != std::string_view::npos);
}

Workbook read_workbook(std::string_view bytes, const ReadOptions& options) {
  Workbook book(options.decimal.value_or('.'));
  if (bytes.starts_with(kCompoundFileMark)) {
    read_xls(bytes, book);
  } else {
    read_xlsx(bytes, book);
  }
  return book;
}

}  // namespace hitless::io
