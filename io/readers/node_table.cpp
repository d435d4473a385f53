#include "io/readers/node_table.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/list_structure.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

struct NodeColumns {
  std::optional<std::size_t> id, name, x, y, population;
  bool in_degrees = false;
};

NodeColumns node_columns_by_header(const GridRow& header) {
  NodeColumns columns;
  for (std::size_t i = header.cells.size(); i-- > 0;) {
    const ColumnName name(header.cells[i]);
    if (name.has_word("lon long lng longitude")) {
      columns.x = i;
      columns.in_degrees = true;
    } else if (name.has_word("lat latitude")) {
      columns.y = i;
    } else if (name.has_word("x y xpos ypos")) {
      std::optional<std::size_t>& axis = name.has_word("x xpos") ? columns.x : columns.y;
      if (!axis) axis = i;
    } else if (name.has_word("population")) {
      columns.population = i;
    } else if (name.has({WordKind::kNode, WordKind::kId}) &&
               name.has_only({WordKind::kNode, WordKind::kId})) {
      (name.has_word("id index idx no nr num number code key") ? columns.id : columns.name) = i;
    }
  }
  return columns;
}

// An id or a name or both, and then perhaps two coordinates.
NodeColumns node_columns_by_position(const GridRow& row) {
  NodeColumns columns{.name = 0};
  if (row.cells.size() > 1 && !looks_numeric(row.cells[1])) columns = {.id = 0, .name = 1};
  const std::size_t next = *columns.name + 1;
  if (looks_numeric(row.cell(next)) && looks_numeric(row.cell(next + 1))) {
    columns.x = next;
    columns.y = next + 1;
  }
  return columns;
}

// Repetita, for one, puts a node at 0, 0 when it does not know where it is.
void drop_zero_positions(Draft& draft) {
  const auto at_origin = [](const std::optional<Point>& point) {
    return point && point->x == 0 && point->y == 0;
  };
  const bool all = std::all_of(draft.nodes.begin(), draft.nodes.end(),
                               [&](const DraftNode& item) { return at_origin(item.node.plane); });
  for (DraftNode& item : draft.nodes) {
    if (at_origin(item.node.degrees)) item.node.degrees.reset();
    if (all) item.node.plane.reset();
  }
}

// How many link ends match none of these keys.
std::size_t count_unknown_ends(const Draft& draft, const std::vector<std::string>& keys) {
  const Names known(keys.begin(), keys.end());
  std::size_t unknown = 0;
  for (const DraftLink& link : draft.links)
    unknown += (known.contains(link.from) ? 0 : 1) + (known.contains(link.to) ? 0 : 1);
  return unknown;
}

}  // namespace

NodeTable read_node_table(const Grid& grid, const ReadOptions& options) {
  std::span<const GridRow> rows = grid.rows;
  NodeColumns columns = node_columns_by_header(rows[0]);
  NodeTable table;
  table.has_header =
      (columns.id || columns.name || columns.x) && rows.size() > 1 &&
      std::none_of(rows[0].cells.begin(), rows[0].cells.end(), looks_numeric) &&
      (rows[0].cells.size() >= rows.back().cells.size() || (rows[0].sheet && heads_sites(rows[0]))) &&
      (!rows[0].is_comment || rows[0].cells.size() == rows.back().cells.size());
  if (table.has_header || rows[0].is_comment) rows = rows.subspan(1);
  if (!table.has_header) columns = node_columns_by_position(rows[0]);
  if (!columns.name) columns.name = std::exchange(columns.id, std::nullopt).value_or(0);
  std::vector<bool> is_value(grid.rows[0].cells.size() + rows[0].cells.size());
  for (const std::optional<std::size_t>& column : {columns.x, columns.y}) {
    if (column) is_value[*column] = true;
  }
  const TableNumbers numbers(rows, is_value, grid.delimiter, options);
  for (const GridRow& row : rows) {
    const auto number = [&](const std::optional<std::size_t>& column) -> std::optional<double> {
      if (!column || means_missing(row.cell(*column))) return std::nullopt;
      if (const std::optional<double> value = numbers.parse(row.cell(*column))) return value;
      throw InputError(fmt::format("{}: {} in the table of nodes is not a number", row.location(),
                                   quote(row.cell(*column))));
    };
    Node node{.name = plain_id(row.cell(*columns.name))};
    const std::optional<double> x = number(columns.x);
    const std::optional<double> y = number(columns.y);
    if (x && y) (columns.in_degrees ? node.degrees : node.plane) = Point{*x, *y};
    node.population = number(columns.population);
    table.draft.nodes.push_back(
        {row.location(), plain_id(row.cell(columns.id.value_or(*columns.name))), std::move(node)});
    for (std::size_t i = 0; table.has_header && i < grid.rows[0].cells.size(); ++i)
      keep_if_risks(grid.rows[0].cells[i], row.cell(i), table.draft.nodes.back().risks);
  }
  guess_degrees(table.draft);
  drop_zero_positions(table.draft);
  table.has_coordinates =
      std::any_of(table.draft.nodes.begin(), table.draft.nodes.end(),
                  [](const DraftNode& item) { return item.node.degrees || item.node.plane; });
  return table;
}

