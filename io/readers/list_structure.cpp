#include "io/readers/list_structure.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/draft.h"
#include "io/readers/list_ends.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kMaxPreambleRows = 100;
constexpr std::size_t kMaxColumns = 16384;  // As in a spreadsheet.

// What most rows look like.
struct Shape {
  explicit Shape(std::span<const GridRow> rows) {
    const std::span<const GridRow> sample = rows.last((rows.size() + 1) / 2);
    std::map<std::size_t, int> widths;
    for (const GridRow& row : sample) {
      if (++widths[row.cells.size()] >= widths[width]) width = row.cells.size();
    }
    needed = width;
    for (std::size_t i = 0; i < width; ++i) {
      const auto numbers = std::count_if(sample.begin(), sample.end(),
                                         [&](const GridRow& row) { return looks_numeric(row.cell(i)); });
      numeric.push_back(2 * numbers > std::ssize(sample));
      if (i >= 2 && numeric[i]) needed = std::min(needed, i + 1);
    }
  }

  [[nodiscard]] bool has_numbers() const {
    return std::find(numeric.begin(), numeric.end(), true) != numeric.end();
  }

  [[nodiscard]] bool fits(const GridRow& row) const {
    if (row.is_comment || row.cells.size() < needed) return false;
    for (std::size_t i = 0; i < width; ++i) {
      if (numeric[i] && !looks_numeric(row.cell(i)) && (i < needed || !means_missing(row.cell(i))))
        return false;
    }
    return true;
  }

  std::size_t width = 0;
  std::size_t needed = 0;  // Up to the first number after the ends. Later columns may be ragged.
  std::vector<bool> numeric;
};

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
      } else if (!is_label("node") && !is_label("edge") && !is_label("link") && simple != "demands") {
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

// A forecast has years for headers.
bool has_a_number(const GridRow& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
    const bool is_year = cell.size() == 4 && cell.starts_with("20") && is_digits(cell);
    return !is_year && looks_numeric(cell);
  });
}

// In a header such as "Node A  Node B  Length (km)", spaces separate both the columns and the words of one.
std::vector<std::string> join_header_words(std::vector<std::string> cells, std::size_t width) {
  const auto join_where = [&](const auto& belong_together) {
    for (std::size_t i = 0; i + 1 < cells.size() && cells.size() > width; ++i) {
      if (!belong_together(cells[i], cells[i + 1])) continue;
      cells[i] += ' ' + cells[i + 1];
      cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(i--) + 1);
    }
  };
  if (cells.size() > kMaxPreambleRows) return cells;
  join_where([](const std::string& /*first*/, const std::string& second) {
    return second.starts_with('(') || second.starts_with('[');
  });
  join_where([](const std::string& first, const std::string& second) {
    const ColumnName joined(first + ' ' + second);
    const bool both_ends =
        ColumnName(first).end() && (ColumnName(second).end() || first.find(' ') != std::string::npos);
    return (joined.end() && !both_ends && !joined.has({WordKind::kLink, WordKind::kId})) ||
           joined.length() == Match::kPlain;
  });
  return cells;
}

class ListStructureFinder {
 public:
  ListStructureFinder(const Grid& grid, const ReadOptions& options, Notes& notes)
      : rows_(grid.rows), delimiter_(grid.delimiter), shape_(rows_), options_(options), notes_(notes) {}

  ListStructure find() {
    if (shape_.width < 2) {
      throw InputError(fmt::format("{}: not in a known format; see `{}`", rows_.back().location(),
                                   options_.format_field()));
    }
    structure_.body = rows_.subspan(find_plain_header().value_or(0));
    if (header_ == nullptr) find_body();
    const bool only_a_header = structure_.body.size() == 1 && header_ == nullptr && shape_.width > 2 &&
                               !has_a_number(structure_.body[0]) &&
                               names_the_ends(structure_.body[0], Match::kLikely, options_);
    if (structure_.body.empty() || only_a_header) throw InputError("the file has no rows of data");
    settle_first_row();
    name_columns();
    choose_ends(structure_, options_, notes_);
    check_preamble();
    drop_last_total();
    check_rows();
    return std::move(structure_);
  }

