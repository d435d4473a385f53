// A list of links or of demands, one to a row.
#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/lengths.h"
#include "io/readers/list_layout.h"
#include "io/readers/readers.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool mentions(std::string_view name, std::initializer_list<std::string_view> stems) {
  const std::string simple = simplified(name);
  return std::any_of(stems.begin(), stems.end(),
                     [&](std::string_view stem) { return simple.find(stem) != std::string::npos; });
}

bool is_capacity(std::string_view name) {
  return mentions(name, {"cap", "bandwidth", "speed", "bps", "slot", "channel", "wavelength"});
}

std::vector<std::size_t> numeric_columns(const ListLayout& layout) {
  std::vector<std::size_t> columns;
  for (const std::size_t column : layout.values) {
    if (std::any_of(layout.body.begin(), layout.body.end(),
                    [&](const GridRow& row) { return looks_numeric(row.cell(column)); })) {
      columns.push_back(column);
    }
  }
  return columns;
}

// Such as {'weight': 3, 'colour': 'red'}. Only plain numbers are wanted from it.
void read_dictionary(std::string_view text, DraftLink& link) {
  std::vector<std::pair<std::string, Attribute>> attributes;
  for (const std::string_view entry : split(trim(text).substr(1, trim(text).size() - 2), ',')) {
    const std::vector<std::string_view> parts = split(entry, '\'');
    if (parts.size() < 3 || !trim(parts[2]).starts_with(':')) continue;
    const std::string_view value = trim(trim(parts[2]).substr(1));
    attributes.emplace_back(parts[1], Attribute{parse_number(value), std::string(value)});
  }
  link.attributes.insert(attributes.begin(), attributes.end());
}

// What is left of a name without case, signs, accents or width. An accented letter goes whole, since it may
// be one character or two.
std::string skeleton(std::string_view name) {
  std::string bones;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto at = [&](std::size_t ahead) {
      return i + ahead < name.size() ? static_cast<unsigned char>(name[i + ahead]) : 0;
    };
    if (at(0) == 0xEF && (at(1) == 0xBC || at(1) == 0xBD)) {
      bones += static_cast<char>(' ' + (at(1) - 0xBC) * 64 + at(2) - 0x80);
      i += 2;
    } else if (at(0) == 0xCC || (at(0) >= 0xC3 && at(0) <= 0xC5)) {
      if (at(0) == 0xCC && !bones.empty()) bones.pop_back();
      ++i;
    } else {
      bones += name[i];
    }
  }
  return simplified(bones);
}

// A list declares no nodes, so a slip of the pen makes a new one.
void warn_of_near_twins(Draft& draft) {
  std::unordered_map<std::string, const DraftNode*> first;
  for (const DraftNode& node : draft.nodes) {
    const std::string bones = skeleton(node.key);
    if (bones.find_first_not_of("0123456789") == std::string::npos) continue;
    if (const auto [twin, is_new] = first.emplace(bones, &node); !is_new) {
      return draft.notes.warn(fmt::format("{} at {} and {} at {} were taken for different nodes",
                                          quote(twin->second->key), twin->second->place, quote(node.key),
                                          node.place));
    }
  }
}

// Whole numbers go in their own order, so that a matrix can refer to them by position.
void add_nodes(Draft& draft, const ListLayout& layout) {
  std::unordered_set<std::string> seen;
  for (const DraftLink& link : draft.links) {
    for (const std::string& name : {link.from, link.to}) {
      if (seen.insert(name).second) draft.nodes.push_back({link.place, name, {.name = name}});
    }
  }
  const bool numbered = std::all_of(seen.begin(), seen.end(), [](const std::string& name) {
    return name.size() < 10 && name.find_first_not_of("0123456789") == std::string::npos;
  });
  // A count of nodes keeps those that no link touches, if their numbers are plain.
  const double count = layout.counts.empty() ? 0 : layout.counts[0];
  const int base = seen.contains("0") ? 0 : 1;
  const auto in_range = [&](const std::string& name) {
    return std::stoi(name) < base + count && std::to_string(std::stoi(name)) == name;
  };
  const bool counts_links = layout.counts.size() == 1 && count == static_cast<double>(draft.links.size());
  if (numbered && !counts_links && count < 2 * static_cast<double>(seen.size()) &&
      std::all_of(seen.begin(), seen.end(), in_range)) {
    for (int number = base; number < base + count; ++number) {
      const std::string name = std::to_string(number);
      if (!seen.contains(name)) draft.nodes.push_back({"the count of nodes", name, {.name = name}});
    }
    if (draft.nodes.size() > seen.size())
      draft.notes.warn(fmt::format("of the {} nodes counted, only {} have links", count, seen.size()));
  } else if (count > 0 && !counts_links && count != static_cast<double>(seen.size())) {
    draft.notes.warn(fmt::format("the file counts {} nodes, but its links name {}", count, seen.size()));
  }
  if (numbered) {
    std::stable_sort(draft.nodes.begin(), draft.nodes.end(), [](const DraftNode& a, const DraftNode& b) {
      return std::stoi(a.key) < std::stoi(b.key);
    });
  }
}