bool heads_sites(const GridRow& row) {
  const NodeColumns columns = node_columns_by_header(row);
  return row.cells.size() > 1 && ((columns.x && columns.y) || columns.population) &&
         std::ranges::none_of(row.cells, looks_numeric);
}

Grid from_site_header(const Grid& grid) {
  constexpr std::size_t kMaxTitles = 30;
  const auto top = std::span(grid.rows).first(std::min(grid.rows.size(), kMaxTitles));
  auto header = std::find_if(top.begin(), top.end(), heads_sites);
  if (header == top.end()) {
    header = std::find_if(top.begin(), top.end(), [&](const GridRow& row) {
      return row.cells.size() >= grid.rows.back().cells.size() &&
             std::ranges::any_of(row.cells,
                                 [](const std::string& cell) { return ColumnName(cell).is_node(); });
    });
    // "Site 2" is a site, and no header.
    if (header == top.end() || header->cells[0].find_first_of("0123456789") != std::string::npos ||
        (header != top.begin() && (header - 1)->cells.size() >= header->cells.size()))
      return grid;
  }
  return {grid.delimiter, {grid.rows.begin() + (header - top.begin()), grid.rows.end()}};
}

NodeTable read_site_table(const Grid& grid, const ReadOptions& options) {
  const Grid rows = from_site_header(grid);
  if (rows.rows.size() == 1 && (rows.rows[0].is_comment || heads_sites(rows.rows[0])))
    throw InputError("the table has no rows of sites");
  NodeTable table = read_node_table(rows, options);
  for (const DraftNode& item : table.draft.nodes) {
    if (item.key.empty()) throw InputError(item.location + ": the site has no name");
  }
  return table;
}

void use_node_table(NodeTable table, Draft& draft) {
  std::vector<DraftNode>& nodes = table.draft.nodes;
  std::vector<std::vector<std::string>> keys(4);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    keys[0].push_back(nodes[i].key);
    keys[1].push_back(nodes[i].node.name);
    keys[2].push_back(std::to_string(i));
    keys[3].push_back(std::to_string(i + 1));
  }
  // Numbers in the table are never overruled by positions.
  if (is_digits(nodes[0].key)) keys.resize(2);
  const auto best = std::min_element(keys.begin(), keys.end(), [&](const auto& a, const auto& b) {
    return count_unknown_ends(draft, a) < count_unknown_ends(draft, b);
  });
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].key != (*best)[i]) nodes[i].aliases.push_back(std::exchange(nodes[i].key, (*best)[i]));
  }
  draft.notes.inform(fmt::format("a table of {} nodes starts at {}{}", nodes.size(), nodes[0].location,
                                 best - keys.begin() < 2 ? "" : ", and links count them from " + (*best)[0]));
  if (table.has_coordinates && !table.has_header && !draft.length_attribute)
    draft.notes.warn(
        "the table of nodes has no header, so its numbers were taken for x and y, or longitude and latitude");
  draft.nodes = std::move(nodes);
}

}  // namespace hitless::io