 private:
  [[nodiscard]] std::size_t widest() const {
    std::size_t width = 0;
    for (const GridRow& row : structure_.body) width = std::max(width, row.cells.size());
    return width;
  }

  [[nodiscard]] std::vector<std::string> headers_in(const GridRow& row, std::size_t width) const {
    return delimiter_ == ' ' ? join_header_words(row.cells, width) : row.cells;
  }

  // A row that names both ends by words such as "from" and "to". Returns where the data start.
  std::optional<std::size_t> find_plain_header() {
    std::optional<std::size_t> start;
    for (std::size_t i = 0; i < std::min(rows_.size(), kMaxPreambleRows) && options_.header.value_or(true);
         ++i) {
      const GridRow& row = rows_[i];
      const bool has_number = has_a_number(row);
      const bool is_title = delimiter_ == ' ' && headers_in(row, shape_.width).size() > shape_.width + 1 &&
                            shape_.numeric.back();
      if (!has_number && (!is_title || !row.is_comment) && row.cells.size() + 1 >= shape_.needed &&
          names_the_ends(row, Match::kPlain, options_)) {
        header_ = &row;
        start = i + 1;
        if (!row.is_comment && !is_title) break;
      } else if (shape_.fits(row) && (start || has_number)) {
        break;
      } else if (start && !row.is_comment && names_the_ends(row, Match::kLikely, options_)) {
        header_ = &row;  // What came before was a title that spoke of "from" and "to".
        return i + 1;
      }
    }
    return start;
  }

  // Whether the row before the data is their header, and no title.
  [[nodiscard]] bool heads_the_body(const GridRow& row) const {
    if (!options_.header.value_or(true) || !counts_in(row).empty() || row.cells.size() < shape_.needed)
      return false;
    const GridRow joined{.cells = headers_in(row, widest())};
    const bool has_ends = names_the_ends(joined, Match::kLikely, options_);
    const bool lines_up = joined.cells.size() <= widest();
    if (!row.is_comment) return shape_.has_numbers() && (lines_up || has_ends || delimiter_ != ' ');
    const auto nodes = std::count_if(joined.cells.begin(), joined.cells.end(),
                                     [](const std::string& cell) { return ColumnName(cell).is_node(); });
    return lines_up && !has_a_number(row) && shape_.has_numbers() && (has_ends || nodes == 2);
  }

  void find_body() {
    std::size_t start = 0;
    while (start < rows_.size() && (!shape_.fits(rows_[start]) ||
                                    (start < 3 && counts_the_rest(rows_[start], rows_.subspan(start + 1)))))
      ++start;
    // In a list of names alone, a title looks like a row but for its length.
    while (!shape_.has_numbers() && start < rows_.size() && rows_[start].cells.size() > shape_.width) ++start;
    structure_.body = rows_.subspan(start);
    if (start > 1 && is_unit_row(rows_[start - 1])) {
      structure_.body = rows_.subspan(--start);
    }
    if (start > 0 && heads_the_body(rows_[start - 1])) {
      header_ = &rows_[start - 1];
    } else if (options_.header.value_or(false) && start < rows_.size()) {
      header_ = &rows_[start];
      structure_.body = structure_.body.subspan(1);
    }
  }

  // A first row of words that no other row names could be a header, or a link on its own.
  void settle_first_row() {
    if (header_ != nullptr || options_.header || structure_.body.size() < 2) return;
    const GridRow& first = structure_.body[0];
    const Names later = names_in(structure_.body.subspan(1), {0, 1});
    if (has_a_number(first) || later.contains(plain_id(first.cell(0))) ||
        later.contains(plain_id(first.cell(1))))
      return;
    const bool has_ends = names_the_ends(first, Match::kLikely, options_);
    if (options_.for_demands ? !has_ends || first.cell(0).size() < 2 || !first.dictionary.empty()
                             : shape_.has_numbers() || structure_.body.size() < 3) {
      return;
    }
    if (!has_ends) {
      throw InputError(first.location() +
                       ": this could be a header or a link; say which with `LoadOptions::header = true` or "
                       "`LoadOptions::header = false`");
    }
    header_ = &first;
    structure_.body = structure_.body.subspan(1);
  }