void choose_length(Draft& draft, const ListLayout& layout, const std::vector<std::size_t>& numeric) {
  std::vector<std::size_t> candidates;
  for (const std::size_t column : numeric) {
    const std::string& name = layout.names[column];
    if (is_capacity(name)) draft.ignored_limits.insert("capacities");
    if (!is_capacity(name) && !mentions(name, {"ospf", "index"}) && simplified(name) != "id")
      candidates.push_back(column);
  }
  const bool named = std::any_of(layout.names.begin(), layout.names.end(),
                                 [](const std::string& name) { return names_a_length(name); });
  if (named || candidates.empty() || (layout.has_header && candidates.size() > 1)) return;
  draft.length_attribute = layout.names[candidates[0]];
  if (candidates.size() > 1) {
    draft.notes.warn(fmt::format("several columns could be the length; --length {} takes the next",
                                 layout.names[candidates[1]]));
  }
}

void read_links(Draft& draft, const ListLayout& layout, const TableNumbers& numbers) {
  for (const GridRow& row : layout.body) {
    DraftLink& link = draft.links.emplace_back(
        DraftLink{row.place(), plain_id(row.cell(layout.from)), plain_id(row.cell(layout.to))});
    std::vector<std::pair<std::string, Attribute>> attributes;
    for (auto column = layout.values.begin(); column != layout.values.end() && *column < row.cells.size();
         ++column) {
      const std::string& cell = row.cells[*column];
      if (!cell.empty()) attributes.emplace_back(layout.names[*column], Attribute{numbers.parse(cell), cell});
    }
    link.attributes.insert(attributes.begin(), attributes.end());
    if (!row.dictionary.empty()) read_dictionary(row.dictionary, link);
  }
  add_nodes(draft, layout);
  warn_of_near_twins(draft);
  choose_length(draft, layout, numeric_columns(layout));
  const auto rows = static_cast<double>(layout.body.size());
  if (layout.counts.size() > 1 && layout.counts[1] != rows && 2 * layout.counts[1] != rows) {
    draft.notes.warn(fmt::format("the file counts {} links, but has {} rows", layout.counts[1], rows));
  }
}

std::optional<std::size_t> traffic_column(const ListLayout& layout) {
  std::vector<std::size_t> columns = numeric_columns(layout);
  if (columns.empty()) columns = layout.values;
  if (columns.size() > 1) {
    std::erase_if(columns, [&](std::size_t column) {
      const std::string& name = layout.names[column];
      return !mentions(name, {"unit", "traffic", "demand", "volume", "value", "amount", "bps", "bandwidth",
                              "rate", "count"}) ||
             simplified(name).ends_with("id");
    });
    if (columns.size() != 1) {
      throw InputError(layout.body[0].place() +
                       ": several columns could be the traffic; give just one the header \"units\"");
    }
  }
  return columns.empty() ? std::nullopt : std::optional(columns[0]);
}

void read_demands(Draft& draft, const ListLayout& layout, const TableNumbers& numbers) {
  const std::optional<std::size_t> column = traffic_column(layout);
  if (!column) draft.notes.inform("the list gives no traffic, so each row is one unit");
  for (const GridRow& row : layout.body) {
    const std::optional<double> traffic = column ? numbers.parse(row.cell(*column)) : 1;
    if (!traffic)
      throw InputError(
          fmt::format("{}: the traffic {} is not a number", row.place(), quote(row.cell(*column))));
    draft.demands.push_back(
        {row.place(), plain_id(row.cell(layout.from)), plain_id(row.cell(layout.to)), *traffic});
  }
}

}  // namespace

Draft read_list(const Grid& grid, const ReadOptions& options) {
  Draft draft{.listing = Listing::kMaybeDirected};
  const ListLayout layout = find_layout(grid, options, draft.notes);
  for (const GridRow& row : layout.body) {
    if (row.cell(layout.from).empty() || row.cell(layout.to).empty())
      throw InputError(row.place() + ": the row does not name two nodes");
    if (row.cells.size() > layout.names.size()) {
      throw InputError(fmt::format(
          "{}: the row has {} cells, where others have {}; a name that holds the delimiter needs quotes",
          row.place(), row.cells.size(), layout.names.size()));
    }
  }
  std::vector<bool> is_value(layout.names.size());
  for (const std::size_t column : layout.values) is_value[column] = true;
  const TableNumbers numbers(layout.body, is_value, grid.delimiter, options);
  options.for_demands ? read_demands(draft, layout, numbers) : read_links(draft, layout, numbers);
  return draft;
}

Draft read_table(std::string_view text, const ReadOptions& options) {
  const Grid grid = read_grid(text);
  if (options.format == "list") return read_list(grid, options);
  if (std::optional<Draft> matrix = read_matrix(grid, options)) return std::move(*matrix);
  return read_list(grid, options);
}

}  // namespace hitless::io
