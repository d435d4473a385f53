#include "io/readers/list_ends.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include <fmt/core.h>

#include "io/draft.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// Only this many columns are searched, since every pair of them is tried.
constexpr std::size_t kMaxColumnsForEnds = 200;

struct Ends {
  std::size_t from = 0, to = 1;
  bool is_worded = false;  // As "source" and "to" are, and "a" and "site 2" are not.
};

// The pairs of columns whose names are the best match. Partners are alike but for the side, as "A site" and
// "Z site" are.
std::vector<Ends> named_ends(std::span<const std::string> headers) {
  std::vector<std::pair<std::size_t, EndName>> named;
  for (std::size_t i = 0; i < std::min(headers.size(), kMaxColumnsForEnds); ++i) {
    if (const auto end = ColumnName(headers[i]).end()) named.emplace_back(i, *end);
  }
  std::vector<Ends> best;
  std::tuple best_score(Match::kNo, false, false);
  for (const auto& [i, first] : named) {
    for (const auto& [j, second] : named) {
      if (!first.goes_before(second)) continue;
      const bool letters_adjoin = first.side.size() == 1 && first.rest.empty() && j == i + 1;  // In "s,t,d".
      const std::tuple score(std::min(first.match, second.match), first.rest == second.rest, letters_adjoin);
      if (score > best_score) best.clear();
      best_score = std::max(best_score, score);
      if (score == best_score)
        best.push_back({i, j, first.side.size() > 1 && second.side.size() > 1 && second.is_second()});
    }
  }
  return best;
}

std::ptrdiff_t count_shared(const Names& a, const Names& b) {
  return std::count_if(a.begin(), a.end(), [&](const std::string& name) { return b.contains(name); });
}

// Whether one pair only calls the same nodes by other names.
bool give_the_same_links(std::span<const GridRow> rows, const Ends& a, const Ends& b) {
  std::unordered_map<std::string_view, std::string_view> forward;
  std::unordered_map<std::string_view, std::string_view> backward;
  const auto agree = [&](std::string_view x, std::string_view y) {
    return forward.emplace(x, y).first->second == y && backward.emplace(y, x).first->second == x;
  };
  return std::all_of(rows.begin(), rows.end(), [&](const GridRow& row) {
    return agree(row.cell(a.from), row.cell(b.from)) && agree(row.cell(a.to), row.cell(b.to));
  });
}

std::string ends_advice(const ListStructure& structure, const Ends& ends, const ReadOptions& options) {
  return fmt::format("`{} = \"{},{}\"`", options.ends_field(), structure.columns[ends.from].argument(),
                     structure.columns[ends.to].argument());
}

// A header may itself hold a comma, so each comma is tried.
Ends chosen_ends(const ListStructure& structure, const ReadOptions& options) {
  const std::string_view choice = options.ends;
  for (std::size_t at = choice.find(','); at != std::string_view::npos; at = choice.find(',', at + 1)) {
    const Column* from = structure.find(choice.substr(0, at));
    const Column* to = structure.find(choice.substr(at + 1));
    if (from != nullptr && to != nullptr && from != to) return {from->index, to->index};
  }
  structure.refuse(fmt::format("`{}` {} does not pick two columns", options.ends_field(), quote(choice)),
                   "give two headers or numbers, with a comma between");
}

Ends settle_between(const ListStructure& structure, const std::vector<Ends>& pairs,
                    const ReadOptions& options) {
  Ends chosen = pairs[0];
  for (const Ends& other : pairs) {
    if (!give_the_same_links(structure.body, chosen, other)) {
      structure.refuse("more than one pair of columns could be the ends",
                       fmt::format("say which with {} or {}", ends_advice(structure, chosen, options),
                                   ends_advice(structure, other, options)));
    }
    if (structure.columns[chosen.from].has_numbers && !structure.columns[other.from].has_numbers)
      chosen = other;
  }
  return chosen;
}

// Advice on which ends to choose: the two columns that share the most names.
std::string example_ends(const ListStructure& structure, const ReadOptions& options) {
  constexpr std::size_t kSampled = 12;
  std::vector<Names> names;
  for (std::size_t i = 0; i < std::min(structure.columns.size(), kSampled); ++i) {
    names.push_back(names_in(structure.body, {i}));
    names.back().erase("");
  }
  Ends best;
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = i + 1; j < names.size(); ++j) {
      if (count_shared(names[i], names[j]) > count_shared(names[best.from], names[best.to])) best = {i, j};
    }
  }
  if (count_shared(names[best.from], names[best.to]) > 0) return ends_advice(structure, best, options);
  return fmt::format("`{} = \"COLUMN,COLUMN\"` (each end needs a column of its own)", options.ends_field());
}

