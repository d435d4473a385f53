#include "io/readers/delimiter.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kSampledLines = 200;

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

// A line with both, as in "1 2<tab>30", was typed with no thought of the difference.
bool tabs_are_mixed_with_spaces(const std::vector<std::string>& lines) {
  return std::any_of(lines.begin(), lines.end() - std::min<std::ptrdiff_t>(std::ssize(lines), 2),
                     [](const std::string& line) {
                       const std::string_view cell = split(line, '\t')[0];
                       const std::vector<std::string_view> parts = words(cell);
                       return parts.size() > 1 && !looks_numeric(cell) &&
                              std::all_of(parts.begin(), parts.end(), looks_numeric);
                     });
}

// The first candidate delimiter that most lines have. The lines are in reverse order.
char commonest_delimiter(const std::vector<std::string>& lines) {
  for (const char delimiter : {';', '\t', '|', ','}) {
    const auto has = [&](const std::string& line) { return trim(line).find(delimiter) != std::string::npos; };
    const auto count = std::count_if(lines.begin(), lines.end(), has);
    if (count == 0 || 2 * count < std::ssize(lines) - (has(lines.front()) ? 3 : 0)) continue;
    if (delimiter == '\t' && (tabs_are_padding(lines) || tabs_are_mixed_with_spaces(lines))) return ' ';
    return delimiter == ',' && commas_are_in_numbers(lines) ? ' ' : delimiter;
  }
  return ' ';
}

// Whether, with this delimiter, this column and the next share a name, as the ends of links do.
bool columns_share_a_name(const std::vector<std::string>& lines, char delimiter, std::size_t column) {
  std::set<std::string_view> left;
  std::set<std::string_view> right;
  for (const std::string& line : lines) {
    const std::vector<std::string_view> cells = delimiter == ' ' ? words(line) : split(line, delimiter);
    if (column + 1 >= cells.size()) continue;
    left.insert(trim(cells[column]));
    right.insert(trim(cells[column + 1]));
  }
  return std::any_of(left.begin(), left.end(),
                     [&](std::string_view name) { return !name.empty() && right.contains(name); });
}

// Whether a header has commas and lacks the other sign, and every row has as many commas.
bool header_has_only_commas(std::string_view header, const std::vector<std::string>& lines, char other) {
  const auto commas = [](std::string_view line) { return std::count(line.begin(), line.end(), ','); };
  return commas(header) >= 2 && header.find(other) == std::string_view::npos &&
         std::all_of(lines.begin(), lines.end(),
                     [&](const std::string& line) { return commas(line) == commas(header); });
}

}  // namespace

bool is_comment_line(std::string_view line) {
  line = trim(line);
  return line.starts_with('#') || line.starts_with("//") || line.starts_with('%');
}

// Judged from the last lines, since titles and counts come first.
char find_delimiter(const std::vector<std::string_view>& all_lines) {
  const auto has_cells = [](std::string_view line) { return !trim(line).empty() && !is_comment_line(line); };
  std::vector<std::string> lines;
  for (auto line = all_lines.rbegin(); line != all_lines.rend() && lines.size() < kSampledLines; ++line) {
    if (has_cells(*line)) lines.push_back(bare(*line));
  }
  const char common = commonest_delimiter(lines);
  if (common == ' ') return common;
  // The sign may only be inside cells, as in a list of ducts "d1;d2" or a name "Paris,France".
  if (header_has_only_commas(bare(*std::find_if(all_lines.begin(), all_lines.end(), has_cells)), lines,
                             common))
    return ',';
  for (std::size_t column = 0; column < 4; ++column) {
    if (columns_share_a_name(lines, common, column)) return common;
  }
  const auto has_quotes = [](std::string_view line) { return line.find('"') != std::string_view::npos; };
  if (std::any_of(all_lines.begin(), all_lines.end(), has_quotes)) return common;
  if (columns_share_a_name(lines, ',', 0)) return ',';
  const bool ends_in_numbers =
      2 * std::count_if(lines.begin(), lines.end(),
                        [](const std::string& line) {
                          return words(line).size() > 2 && looks_numeric(words(line).back());
                        }) >
      std::ssize(lines);
  return ends_in_numbers && columns_share_a_name(lines, ' ', 0) ? ' ' : common;
}

}  // namespace hitless::io