  // Such as ",,km,Gb/s" under the header.
  static bool is_unit_row(const GridRow& row) {
    return row.cells[0].empty() &&
           std::all_of(row.cells.begin(), row.cells.end(),
                       [](const std::string& cell) {
                         const ColumnName name(cell);
                         return name.has_only({WordKind::kLengthUnit, WordKind::kRateUnit});
                       }) &&
           !has_a_number(row);
  }

  std::vector<std::string> read_headers() {
    std::vector<std::string> headers = headers_in(*header_, widest());
    if (structure_.body.size() > 1 && is_unit_row(structure_.body[0])) {
      for (std::size_t i = 0; i < headers.size(); ++i) {
        if (!structure_.body[0].cell(i).empty()) headers[i] += fmt::format(" {}", structure_.body[0].cell(i));
      }
      unit_row_ = structure_.body.data();
      structure_.body = structure_.body.subspan(1);
    }
    // R writes no header over its row numbers.
    if (headers.size() + 1 == shape_.width && numbers_the_rows(structure_.body, 0) &&
        starts_with_ids(structure_.body, shape_.width)) {
      headers.insert(headers.begin(), "");
    }
    return headers;
  }

  void name_columns() {
    structure_.has_header = header_ != nullptr;
    structure_.titles = rows_.first(
        static_cast<std::size_t>((structure_.has_header ? header_ : structure_.body.data()) - rows_.data()));
    structure_.location = (structure_.has_header ? *header_ : structure_.body[0]).location();
    std::vector<std::string> headers = structure_.has_header ? read_headers() : std::vector<std::string>();
    regular_width_ = structure_.has_header ? headers.size() : shape_.width;
    headers.resize(std::max({headers.size(), widest(), std::size_t{2}}));
    if (headers.size() > kMaxColumns)
      throw InputError(fmt::format("{}: a list has at most {} columns", structure_.location, kMaxColumns));
    Names taken;
    for (std::size_t i = 0; i < headers.size(); ++i) {
      const bool is_usable = !headers[i].empty() && taken.insert(headers[i]).second;
      structure_.columns.push_back(
          {i, headers[i], is_usable ? headers[i] : std::to_string(i + 1), ColumnName(headers[i])});
    }
    for (const GridRow& row : structure_.body) {
      for (std::size_t i = 0; i < row.cells.size(); ++i)
        structure_.columns[i].has_numbers = structure_.columns[i].has_numbers || looks_numeric(row.cells[i]);
    }
    structure_.starts_with_ids = starts_with_ids(structure_.body, shape_.width);
  }

  void check_preamble() {
    const Names nodes = names_in(structure_.body, {structure_.from, structure_.to});
    for (const GridRow& row : rows_.first(rows_.size() - structure_.body.size())) {
      const std::vector<double> counts = counts_in(row);
      const auto is_node = [&](std::size_t column) {
        const std::string_view cell = &row == header_ ? structure_.columns[column].header : row.cell(column);
        return !cell.empty() && nodes.contains(plain_id(cell));
      };
      const bool names_a_node = is_node(structure_.from) || is_node(structure_.to);
      const bool is_count = !counts.empty() && (counts.size() == 1 || !names_a_node ||
                                                counts[0] >= static_cast<double>(nodes.size()));
      const bool is_header = &row == header_ && (options_.header || !names_a_node ||
                                                 names_the_ends(row, Match::kPlain, options_));
      if (row.is_comment || is_header || &row == unit_row_) continue;
      if (is_count) {
        structure_.counts.insert(structure_.counts.end(), counts.begin(), counts.end());
      } else if (names_a_node && row.cells.size() > 1 &&
                 (row.cells.size() <= shape_.width || &row == header_ || has_a_number(row))) {
        throw InputError(
            row.location() +
            ": this names a node, but does not look like the other rows; correct it, or if it is "
            "no data, start it with #" +
            (&row == header_ ? ", or if it is the header, say `LoadOptions::header = true`" : ""));
      } else {
        notes_.inform(row.location() + " was taken for a title");
      }
    }
  }

