// A list of links, one to a row.
#include <algorithm>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/lengths.h"
#include "io/readers/list_structure.h"
#include "io/readers/no_span.h"
#include "io/readers/table_numbers.h"
#include "io/readers/tables.h"
#include "io/risk_names.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// Such as {'weight': 3, 'colour': 'red'}. Only plain numbers, words and risks are wanted from it.
void read_dictionary(std::string_view text, DraftLink& link) {
  std::vector<std::pair<std::string, Attribute>> attributes;
  text = trim(text);
  const char mark = text[1];
  for (const std::string_view entry : split_items(text.substr(1, text.size() - 2), ",")) {
    const std::vector<std::string_view> parts = split(entry, mark);
    if (parts.size() < 3 || !trim(parts[2]).starts_with(':')) continue;
    const std::string_view whole = trim(entry.substr(entry.find(':', parts[0].size() + parts[1].size()) + 1));
    keep_if_risks(parts[1], parts.size() == 5 && whole.starts_with(mark) ? parts[3] : whole, link.risks);
    const std::string_view value = parts.size() > 3 ? parts[3] : trim(trim(parts[2]).substr(1));
    if (!means_missing(without_numpy_type(value)))
      attributes.emplace_back(parts[1],
                              Attribute{parse_number(without_numpy_type(value)), std::string(value)});
  }
  link.attributes.insert(attributes.begin(), attributes.end());
}

// What is left of a name without case, signs, accents or width. An accented letter goes whole, since it may
// be one character or two.
std::string normalised_name(std::string_view name) {
  std::string kept;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto at = [&](std::size_t ahead) {
      return i + ahead < name.size() ? static_cast<unsigned char>(name[i + ahead]) : 0;
    };
    if (at(0) == 0xEF && (at(1) == 0xBC || at(1) == 0xBD)) {
      kept += static_cast<char>(' ' + (at(1) - 0xBC) * 64 + at(2) - 0x80);
      i += 2;
    } else if (at(0) == 0xCC || (at(0) >= 0xC3 && at(0) <= 0xC5)) {
      if (at(0) == 0xCC && !kept.empty()) kept.pop_back();
      ++i;
    } else {
      kept += name[i];
    }
  }
  return simplified(kept);
}

// A list declares no nodes, so a misspelt name silently makes a new node.
void warn_of_similar_names(Draft& draft) {
  std::unordered_map<std::string, const DraftNode*> first;
  for (const DraftNode& node : draft.nodes) {
    const std::string kept = normalised_name(node.key);
    if (kept.find_first_not_of("0123456789") == std::string::npos) continue;
    if (const auto [similar, is_new] = first.emplace(kept, &node); !is_new) {
      return draft.notes.warn(fmt::format("{} at {} and {} at {} were taken for different nodes",
                                          quote(similar->second->key), similar->second->location,
                                          quote(node.key), node.location));
    }
  }
}

