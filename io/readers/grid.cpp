#include "io/readers/grid.h"

#include <algorithm>
#include <array>
#include <map>
#include <new>
#include <utility>

#include <csv.h>
#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kSampledLines = 200;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('#') || line.starts_with("//") || line.starts_with('%');
}

bool starts_with_spreadsheet_error(std::string_view line) {
  constexpr std::array<std::string_view, 7> kErrors{"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                    "#NUM!",   "#REF!", "#VALUE!"};
  return std::any_of(kErrors.begin(), kErrors.end(),
                     [&](std::string_view error) { return line.starts_with(error); });
}

// Words, where a quoted run counts as one.
std::vector<std::string> spaced_cells(std::string_view line) {
  std::vector<std::string> cells;
  for (line = trim(line); !line.empty() && line != "#" && !line.starts_with("# "); line = trim(line)) {
    const std::size_t close = line.front() == '"' ? line.find('"', 1) : std::string_view::npos;
    const std::size_t end =
        close != std::string_view::npos ? close + 1 : std::min(line.size(), line.find_first_of(" \t\f\v"));
    cells.emplace_back(close != std::string_view::npos ? line.substr(1, close - 1) : line.substr(0, end));
    line.remove_prefix(end);
  }
  return cells;
}

// Takes a line at a time, since a quoted cell may run over several.
class CsvParser {
 public:
  explicit CsvParser(char delimiter) {
    csv_init(&parser_, CSV_REPALL_NL);
    csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
    csv_set_blk_size(&parser_, 1 << 16);
  }
  CsvParser(const CsvParser&) = delete;
  CsvParser& operator=(const CsvParser&) = delete;
  ~CsvParser() { csv_free(&parser_); }

  // The row's cells, once it is whole.
  std::optional<std::vector<std::string>> feed(std::string_view line) {
    ended_ = false;
    for (const std::string_view piece : {line, std::string_view("\n")}) {
      if (csv_parse(&parser_, piece.data(), piece.size(), on_cell, on_end, this) != piece.size())
        throw std::bad_alloc();
    }
    return ended_ ? std::optional(std::exchange(cells_, {})) : std::nullopt;
  }

 private:
  static void on_cell(void* text, std::size_t size, void* self) {
    static_cast<CsvParser*>(self)->cells_.emplace_back(trim({static_cast<const char*>(text), size}));
  }
  static void on_end(int /*terminator*/, void* self) { static_cast<CsvParser*>(self)->ended_ = true; }

  csv_parser parser_{};
  std::vector<std::string> cells_;
  bool ended_ = false;
};

// The part of a line outside quotes, and before any comment or dictionary.
std::string bare(std::string_view line) {
  if (std::count(line.begin(), line.end(), '"') % 2 == 1) return std::string(line);  // A cell runs on.
  line = line.substr(0, line.find(" # "));
  std::string kept;
  bool quoted = false;
  for (const char c : line.ends_with('}') ? line.substr(0, line.find(" {")) : line) {
    quoted = quoted != (c == '"');
    if (!quoted) kept += c;
  }
  return kept;
}

// Whether, in most lines that have commas, they all stand between digits,
// and spaces part three or more cells.
bool commas_are_in_numbers(const std::vector<std::string>& lines) {
  int balance = 0;
  for (const std::string& line : lines) {
    bool in_numbers = words(line).size() >= 3;
    for (std::size_t i = 0; i < line.size(); ++i) {
      in_numbers =
          in_numbers && (line[i] != ',' || (i > 0 && is_digit(line[i - 1]) && is_digit(line[i + 1])));
    }
    if (line.find(',') != std::string::npos) balance += in_numbers ? 1 : -1;
  }
  return balance > 0;
}

// Tabs that only line up words are spaces: there are runs of them inside lines, of lengths that vary.
bool tabs_are_padding(const std::vector<std::string>& lines) {
  std::map<std::ptrdiff_t, int> by_tabs;
  std::map<std::size_t, int> by_words;
  for (const std::string& line : lines) {
    ++by_tabs[std::count(line.begin(), line.end(), '\t')];
    ++by_words[words(line).size()];
  }
  const auto commonest = [](const auto& counts) {
    return std::max_element(counts.begin(), counts.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; })
        ->second;
  };
  return commonest(by_words) > commonest(by_tabs);
}

// Judged from the last lines, since titles and counts come first.
char find_delimiter(const std::vector<std::string_view>& all_lines) {
  std::vector<std::string> lines;
  for (auto line = all_lines.rbegin(); line != all_lines.rend() && lines.size() < kSampledLines; ++line) {
    if (!trim(*line).empty() && !is_comment(*line)) lines.push_back(bare(*line));
  }
  for (const char delimiter : {';', '\t', '|', ','}) {
    const auto has = [&](const std::string& line) { return trim(line).find(delimiter) != std::string::npos; };
    const auto count = std::count_if(lines.begin(), lines.end(), has);
    if (count == 0 || 2 * count < std::ssize(lines) - (has(lines.front()) ? 3 : 0)) continue;
    if (delimiter == '\t' && tabs_are_padding(lines)) return ' ';
    return delimiter == ',' && commas_are_in_numbers(lines) ? ' ' : delimiter;
  }
  return ' ';
}

