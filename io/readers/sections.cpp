// Several tables in one file. They are told apart by headings such as "NODES 4" (as in Repetita), by counts
// (as in Inet), by the links' header, or by what the rows hold.
#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/list_ends.h"
#include "io/readers/node_table.h"
#include "io/readers/table_numbers.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

enum class Section : std::uint8_t { kNodes, kLinks, kDemands };

struct RowRange {
  std::size_t first = 0, last = 0;
  [[nodiscard]] std::size_t size() const { return last - first; }
};

using Sections = std::map<Section, RowRange>;

// A section's heading is one word, and perhaps a count.
std::optional<Section> section_heading(const GridRow& row) {
  if (row.cells.size() > 4) return std::nullopt;
  std::string word;
  int numbers = 0;
  for (const std::string& cell : row.cells) {
    word += simplified(cell);
    numbers += looks_numeric(cell) ? 1 : 0;
  }
  std::erase_if(word, is_digit);
  if (numbers > 1) return std::nullopt;
  if (is_one_of(word, "nodes vertices sites cities nodelist nodetable")) return Section::kNodes;
  if (is_one_of(word, "links edges arcs spans edgelist linklist linktable")) return Section::kLinks;
  return is_one_of(word, "demands traffic") ? std::optional(Section::kDemands) : std::nullopt;
}

std::size_t first_row(const Grid& grid) { return grid.rows[0].is_comment ? 1 : 0; }

// The comment nearest a row may be its header, so a heading may be any of those before it.
std::optional<Section> heading_in_comments(const Grid& grid, std::size_t row) {
  const int after = row > first_row(grid) ? grid.rows[row - 1].line : 0;
  std::optional<Section> found;
  for (auto comment = std::partition_point(grid.comments.begin(), grid.comments.end(),
                                           [&](const GridRow& c) { return c.line <= after; });
       comment != grid.comments.end() && comment->line < grid.rows[row].line; ++comment) {
    if (const std::optional<Section> section = section_heading(*comment)) found = section;
  }
  return found;
}

Sections sections_by_headings(const Grid& grid) {
  Sections sections;
  RowRange* open = nullptr;
  for (std::size_t i = first_row(grid); i < grid.rows.size(); ++i) {
    const std::optional<Section> own = section_heading(grid.rows[i]);
    const std::optional<Section> section = own ? own : heading_in_comments(grid, i);
    if (section && (!sections.contains(*section) || sections[*section].size() == 0)) {
      open = &(sections[*section] = {own ? i + 1 : i});
    } else if (section && open != &sections[*section]) {
      return {};
    }
    if (open != nullptr) open->last = i + 1;
  }
  std::erase_if(sections, [](const auto& entry) { return entry.second.size() == 0; });
  return sections;
}

// Whether these rows list each node once, and have every end of the links that follow.
bool lists_the_nodes(const Grid& grid, RowRange nodes, RowRange links) {
  if (nodes.size() < 2 || links.size() == 0) return false;
  const auto rows = [&](RowRange range) { return std::span(grid.rows).subspan(range.first, range.size()); };
  const Names ids = names_in(rows(nodes), {0});
  const auto all_known = [&](std::size_t column) {
    const Names ends = names_in(rows(links), {column, column + 1});
    return std::all_of(ends.begin(), ends.end(), [&](const std::string& end) { return ids.contains(end); });
  };
  return ids.size() == nodes.size() && (all_known(0) || all_known(1));
}

// "5 6" before both tables, or "5" before the first and "6" before the second.
Sections sections_by_counts(const Grid& grid) {
  const std::size_t top = first_row(grid);
  const auto count_at = [&](std::size_t row, std::size_t cell) -> std::size_t {
    const bool is_count = row < grid.rows.size() && grid.rows[row].cells.size() <= 2 &&
                          is_digits(grid.rows[row].cell(cell)) && grid.rows[row].cell(cell).size() < 8;
    return is_count ? std::stoul(grid.rows[row].cells[cell]) : 0;
  };
  const std::size_t nodes = count_at(top, 0);
  const std::size_t end = grid.rows.size();
  const auto split_at = [&](std::size_t first_node, std::size_t first_link, std::size_t links) -> Sections {
    const RowRange node_rows{first_node, first_node + nodes};
    if (links == 0 || first_link + links != end || !lists_the_nodes(grid, node_rows, {first_link, end}))
      return {};
    return {{Section::kNodes, node_rows}, {Section::kLinks, {first_link, end}}};
  };
  if (grid.rows[top].cells.size() == 2) return split_at(top + 1, top + 1 + nodes, count_at(top, 1));
  if (count_at(top + 1, 0) + top + 2 + nodes == end && grid.rows[top + 1].cells.size() == 1) {
    if (Sections found = split_at(top + 2, top + 2 + nodes, count_at(top + 1, 0)); !found.empty())
      return found;
  }
  return split_at(top + 1, top + 2 + nodes, count_at(top + 1 + nodes, 0));
}

bool differ_in_shape(const GridRow& a, const GridRow& b) {
  return !std::equal(
      a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(),
      [](const std::string& x, const std::string& y) { return looks_numeric(x) == looks_numeric(y); });
}

