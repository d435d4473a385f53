#include "io/readers/risk_columns.h"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/column_name.h"
#include "io/readers/tables.h"
#include "io/risk_names.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool has_a_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

// "SRLG 1" is a risk, and no header.
std::optional<std::size_t> find_risk_column(const GridRow& row) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (risk_kind(row.cells[i]) && !has_a_digit(row.cells[i])) return i;
  }
  for (const std::string_view word : {"group", "groupid", "groupname", "failure", "name", "id"}) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (simplified(row.cells[i]) == word) return i;
    }
  }
  return std::nullopt;
}

std::optional<std::pair<std::size_t, std::size_t>> find_end_columns(const std::vector<ColumnName>& headers) {
  for (std::size_t a = 0; a < headers.size(); ++a) {
    const std::optional<EndName> first = headers[a].end();
    for (std::size_t b = 0; first && b < headers.size(); ++b) {
      const std::optional<EndName> second = headers[b].end();
      if (a != b && second && first->goes_before(*second)) return std::pair(a, b);
    }
  }
  return std::nullopt;
}

std::optional<RiskColumns> risk_columns_by_header(const GridRow& row) {
  constexpr std::size_t kMaxHeaders = 1000;
  const std::optional<std::size_t> risk = find_risk_column(row);
  if (!risk || row.cells.size() > kMaxHeaders) return std::nullopt;
  const std::vector<ColumnName> headers(row.cells.begin(), row.cells.end());
  RiskColumns columns{.risk = *risk, .ends = find_end_columns(headers), .width = headers.size()};
  std::vector<std::size_t> ids;
  for (std::size_t i = 0; i < headers.size(); ++i) {
    if (i == *risk || (columns.ends && (i == columns.ends->first || i == columns.ends->second))) continue;
    const ColumnName& name = headers[i];
    const std::string simple = simplified(row.cells[i]);
    if ((name.has({WordKind::kLink}) && name.has_only({WordKind::kLink, WordKind::kId})) ||
        is_one_of(simple, "member members linkids spanids edgeids fibers fibres cables arcs")) {
      columns.links.push_back(i);
    } else if (name.is_node() || is_one_of(simple, "nodes sites")) {
      columns.nodes.push_back(i);
    } else if (name.is_link_id()) {
      ids.push_back(i);
    }
  }
  if (!columns.ends && columns.links.empty() && columns.nodes.empty()) columns.links = std::move(ids);
  if (!columns.ends && columns.links.empty() && columns.nodes.empty()) return std::nullopt;
  return columns;
}

// The last of the first rows that reads as a header, since a title may too.
std::optional<std::size_t> find_risk_header(const Grid& grid) {
  constexpr std::size_t kMaxTitles = 20;
  std::optional<std::size_t> header;
  for (std::size_t i = 0; i < std::min(grid.rows.size(), kMaxTitles); ++i) {
    const std::optional<RiskColumns> columns = risk_columns_by_header(grid.rows[i]);
    if (!columns && header) break;
    if (!columns) continue;
    // In "duct,A,B" and then "duct,B,C", the word is a risk's name.
    if (i + 1 < grid.rows.size() && grid.rows[i + 1].cell(columns->risk) == grid.rows[i].cell(columns->risk))
      break;
    header = i;
  }
  return header;
}

std::ptrdiff_t count_links_in(std::span<const GridRow> rows, std::size_t column, const LinkNames& names) {
  return std::count_if(rows.begin(), rows.end(),
                       [&](const GridRow& row) { return !names.find(row.cell(column)).empty(); });
}

// "Link 1" and "Link 2" are two links, but "Link id" and "Link name" are one, and the network may know
// either.
void choose_link_column(RiskRows& table, const GridRow& header, const LinkNames& names) {
  std::vector<std::size_t>& links = table.columns.links;
  const auto is_another = [&](std::size_t i) {
    return has_a_digit(header.cells[i]) || header.cells[i] == header.cells[links[0]];
  };
  if (links.size() < 2 || std::all_of(links.begin(), links.end(), is_another)) return;
  links = {*std::max_element(links.begin(), links.end(), [&](std::size_t a, std::size_t b) {
    return count_links_in(table.rows, a, names) < count_links_in(table.rows, b, names);
  })};
}

