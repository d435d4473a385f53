#include "io/readers/list_layout.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <unordered_set>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/draft.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kLongestPreamble = 100;

using Names = std::unordered_set<std::string>;

// "Source node", "src_id" and "From" are all the first end.
// A letter or a number alone could be a node's name.
std::optional<int> end_named(std::string_view cell, bool allow_short) {
  std::string word = simplified(cell);
  bool qualified = false;
  for (const std::string_view filler :
       {"name", "index", "id", "node", "city", "site", "vertex", "router", "endpoint", "end"}) {
    if (word.size() == filler.size() || !(word.starts_with(filler) || word.ends_with(filler))) continue;
    word.erase(word.starts_with(filler) ? 0 : word.size() - filler.size(), filler.size());
    qualified = qualified || allow_short;
  }
  const auto is_any = [&](std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), word) != names.end();
  };
  if (is_any({"source", "src", "from", "origin", "start", "ingress", "tail"})) return 0;
  if (is_any({"destination", "dest", "dst", "to", "target", "tgt", "sink", "egress", "head", "end"}))
    return 1;
  if (allow_short && (is_any({"a", "s", "u", "i"}) || (qualified && word == "1"))) return 0;
  if (allow_short && (is_any({"b", "z", "d", "t", "v", "j"}) || (qualified && word == "2"))) return 1;
  return std::nullopt;
}

std::optional<std::array<std::size_t, 2>> ends_in(const GridRow& row, bool allow_short) {
  std::array<std::optional<std::size_t>, 2> ends;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (const auto end = end_named(row.cells[i], allow_short); end && !ends.at(*end)) ends.at(*end) = i;
  }
  return ends[0] && ends[1] ? std::optional(std::array{*ends[0], *ends[1]}) : std::nullopt;
}

// What most rows look like.
struct Shape {
  explicit Shape(std::span<const GridRow> rows) {
    const std::span<const GridRow> sample = rows.last((rows.size() + 1) / 2);
    std::map<std::size_t, int> widths;
    for (const GridRow& row : sample) {
      if (++widths[row.cells.size()] >= widths[width]) width = row.cells.size();
    }
    for (std::size_t i = 0; i < width; ++i) {
      const auto numbers = std::count_if(sample.begin(), sample.end(),
                                         [&](const GridRow& row) { return looks_numeric(row.cell(i)); });
      numeric.push_back(2 * numbers > std::ssize(sample));
    }
  }

  [[nodiscard]] bool fits(const GridRow& row) const {
    if (row.is_comment || row.cells.size() < width) return false;
    for (std::size_t i = 0; i < width; ++i) {
      if (numeric[i] && !looks_numeric(row.cells[i])) return false;
    }
    return true;
  }

  std::size_t width = 0;
  std::vector<bool> numeric;
};

Names names_in(std::span<const GridRow> rows, std::initializer_list<std::size_t> columns) {
  Names names;
  for (const GridRow& row : rows) {
    for (const std::size_t column : columns) names.insert(plain_id(row.cell(column)));
  }
  return names;
}

// Such as "14", "14 22" or "Nodes: 14  Links: 22".
std::vector<double> counts_in(const GridRow& row) {
  std::vector<double> counts;
  for (const std::string& cell : row.cells) {
    std::string spaced = cell;
    std::replace_if(
        spaced.begin(), spaced.end(), [](char c) { return c == ':' || c == '='; }, ' ');
    for (const std::string_view word : words(spaced)) {
      const std::string simple = simplified(word);
      const auto is_label = [&](std::string_view label) { return simple.find(label) != std::string::npos; };
      if (const auto number = parse_number(word); number && *number >= 0 && *number == std::floor(*number)) {
        counts.push_back(*number);
      } else if (!is_label("node") && !is_label("edge") && !is_label("link")) {
        return {};
      }
    }
  }
  return counts.size() <= 2 ? counts : std::vector<double>();
}

// Two numbers that count the rows after them, one way or both, and no fewer than the nodes in those.
bool counts_the_rest(const GridRow& row, std::span<const GridRow> rest) {
  const std::vector<double> counts = counts_in(row);
  const auto rows = static_cast<double>(rest.size());
  return counts.size() == 2 && (counts[1] == rows || 2 * counts[1] == rows) &&
         counts[0] == static_cast<double>(names_in(rest, {0, 1}).size());
}

bool numbers_the_rows(std::span<const GridRow> rows, std::size_t column) {
  const double first = parse_number(rows[0].cell(column)).value_or(-1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_number(rows[i].cell(column)) != first + static_cast<double>(i)) return false;
  }
  return first == 0 || first == 1;
}

// A first column in which nothing repeats, before two that name the same nodes, only identifies the rows.
bool starts_with_ids(std::span<const GridRow> rows, std::size_t width) {
  const Names first = names_in(rows, {0});
  if (width < 3 || rows.size() < 3 || first.size() < rows.size()) return false;
  const Names second = names_in(rows, {1});
  const Names third = names_in(rows, {2});
  const auto shared_with_second = [&](const Names& names) {
    return std::count_if(names.begin(), names.end(),
                         [&](const std::string& name) { return second.contains(name); });
  };
  if (third.size() < 2 || 2 * shared_with_second(third) < std::ssize(third)) return false;
  return shared_with_second(first) == 0 || (width > 3 && numbers_the_rows(rows, 0));
}