  // A last row with no ends, or with "Total" for one, in which some number is the sum of those above.
  void drop_last_total() {
    const GridRow& last = structure_.body.back();
    const auto is_label = [&](std::size_t column) {
      return ColumnName(last.cell(column)).has({WordKind::kTotal});
    };
    const bool has_no_ends =
        means_missing(last.cell(structure_.from)) && means_missing(last.cell(structure_.to));
    if (structure_.body.size() < 3 || !(has_no_ends || is_label(structure_.from) || is_label(structure_.to)))
      return;
    const Names nodes =
        names_in(structure_.body.first(structure_.body.size() - 1), {structure_.from, structure_.to});
    if (nodes.contains(plain_id(last.cell(structure_.from))) ||
        nodes.contains(plain_id(last.cell(structure_.to))))
      return;
    const auto value = [](std::string_view cell) {
      std::string text(cell);
      std::replace(text.begin(), text.end(), ',', '.');
      return parse_number(text).value_or(0);
    };
    std::vector<double> sums(structure_.columns.size());
    for (const GridRow& row : structure_.body.first(structure_.body.size() - 1)) {
      for (std::size_t i = 0; i < row.cells.size(); ++i) sums[i] += value(row.cells[i]);
    }
    constexpr double kRounding = 1e-3;  // A sheet shows fewer digits than it adds.
    for (std::size_t i = 0; i < last.cells.size(); ++i) {
      if (sums[i] <= 0 || std::abs(value(last.cells[i]) - sums[i]) > kRounding * sums[i]) continue;
      notes_.inform(last.location() + " was taken for a total, and skipped");
      structure_.body = structure_.body.first(structure_.body.size() - 1);
      return;
    }
  }

  // Extra cells are harmless if a number shows that the others are in their places, and that number is whole.
  [[nodiscard]] bool is_only_ragged(const GridRow& row) const {
    const std::size_t after_ends = std::max(structure_.from, structure_.to) + 1;
    bool anchored = false;
    for (std::size_t i = after_ends; i < std::min(regular_width_, shape_.width); ++i) {
      if (shape_.numeric[i] && !looks_numeric(row.cells[i]) && !means_missing(row.cells[i])) return false;
      anchored = anchored || looks_numeric(row.cells[i]);
    }
    if (delimiter_ != ' ' && delimiter_ != ',') return anchored || regular_width_ == after_ends;
    const std::string& extra = row.cells[regular_width_];
    const bool could_be_thousands =
        is_digits(extra.substr(0, extra.find('.'))) && std::min(extra.size(), extra.find('.')) == 3 &&
        is_digits(row.cells[regular_width_ - 1]) && row.cells[regular_width_ - 1].size() <= 3;
    return anchored && !could_be_thousands && !(structure_.has_header && looks_numeric(extra));
  }

  void check_rows() {
    CountedWarning longer;
    for (const GridRow& row : structure_.body) {
      if (row.cell(structure_.from).empty() || row.cell(structure_.to).empty())
        throw InputError(row.location() + ": the row does not name two nodes");
      if (header_ != nullptr && row.cells == header_->cells)
        throw InputError(row.location() + ": the header is repeated here; remove it, or start it with #");
      if (row.cells.size() <= regular_width_) continue;
      if (!is_only_ragged(row)) {
        throw InputError(
            fmt::format("{}: the row has {} cells, where {} {}; a name or number that holds the delimiter "
                        "needs quotes, and "
                        "a further column needs a header",
                        row.location(), row.cells.size(),
                        structure_.has_header ? "the header has" : "others have", regular_width_));
      }
      if (!length_unit(row.cells[regular_width_]) && !rate_unit(row.cells[regular_width_]))
        longer.add(row.location());
    }
    longer.warn(notes_, "rows have more cells than the rest");
  }

  std::span<const GridRow> rows_;
  char delimiter_;
  Shape shape_;
  const ReadOptions& options_;
  Notes& notes_;
  const GridRow* header_ = nullptr;
  const GridRow* unit_row_ = nullptr;
  std::size_t regular_width_ = 0;
  ListStructure structure_;
};

}  // namespace

ListStructure find_list_structure(const Grid& grid, const ReadOptions& options, Notes& notes) {
  if (grid.rows.empty() || grid.rows.back().is_comment) throw InputError("the file has no rows of data");
  return ListStructureFinder(grid, options, notes).find();
}

}  // namespace hitless::io