void add_row(Grid& grid, GridRow row) {
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.empty()) return;
  if (row.is_comment && !grid.rows.empty()) {
    if (grid.rows.back().is_comment) grid.rows.back() = std::move(row);
    return;
  }
  grid.rows.push_back(std::move(row));
}

// Without a unit of km, or thousands grouped by spaces or apostrophes.
std::string digits_and_marks(std::string_view cell) {
  if (lowercase(cell).ends_with("km")) cell = trim(cell.substr(0, cell.size() - 2));
  std::string text(cell);
  for (const std::string_view space :
       {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", " ", "'", "\xE2\x80\x99"}) {
    std::string kept;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const std::size_t after = i + space.size();
      const bool groups = i > 0 && is_digit(text[i - 1]) && text.compare(i, space.size(), space) == 0 &&
                          std::min(text.size(), text.find_first_not_of("0123456789", after)) == after + 3;
      if (groups) i = after;
      kept += text[i];
    }
    text = std::move(kept);
  }
  return text;
}

// The other mark may only group thousands.
std::optional<double> parse_with_mark(std::string_view cell, char mark) {
  if (cell.find_first_not_of("0123456789") == std::string_view::npos) return parse_number(cell);
  if (cell.size() > 400) return std::nullopt;
  std::string text = digits_and_marks(cell);
  const char grouping = mark == '.' ? ',' : '.';
  const std::size_t whole_end = std::min(text.size(), text.find(mark));
  if (text.find(grouping) != std::string::npos) {
    const std::vector<std::string_view> groups = split(std::string_view(text).substr(0, whole_end), grouping);
    const std::string_view first = groups[0].substr(groups[0].starts_with('-') ? 1 : 0);
    const bool regular = std::all_of(groups.begin() + 1, groups.end(),
                                     [](std::string_view group) { return group.size() == 3; });
    if (!regular || first.empty() || first.size() > 3 || first[0] == '0' || text.rfind(grouping) > whole_end)
      return std::nullopt;
    std::erase(text, grouping);
  }
  std::replace(text.begin(), text.end(), mark, '.');
  return parse_number(text);
}

}  // namespace

Grid read_grid(std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  Grid grid{find_delimiter(lines), {}};
  CsvParser csv(grid.delimiter);
  int open_since = 0;
  for (int number = 1; number <= std::ssize(lines); ++number) {
    std::string_view line = lines[number - 1];
    GridRow row{.line = open_since > 0 ? open_since : number,
                .is_comment = open_since == 0 && is_comment(line)};
    if (row.is_comment && starts_with_spreadsheet_error(line))
      throw InputError(row.place() + ": the first cell is a spreadsheet's error");
    if (row.is_comment) line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t#%/")));
    if (const std::size_t brace = line.find('{');
        open_since == 0 && brace != std::string_view::npos && trim(line).ends_with('}') &&
        (line.substr(brace).starts_with("{'") || line.substr(brace).starts_with("{}"))) {
      row.dictionary = line.substr(brace);
      line = line.substr(0, brace);
    }
    if (grid.delimiter == ' ') {
      row.cells = spaced_cells(line);
    } else if (row.is_comment) {
      for (const std::string_view cell : split(line, grid.delimiter)) row.cells.emplace_back(trim(cell));
    } else if (auto cells = csv.feed(line)) {
      row.cells = std::move(*cells);
      open_since = 0;
    } else {
      open_since = row.line;
    }
    add_row(grid, std::move(row));
  }
  if (open_since > 0) throw InputError(fmt::format("line {}: a quote is never closed", open_since));
  return grid;
}

bool looks_numeric(std::string_view cell) { return parse_with_mark(cell, '.') || parse_with_mark(cell, ','); }

// "1,234" and "1.234" read either way. One such as "1,5" settles it. Failing that, a point is decimal, as is
// a comma in a table with semicolons, but the other two cases are as often thousands.
TableNumbers::TableNumbers(std::span<const GridRow> rows, const std::vector<bool>& is_value, char delimiter,
                           const ReadOptions& options) {
  std::map<char, std::string> proof;
  std::string doubt;
  for (const GridRow& row : rows) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), is_value.size()); ++i) {
      const std::string& cell = row.cells[i];
      if (!is_value[i] || cell.find_first_of(".,") == std::string::npos) continue;
      const bool point = parse_with_mark(cell, '.').has_value();
      const bool comma = parse_with_mark(cell, ',').has_value();
      const auto example = [&] { return fmt::format("{}: {}", row.place(), quote(cell)); };
      if (point != comma && !proof.contains(point ? '.' : ',')) proof[point ? '.' : ','] = example();
      if (point && comma && doubt.empty() && (cell.find(',') != std::string::npos) != (delimiter == ';'))
        doubt = example();
    }
  }
  if (options.decimal) {
    mark_ = *options.decimal;
  } else if (proof.size() == 2) {
    throw InputError(
        fmt::format("{} has a decimal point, but {} has a decimal comma", proof['.'], proof[',']));
  } else if (!proof.empty()) {
    mark_ = proof.begin()->first;
  } else if (!doubt.empty()) {
    throw InputError(doubt +
                     " could have thousands or decimals; say which with --decimal point or --decimal comma");
  } else {
    mark_ = delimiter == ';' ? ',' : '.';
  }
}

std::optional<double> TableNumbers::parse(std::string_view cell) const {
  return parse_with_mark(cell, mark_);
}

}  // namespace hitless::io
