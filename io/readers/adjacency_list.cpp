// An adjacency list has a row for each node: its name, and then those of its neighbours.
#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/list_ends.h"
#include "io/readers/table_numbers.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

using Rows = std::vector<GridRow>;

// "A: B C" and "A -> B, C" become plain rows. Returns whether all were written so.
bool remove_separators(Rows& rows) {
  bool all = true;
  for (GridRow& row : rows) {
    std::vector<std::string>& cells = row.cells;
    const std::size_t colon = cells[0].find(':');
    if (cells.size() > 1 && is_one_of(cells[1], ": ->")) {
      cells.erase(cells.begin() + 1);
    } else if (colon != std::string::npos) {
      const std::string rest(trim(std::string_view(cells[0]).substr(colon + 1)));
      cells[0] = std::string(trim(std::string_view(cells[0]).substr(0, colon)));
      if (!rest.empty()) cells.insert(cells.begin() + 1, rest);
    } else {
      all = false;
    }
  }
  return all;
}

bool is_symmetric(const Rows& rows) {
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const GridRow& row : rows) {
    for (const std::string& cell : std::span(row.cells).subspan(1)) arcs.emplace(row.cells[0], cell);
  }
  return std::all_of(arcs.begin(), arcs.end(), [&](const auto& arc) {
    return arcs.contains({arc.second, arc.first});
  });
}

// No node has two rows, and no row names a node twice.
bool has_no_repeats(const Rows& rows) {
  std::set<std::string_view> heads;
  return std::all_of(rows.begin(), rows.end(), [&](const GridRow& row) {
    const std::set<std::string_view> cells(row.cells.begin(), row.cells.end());
    return heads.insert(row.cells[0]).second && cells.size() == row.cells.size() && !cells.contains("") &&
           row.dictionary.empty();
  });
}

// METIS counts the nodes and spans, and then leaves out each row's own number.
std::optional<Rows> metis_rows(Rows rows) {
  if (rows.size() < 5 || rows[0].cells.size() != 2 || rows[0].cells[0] != std::to_string(rows.size() - 1))
    return std::nullopt;
  for (std::size_t i = 1; i < rows.size(); ++i)
    rows[i].cells.insert(rows[i].cells.begin(), std::to_string(i));
  rows.erase(rows.begin());
  return has_no_repeats(rows) && is_symmetric(rows) ? std::optional(std::move(rows)) : std::nullopt;
}

// A list of links has lengths in its third column, where this has more nodes.
bool lists_neighbours(const Rows& rows) {
  if (rows.size() < 2 || !has_no_repeats(rows)) return false;
  const Names heads = names_in(rows, {0});
  const Names nodes = names_in(rows, {0, 1});
  std::set<std::size_t> widths;
  std::size_t later = 0;  // Cells from the third on,
  std::size_t known = 0;  // and those of them that are nodes.
  bool all_have_rows = true;
  bool has_numbers = false;
  for (const GridRow& row : rows) {
    widths.insert(row.cells.size());
    for (std::size_t i = 1; i < row.cells.size(); ++i) {
      all_have_rows = all_have_rows && heads.contains(row.cells[i]);
      has_numbers = has_numbers || looks_numeric(row.cells[i]);
      later += i > 1 ? 1 : 0;
      known += i > 1 && nodes.contains(row.cells[i]) ? 1 : 0;
    }
  }
  if (later == 0 || 2 * known < later) return false;
  if (is_symmetric(rows)) return true;
  if (widths.size() == 1) return false;
  if (all_have_rows || (!has_numbers && known == later)) return true;
  throw InputError(
      rows[0].location() +
      ": this could be an adjacency list; if so, give every node a row of its own, and if it has a "
      "link on each row, say `LoadOptions::format = \"list\"`");
}

Draft link_neighbours(const Rows& rows) {
  Draft draft{.listing = Listing::kMaybeDirected};
  draft.notes.inform(
      "read as an adjacency list, with a node and its neighbours on each row; `LoadOptions::format = "
      "\"list\"` reads a link on "
      "each");
  Names seen;
  const auto add_node = [&](const GridRow& row, const std::string& name) {
    if (seen.insert(name).second) draft.nodes.push_back({row.location(), name, {.name = name}});
  };
  for (const GridRow& row : rows) add_node(row, row.cells[0]);
  for (const GridRow& row : rows) {
    for (const std::string& name : std::span(row.cells).subspan(1)) {
      add_node(row, name);
      draft.links.push_back({row.location(), row.cells[0], name});
    }
  }
  return draft;
}

}  // namespace

std::optional<Draft> read_adjacency_list(const Grid& grid) {
  if (std::ssize(grid.rows) > kMaxNodes + 2) return std::nullopt;
  Rows rows = grid.rows;
  std::erase_if(rows, [](const GridRow& row) { return row.is_comment; });
  if (rows.size() < 3) return std::nullopt;
  if (const std::optional<Rows> metis = metis_rows(rows)) return link_neighbours(*metis);
  const bool is_count = rows[0].cells.size() <= 2 && rows[0].cells[0] == std::to_string(rows.size() - 1);
  const bool is_header = is_one_of(simplified(rows[0].cell(1)), "neighbors neighbours adjacent adjacency");
  if (is_count || is_header) rows.erase(rows.begin());
  if (names_the_ends(rows[0], Match::kPlain, {})) return std::nullopt;
  if (Rows marked = rows; remove_separators(marked) && has_no_repeats(marked)) {
    const Names heads = names_in(marked, {0});
    const auto leads_to_a_node = [&](const GridRow& row) {
      return row.cells.size() == 1 || heads.contains(row.cells.back());
    };
    if (std::all_of(marked.begin(), marked.end(), leads_to_a_node)) return link_neighbours(marked);
  }
  return lists_neighbours(rows) ? std::optional(link_neighbours(rows)) : std::nullopt;
}

}  // namespace hitless::io