// Whole numbers go in their own order, so that a matrix can refer to them by position.
void add_listed_nodes(Draft& draft, const ListStructure& structure) {
  std::unordered_set<std::string> seen;
  for (const DraftLink& link : draft.links) {
    for (const std::string& name : {link.from, link.to}) {
      if (seen.insert(name).second) draft.nodes.push_back({link.location, name, {.name = name}});
    }
  }
  const bool numbered = std::all_of(seen.begin(), seen.end(), [](const std::string& name) {
    return name.size() < 10 && name.find_first_not_of("0123456789") == std::string::npos;
  });
  // A count of nodes keeps those that no link touches, if their numbers are plain.
  const double count = structure.counts.empty() ? 0 : structure.counts[0];
  const int base = seen.contains("0") ? 0 : 1;
  const auto in_range = [&](const std::string& name) {
    return std::stoi(name) < base + count && std::to_string(std::stoi(name)) == name;
  };
  const bool counts_links = structure.counts.size() == 1 && count == static_cast<double>(draft.links.size());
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

bool has_cells(const ListStructure& structure, const Column& column) {
  return std::any_of(structure.body.begin(), structure.body.end(),
                     [&](const GridRow& row) { return !means_missing(row.cell(column.index)); });
}

bool is_row_id(const ListStructure& structure, const Column& column) {
  return column.index == 0 &&
         (structure.starts_with_ids || (structure.body.size() > 1 && numbers_the_rows(structure.body, 0)));
}

// With no header, the first number after the ends.
const Column* length_by_position(const ListStructure& structure, Notes& notes) {
  std::vector<const Column*> numeric = structure.others();
  std::erase_if(numeric,
                [&](const Column* column) { return !column->has_numbers || is_row_id(structure, *column); });
  std::stable_partition(numeric.begin(), numeric.end(),
                        [&](const Column* column) { return column->index > structure.to; });
  if (numeric.size() > 1) {
    notes.warn(
        fmt::format("there is no header, and several columns could be the length; `LoadOptions::length = "
                    "\"{}\"` takes the next",
                    numeric[1]->argument()));
  }
  if (numeric.empty()) return nullptr;
  const auto is_a_fraction = [&](const GridRow& row) {
    return parse_number(row.cell(numeric[0]->index)).value_or(1) < 1;
  };
  if (std::all_of(structure.body.begin(), structure.body.end(), is_a_fraction))
    notes.warn(
        "there is no header, and every length is below 1; if they are not lengths, say `LoadOptions::length "
        "= \"hops\"`");
  return numeric[0];
}

// In a header such as "u,v,m" the letters are symbols, but in "from,to,m" it is a unit.
bool is_bare_metres(const ListStructure& structure, const Column& column) {
  return lowercase(column.header) == "m" && structure.columns[structure.from].header.size() > 1;
}

const Column* length_by_symbol(const ListStructure& structure, Notes& notes) {
  if (structure.columns.size() != 3 || structure.columns[structure.from].header.size() != 1) return nullptr;
  const Column* column = structure.others()[0];
  if (!is_one_of(lowercase(column->header), "w d l c m")) return nullptr;
  notes.warn(fmt::format(
      "the letter {} was assumed to stand for the length; `LoadOptions::length = \"{}\"` confirms it",
      column->label(), column->argument()));
  return column;
}

const Column* length_by_header(const ListStructure& structure, const Column* price, bool has_coordinates,
                               Notes& notes) {
  std::vector<const Column*> best;
  const Column* unknown = nullptr;
  const Column* weight = nullptr;
  Match best_match = Match::kLikely;
  for (const Column* column : structure.others()) {
    Match match = is_bare_metres(structure, *column) ? Match::kLikely : column->name.length();
    if (!has_cells(structure, *column)) match = Match::kNo;
    if (match > best_match) best.clear();
    best_match = std::max(best_match, match);
    if (match == best_match) best.push_back(column);
    if (simplified(column->header) == "weight") weight = column;
    const bool is_known = column == price || column->name.rules_out_length() || column->name.is_link_id() ||
                          is_row_id(structure, *column);
    if (unknown == nullptr && column->has_numbers && !is_known) unknown = column;
  }
  if (best.size() > 1) {
    structure.refuse(
        "more than one column is named like a length",
        fmt::format("say which with `LoadOptions::length = \"{}\"` or `LoadOptions::length = \"{}\"`",
                    best[0]->argument(), best[1]->argument()));
  }
  if (!best.empty()) return best[0];
  if (has_coordinates) return nullptr;
  if (weight != nullptr || unknown == nullptr) return weight;
  if (const Column* symbol = length_by_symbol(structure, notes)) return symbol;
  structure.refuse("no column is named like a length",
                   fmt::format("pick one, as in `LoadOptions::length = \"{}\"`, or count spans with "
                               "`LoadOptions::length = \"hops\"`",
                               unknown->argument()));
}

const Column* choose_length(const ListStructure& structure, const ReadOptions& options, const Column* price,
                            bool has_coordinates, Notes& notes) {
  if (options.length == "hops") return nullptr;
  const bool has_dictionaries = !structure.body[0].dictionary.empty();
  if (options.length != "auto") {
    const Column* column = structure.find(options.length);
    if (column != nullptr ? column->index != structure.from && column->index != structure.to
                          : has_dictionaries)
      return column;
    structure.refuse(
        fmt::format("`LoadOptions::length` {} picks no column besides the ends", quote(options.length)),
        "give a header or a number, or count spans with `LoadOptions::length = \"hops\"`");
  }
  return structure.has_header ? length_by_header(structure, price, has_coordinates, notes)
                              : length_by_position(structure, notes);
}

// Of the columns that name or number the links, the one that tells the most apart, with words before numbers.
// The two directions of a span may share a name.
const Column* choose_name(const ListStructure& structure, const Column* length) {
  const Column* best = nullptr;
  std::pair<std::size_t, bool> best_score;
  for (const Column* column : structure.others()) {
    if (column == length ||
        !(column->name.is_link_id() || (column->header.empty() && is_row_id(structure, *column))))
      continue;
    Names names = names_in(structure.body, {column->index});
    names.erase("");
    const std::pair score(names.size(), !column->has_numbers);
    if (2 * names.size() >= structure.body.size() && score > best_score) {
      best = column;
      best_score = score;
    }
  }
  return best;
}

// Ids such as 1.0 are whole numbers that a program padded, unless there are ids such as 1.1 too.
bool has_dotted_ends(const ListStructure& structure) {
  return std::any_of(structure.body.begin(), structure.body.end(), [&](const GridRow& row) {
    return is_dotted_id(row.cell(structure.from)) || is_dotted_id(row.cell(structure.to));
  });
}

void read_links(Draft& draft, const ListStructure& structure, const TableNumbers& numbers,
                const Column* name) {
  const bool dotted = has_dotted_ends(structure);
  const auto id = [&](std::string_view cell) { return dotted ? std::string(cell) : plain_id(cell); };
  for (const GridRow& row : structure.body) {
    DraftLink& link = draft.links.emplace_back(
        DraftLink{row.location(), id(row.cell(structure.from)), id(row.cell(structure.to))});
    if (name != nullptr) link.name = row.cell(name->index);
    std::vector<std::pair<std::string, Attribute>> attributes;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string& cell = row.cells[i];
      if (i != structure.from && i != structure.to && !cell.empty())
        attributes.emplace_back(structure.columns[i].key, Attribute{numbers.parse(cell), cell});
    }
    link.attributes.insert(attributes.begin(), attributes.end());
    if (!row.dictionary.empty()) read_dictionary(row.dictionary, link);
  }
}