// A header with no word for a side: "City,City,km", "Node,Neighbour", or a language that we do not know.
Ends unsided_ends(const ListStructure& structure, const ReadOptions& options, Notes& notes) {
  std::vector<std::size_t> nodes;
  std::vector<std::size_t> unknown;
  for (const Column& column : structure.columns) {
    const std::optional<EndName> end = column.name.end();
    if (column.name.is_node() || (end && end->is_second() && nodes.size() == 1))
      nodes.push_back(column.index);
    if (column.name.has_only({WordKind::kUnknown}) && (!column.has_numbers || structure.columns.size() == 2))
      unknown.push_back(column.index);
  }
  const auto could_be_ends = [&](const std::vector<std::size_t>& pair) {
    return pair.size() == 2 &&
           (options.for_demands || structure.columns.size() == 2 ||
            count_shared(names_in(structure.body, {pair[0]}), names_in(structure.body, {pair[1]})) > 0);
  };
  if (could_be_ends(nodes)) return {nodes[0], nodes[1]};
  if (could_be_ends(unknown)) {
    const Ends ends{unknown[0], unknown[1]};
    notes.warn(fmt::format("the header does not name the ends, so they were assumed; {} confirms them",
                           ends_advice(structure, ends, options)));
    return ends;
  }
  structure.refuse("the header does not say which columns are the two ends",
                   "pick them by name or number, as in " + example_ends(structure, options));
}

Ends positional_ends(const ListStructure& structure, const ReadOptions& options) {
  const std::size_t first = structure.starts_with_ids ? 1 : 0;
  const auto all_numbers = [&](std::size_t column) {
    return std::all_of(structure.body.begin(), structure.body.end(),
                       [&](const GridRow& row) { return looks_numeric(row.cell(column)); });
  };
  const auto only_one_is_numeric = [&](std::size_t a, std::size_t b) {
    return all_numbers(a) && !structure.columns[b].has_numbers;
  };
  if (!options.for_demands &&
      (only_one_is_numeric(first, first + 1) || only_one_is_numeric(first + 1, first))) {
    structure.refuse("there is no header, and the first two columns do not look like the two ends of links",
                     "pick the ends by number, as in " + example_ends(structure, options));
  }
  return {first, first + 1};
}

}  // namespace

bool names_the_ends(const GridRow& row, Match at_least, const ReadOptions& options) {
  const std::vector<std::string_view> wanted = split(options.ends, ',');
  const auto is_in_row = [&](std::string_view name) {
    return !is_digits(trim(name)) &&
           std::any_of(row.cells.begin(), row.cells.end(), [&](const std::string& cell) {
             return !cell.empty() && simplified(cell) == simplified(name);
           });
  };
  if (wanted.size() == 2 && is_in_row(wanted[0]) && is_in_row(wanted[1])) return true;
  const std::vector<Ends> pairs = named_ends(row.cells);
  return !pairs.empty() && (at_least != Match::kPlain || pairs[0].is_worded);
}

// Nothing repeats in it, and it stands before two columns that name the same nodes.
bool starts_with_ids(std::span<const GridRow> rows, std::size_t width) {
  const Names first = names_in(rows, {0});
  if (width < 3 || rows.size() < 3 || first.size() < rows.size()) return false;
  const Names second = names_in(rows, {1});
  const Names third = names_in(rows, {2});
  if (third.size() < 2 || 2 * count_shared(third, second) < std::ssize(third)) return false;
  return count_shared(first, second) == 0 || (width > 3 && numbers_the_rows(rows, 0));
}

void choose_ends(ListStructure& structure, const ReadOptions& options, Notes& notes) {
  std::vector<std::string> headers;
  headers.reserve(structure.columns.size());
  for (const Column& column : structure.columns) headers.push_back(column.header);
  Ends ends;
  if (!options.ends.empty()) {
    ends = chosen_ends(structure, options);
  } else if (!structure.has_header) {
    ends = positional_ends(structure, options);
  } else if (const std::vector<Ends> pairs = named_ends(headers); !pairs.empty()) {
    ends = settle_between(structure, pairs, options);
  } else {
    ends = unsided_ends(structure, options, notes);
  }
  structure.from = ends.from;
  structure.to = ends.to;
  notes.inform(fmt::format("the {} are columns {} and {}",
                           options.for_demands ? "source and destination" : "ends",
                           structure.columns[ends.from].label(), structure.columns[ends.to].label()));
}

}  // namespace hitless::io