// Returns where the data start, and sets the header if a row names both ends.
std::size_t find_body(std::span<const GridRow> rows, const Shape& shape, const ReadOptions& options,
                      const GridRow*& header) {
  std::size_t start = 0;
  for (std::size_t i = 0; i < std::min(rows.size(), kLongestPreamble) && options.header.value_or(true); ++i) {
    const bool like_data = shape.fits(rows[i]);
    const bool has_number = std::any_of(rows[i].cells.begin(), rows[i].cells.end(),
                                        [](const std::string& c) { return looks_numeric(c); });
    const bool is_title = shape.width > 1 && rows[i].cells.size() > shape.width + 1 && shape.numeric.back();
    if (!has_number && (!is_title || !rows[i].is_comment) && ends_in(rows[i], /*allow_short=*/false) &&
        rows[i].cells.size() >= shape.width) {
      header = &rows[i];
      start = i + 1;
    } else if (like_data && (header != nullptr || has_number)) {
      break;
    }
    if (header != nullptr && !header->is_comment && !is_title) return start;
  }
  if (header != nullptr) return start;
  while (start < rows.size() &&
         (!shape.fits(rows[start]) || (start < 3 && counts_the_rest(rows[start], rows.subspan(start + 1)))))
    ++start;
  const bool has_numbers = std::find(shape.numeric.begin(), shape.numeric.end(), true) != shape.numeric.end();
  // In a list of names alone, a title looks like a row but for its length.
  while (!has_numbers && start < rows.size() && rows[start].cells.size() > shape.width) ++start;
  if (start > 0 && !rows[start - 1].is_comment && rows[start - 1].cells.size() >= shape.width &&
      counts_in(rows[start - 1]).empty()) {
    if (has_numbers && options.header.value_or(true)) header = &rows[start - 1];
  }
  if (header == nullptr && options.header.value_or(false) && start < rows.size()) header = &rows[start++];
  return start;
}

// A first row of words that no other row names could be a header, or a link on its own.
void settle_first_row(ListLayout& layout, const Shape& shape, const ReadOptions& options,
                      const GridRow*& header) {
  const bool has_numbers = std::find(shape.numeric.begin(), shape.numeric.end(), true) != shape.numeric.end();
  if (header != nullptr || options.header || has_numbers || layout.body.size() < 3 || options.for_demands)
    return;
  const Names later = names_in(layout.body.subspan(1), {0, 1});
  const GridRow& first = layout.body[0];
  if (later.contains(plain_id(first.cell(0))) || later.contains(plain_id(first.cell(1)))) return;
  if (!ends_in(first, /*allow_short=*/true)) {
    throw InputError(first.place() +
                     ": this could be a header or a link; say which with --header yes or --header no");
  }
  header = &first;
  layout.body = layout.body.subspan(1);
}

void name_columns(ListLayout& layout, std::size_t width, const GridRow* header) {
  layout.has_header = header != nullptr;
  const auto named = header != nullptr ? ends_in(*header, /*allow_short=*/true) : std::nullopt;
  const auto plainly = header != nullptr ? ends_in(*header, /*allow_short=*/false) : std::nullopt;
  const std::size_t first = starts_with_ids(layout.body, width) ? 1 : 0;
  const std::array<std::size_t, 2> ends = plainly.value_or(named.value_or(std::array{first, first + 1}));
  layout.from = ends[0];
  layout.to = ends[1];
  for (std::size_t i = 0; i < width; ++i) {
    const std::string_view name = header != nullptr ? header->cell(i) : "";
    layout.names.push_back(name.empty() ? std::to_string(i + 1) : std::string(name));
    const bool is_id = i == 0 && (first == 1 || (layout.body.size() > 1 && numbers_the_rows(layout.body, 0)));
    if (i != layout.from && i != layout.to && !is_id) layout.values.push_back(i);
  }
}

}  // namespace

ListLayout find_layout(const Grid& grid, const ReadOptions& options, Notes& notes) {
  const std::span<const GridRow> rows = grid.rows;
  if (rows.empty() || rows.back().is_comment) throw InputError("the file has no rows of data");
  const Shape shape(rows);
  if (shape.width < 2)
    throw InputError(
        fmt::format("{}: not in a known format; see {}", rows.back().place(), options.format_flag()));
  const GridRow* header = nullptr;
  ListLayout layout{rows.subspan(find_body(rows, shape, options, header))};
  const bool only_a_header =
      layout.body.size() == 1 && shape.width > 2 && !shape.numeric.back() && ends_in(layout.body[0], true);
  if (layout.body.empty() || only_a_header) throw InputError("the file has no rows of data");
  settle_first_row(layout, shape, options, header);
  name_columns(
      layout,
      header != nullptr && grid.delimiter != ' ' ? std::max(shape.width, header->cells.size()) : shape.width,
      header);

  const Names nodes = names_in(layout.body, {layout.from, layout.to});
  for (const GridRow& row : rows.first(rows.size() - layout.body.size())) {
    const std::vector<double> counts = counts_in(row);
    const bool names_a_node =
        nodes.contains(plain_id(row.cell(layout.from))) || nodes.contains(plain_id(row.cell(layout.to)));
    const bool is_count = !counts.empty() && (counts.size() == 1 || !names_a_node ||
                                              counts[0] >= static_cast<double>(nodes.size()));
    const bool is_header =
        &row == header && (options.header || !names_a_node || ends_in(row, /*allow_short=*/false));
    if (row.is_comment || is_header) continue;
    if (is_count) {
      layout.counts.insert(layout.counts.end(), counts.begin(), counts.end());
    } else if (names_a_node && row.cells.size() > 1 && (row.cells.size() <= shape.width || &row == header)) {
      throw InputError(
          row.place() +
          ": this names a node, but does not look like the other rows; if it is a header, say --header yes");
    } else {
      notes.inform(row.place() + " was taken for a title");
    }
  }
  return layout;
}

}  // namespace hitless::io