void note_risk_columns(const RiskColumns& columns, const GridRow& header, Notes& notes) {
  std::vector<std::size_t> used = columns.links;
  used.insert(used.end(), columns.nodes.begin(), columns.nodes.end());
  if (columns.ends) used.insert(used.end(), {columns.ends->first, columns.ends->second});
  std::sort(used.begin(), used.end());
  std::vector<std::string> labels;
  labels.reserve(used.size());
  for (const std::size_t i : used) labels.push_back(quote(header.cells[i]));
  notes.inform(fmt::format("risks are column {}, and what fails is in {}", quote(header.cells[columns.risk]),
                           fmt::join(labels, ", ")));
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::optional<std::string_view> kind = risk_kind(header.cells[i]);
    if (i != columns.risk && kind &&
        (has_a_digit(header.cells[i]) || kind != risk_kind(header.cells[columns.risk])))
      notes.warn(
          fmt::format("the column {} was not read; put all risks in one column", quote(header.cells[i])));
  }
}

// The risk comes first, and then two ends or any number of links.
RiskColumns risk_columns_by_position(std::span<const GridRow> rows, const LinkNames& names, Notes& notes) {
  const auto as_ends = std::count_if(rows.begin(), rows.end(), [&](const GridRow& row) {
    return row.cells.size() == 3 && names.find_node(row.cells[1]) && names.find_node(row.cells[2]);
  });
  const auto as_links = std::count_if(rows.begin(), rows.end(), [&](const GridRow& row) {
    return row.cells.size() > 1 &&
           std::none_of(row.cells.begin() + 1, row.cells.end(),
                        [&](const std::string& cell) { return names.find(cell).empty(); });
  });
  if (as_ends == std::ssize(rows) && as_links == as_ends) {
    throw InputError(rows[0].location() +
                     ": ambiguous: these could be two links, or the two ends of one; add the header "
                     "\"risk,link\" or \"risk,from,to\"");
  }
  const bool has_ends = as_ends > as_links;
  notes.inform(fmt::format("there is no header, so each row is a risk and then {}",
                           has_ends ? "two ends" : "its links"));
  if (has_ends) return {.ends = std::pair<std::size_t, std::size_t>(1, 2), .width = 3};
  return {.links = {1}, .width = 2};
}

bool names_a_member(const GridRow& row, const LinkNames& names) {
  return row.cells.size() > 1 && (!names.find(row.cells[1]).empty() || names.find_node(row.cells[1]));
}

}  // namespace

bool heads_risks(const GridRow& row) {
  const std::optional<RiskColumns> columns = risk_columns_by_header(row);
  return columns && risk_kind(row.cells[columns->risk]);
}

// A cell that lists links has signs of its own, so the delimiter is the one that gives a header.
Grid read_risk_grid(std::string_view text) {
  Grid detected = read_grid(text);
  if (detected.delimiter != ' ' && find_risk_header(detected)) return detected;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    try {
      if (Grid grid = read_grid(text, delimiter); find_risk_header(grid)) return grid;
    } catch (const InputError&) {
      continue;  // Its quotes make no sense with this delimiter.
    }
  }
  return detected;
}

RiskRows find_risk_rows(const Grid& grid, std::optional<bool> header, const LinkNames& names, Notes& notes) {
  notes.append(grid.notes);
  const std::span<const GridRow> rows = grid.rows;
  const std::optional<std::size_t> header_at = find_risk_header(grid);
  std::size_t start = header_at.value_or(0);
  while (!header_at && start < rows.size() && (rows[start].is_comment || rows[start].cells.size() == 1))
    ++start;
  for (const GridRow& row : rows.first(start)) {
    if (row.is_comment) continue;
    if (names_a_member(row, names))
      throw InputError(row.location() + ": this looks like data, but comes before the header");
    notes.inform(row.location() + " was taken for a title");
  }
  if (header_at || (header.value_or(false) && start < rows.size() && !names_a_member(rows[start], names)))
    ++start;
  if (start == rows.size()) throw InputError("the file has no rows of risk and link");
  RiskRows table{{grid.rows.begin() + static_cast<std::ptrdiff_t>(start), grid.rows.end()}};
  if (header_at) {
    table.columns = risk_columns_by_header(rows[*header_at]).value_or(RiskColumns());
    choose_link_column(table, rows[*header_at], names);
    note_risk_columns(table.columns, rows[*header_at], notes);
    return table;
  }
  if (table.rows.size() > 1 && !names_a_member(table.rows[0], names) && !has_a_digit(table.rows[0].cell(1)) &&
      names_a_member(table.rows[1], names)) {
    throw InputError(
        fmt::format("{}: unknown link {}; if this is a header, call its columns \"risk\" and \"link\", or "
                    "\"risk\", \"from\" and \"to\"",
                    table.rows[0].location(), quote(table.rows[0].cell(1))));
  }
  table.columns = risk_columns_by_position(table.rows, names, notes);
  return table;
}

}  // namespace hitless::io