// A list of risks in the last column may run on past it, where it has no quotes.
void read_risk_columns(Draft& draft, const ListStructure& structure, const Column* length, char delimiter) {
  const auto last = std::find_if(structure.columns.rbegin(), structure.columns.rend(),
                                 [](const Column& column) { return !column.header.empty(); });
  for (const Column* column : structure.others()) {
    if (column == length || !mentions_risks(column->header)) continue;
    for (std::size_t i = 0; i < structure.body.size(); ++i) {
      const GridRow& row = structure.body[i];
      std::string text(row.cell(column->index));
      for (std::size_t next = column->index + 1; column == &*last && next < row.cells.size(); ++next)
        text.append(delimiter == ' ' ? " " : ";").append(row.cells[next]);
      keep_if_risks(column->header, text, draft.links[i].risks);
    }
  }
}

// Each link gets the unit from a column of units, or else from a title.
void state_units(Draft& draft, const ListStructure& structure, const Column& length) {
  const bool is_length = length.header.empty() ||
                         length.name.has({WordKind::kLength, WordKind::kLengthUnit, WordKind::kUnknown});
  const Column* units = is_length ? structure.units_of(length, length_unit) : nullptr;
  if (const std::size_t next = length.index + 1;
      units == nullptr && is_length && next < structure.columns.size()) {
    // A unit that we do not know must not pass for km.
    if (structure.columns[next].name.is_unit() && !structure.columns[next].has_numbers)
      units = &structure.columns[next];
  }
  std::optional<Unit> stated = length.name.stated_length_unit();
  if (!stated && is_length) stated = unit_in_titles(structure.titles, /*for_demands=*/false);
  if (!stated && is_bare_metres(structure, length)) stated = length_unit("m");
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    std::string_view unit = units != nullptr ? structure.body[i].cell(units->index) : "";
    if (unit.empty() && stated) unit = stated->symbol;
    if (!unit.empty()) draft.links[i].attributes[unit_attribute(length.key)].text = unit;
  }
}

// A capacity or a price may have decimals where no length does, and so show a mark that the lengths left
// open.
void reread_decimals(Draft& draft, const ListStructure& structure, const Column& column, char delimiter,
                     const ReadOptions& options) {
  const auto is_unread = [&](const DraftLink& link) {
    const auto found = link.attributes.find(column.key);
    return found != link.attributes.end() && !found->second.number && looks_numeric(found->second.text);
  };
  if (std::ranges::none_of(draft.links, is_unread)) return;
  std::vector<bool> is_value(structure.columns.size());
  is_value[column.index] = true;
  std::optional<TableNumbers> numbers;
  try {
    numbers.emplace(structure.body, is_value, delimiter, options);
  } catch (const InputError& error) {
    return draft.notes.warn(fmt::format("column {} was not read whole: {}", column.label(), error.what()));
  }
  for (DraftLink& link : draft.links) {
    if (const auto found = link.attributes.find(column.key); found != link.attributes.end())
      found->second.number = numbers->parse(found->second.text);
  }
}

}  // namespace

Draft read_link_list(const Grid& grid, const ReadOptions& options, bool has_coordinates) {
  Draft draft{.listing = Listing::kMaybeDirected};
  const ListStructure structure = find_list_structure(grid, options, draft.notes);
  const Column* price = options.cost.empty() ? nullptr : structure.find(options.cost);
  const Column* length = choose_length(structure, options, price, has_coordinates, draft.notes);
  std::vector<bool> is_value(structure.columns.size());
  if (length != nullptr) is_value[length->index] = true;
  read_links(draft, structure, TableNumbers(structure.body, is_value, grid.delimiter, options),
             choose_name(structure, length));
  const auto rows = static_cast<double>(structure.body.size());
  if (structure.counts.size() > 1 && structure.counts[1] != rows && 2 * structure.counts[1] != rows) {
    draft.notes.warn(fmt::format("the file counts {} links, but has {} rows", structure.counts[1], rows));
  }
  read_risk_columns(draft, structure, length, grid.delimiter);
  if (price != nullptr) draft.price_attribute = price->key;
  for (const Column* column : structure.others()) {
    const bool is_wanted = column->name.capacity() != Match::kNo || column->name.price() != Match::kNo;
    if (column != length && (is_wanted || column == price))
      reread_decimals(draft, structure, *column, grid.delimiter, options);
  }
  if (length != nullptr) {
    draft.length_attribute = length->key;
    state_units(draft, structure, *length);
  }
  add_listed_nodes(draft, structure);
  warn_of_similar_names(draft);
  if (length != nullptr)
    options.no_span ? drop_no_span(draft, *options.no_span)
                    : refuse_an_unnamed_no_span(draft, /*is_matrix=*/false);
  return draft;
}

}  // namespace hitless::io