// Whether the first row has the headers of a table of nodes.
bool heads_nodes(const GridRow& row) {
  const auto any = [&](const auto& test) { return std::any_of(row.cells.begin(), row.cells.end(), test); };
  return !any(looks_numeric) && !names_the_ends(row, Match::kLikely, {}) && any([](const std::string& cell) {
    const ColumnName name(cell);
    return name.has({WordKind::kNode, WordKind::kId}) && name.has_only({WordKind::kNode, WordKind::kId});
  });
}

// The first row that repeats a first cell, which no table of nodes does.
std::size_t first_repeat(const Grid& grid, std::size_t top) {
  Names seen;
  std::size_t row = top;
  while (row < grid.rows.size() && seen.insert(plain_id(grid.rows[row].cells[0])).second) ++row;
  return row;
}

Sections sections_by_link_header(const Grid& grid) {
  const std::size_t top = first_row(grid);
  const std::size_t end = grid.rows.size();
  for (std::size_t i = top + 2, last = std::min(first_repeat(grid, top), end - 2); i <= last; ++i) {
    const GridRow& row = grid.rows[i];
    if (std::any_of(row.cells.begin(), row.cells.end(), looks_numeric) ||
        !names_the_ends(row, Match::kLikely, {}))
      continue;
    const bool stands_out = differ_in_shape(row, grid.rows[i + 1]) || names_the_ends(row, Match::kPlain, {});
    const bool follows_nodes =
        (i > top + 2 && heads_nodes(grid.rows[top])) || lists_the_nodes(grid, {top, i}, {i + 1, end});
    if (stands_out && follows_nodes) return {{Section::kNodes, {top, i}}, {Section::kLinks, {i, end}}};
    break;
  }
  return {};
}

// With nothing to mark them, the links start at the first row that comes back to a node.
Sections sections_by_content(const Grid& grid) {
  std::size_t top = first_row(grid);
  const std::string count = grid.rows[top].cells.size() == 1 ? grid.rows[top].cells[0] : "";
  if (is_digits(count) && grid.rows[top + 1].cells.size() > 1) ++top;
  const RowRange nodes{top, first_repeat(grid, top)};
  const RowRange links{nodes.last, grid.rows.size()};
  if (nodes.size() < 3 || links.size() + 1 < nodes.size() || !lists_the_nodes(grid, nodes, links)) return {};
  // In a list of links the second column names nodes too.
  const std::span<const GridRow> rows = std::span(grid.rows).subspan(top, nodes.size());
  const Names ids = names_in(rows, {0});
  const auto linked = std::count_if(rows.begin(), rows.end(),
                                    [&](const GridRow& row) { return ids.contains(plain_id(row.cell(1))); });
  if (2 * linked >= std::ssize(rows)) return {};
  if (count == std::to_string(nodes.size()) || differ_in_shape(rows.back(), grid.rows[links.first]))
    return {{Section::kNodes, nodes}, {Section::kLinks, links}};
  constexpr std::size_t kMaxNodeRowWidth = 4;  // Wider rows that are all alike are a matrix.
  if (!looks_numeric(rows[0].cell(1)) || rows[0].cells.size() > kMaxNodeRowWidth) return {};
  throw InputError(fmt::format(
      "{}: the rows before this one could be a table of nodes; if so, put the lines \"Nodes\" above them and "
      "\"Links\" below, and if they are links, say `LoadOptions::format = \"list\"`",
      grid.rows[links.first].location()));
}

}  // namespace

std::optional<Draft> read_sections(const Grid& grid, const ReadOptions& options) {
  if (grid.rows.size() < 4) return std::nullopt;
  Sections sections = sections_by_headings(grid);
  if (sections.size() < 2 && !options.for_demands) sections = sections_by_counts(grid);
  if (sections.size() < 2 && !options.for_demands) sections = sections_by_link_header(grid);
  if (sections.size() < 2 && !options.for_demands && options.format != "list")
    sections = sections_by_content(grid);
  if (sections.size() < 2) return std::nullopt;
  const auto part = [&](Section section) {
    return grid.part(sections[section].first, sections[section].last);
  };
  if (options.for_demands && !sections.contains(Section::kDemands))
    throw InputError("the file has no demands");
  if (options.for_demands) return read_demand_list(part(Section::kDemands), options);
  if (!sections.contains(Section::kLinks)) throw InputError("the file has no table of links");
  // What comes before the first heading must not be lost, if it could be links.
  std::size_t first = grid.rows.size();
  for (const auto& [section, range] : sections) first = std::min(first, range.first);
  std::optional<NodeTable> nodes;
  if (sections.contains(Section::kNodes)) nodes = read_node_table(part(Section::kNodes), options);
  Draft draft = read_link_list(part(Section::kLinks), options, nodes && nodes->has_coordinates);
  if (first > first_row(grid) + 2)
    draft.notes.warn(fmt::format("the rows before {} were taken for titles", grid.rows[first].location()));
  if (nodes) use_node_table(std::move(*nodes), draft);
  if (sections.contains(Section::kDemands)) {
    ReadOptions for_demands = options;
    for_demands.for_demands = true;
    for_demands.ends = options.demands_ends;
    Draft demands = read_demand_list(part(Section::kDemands), for_demands);
    draft.demands = std::move(demands.demands);
    draft.notes.append(demands.notes);
  }
  return draft;
}

}  // namespace hitless::io
