#include "io/readers/table_numbers.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"
#include "io/units.h"

namespace hitless::io {
namespace {

// Without thousands grouped by spaces or apostrophes.
std::string digits_and_marks(std::string_view cell) {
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

// Parses with this decimal mark. The other mark may only separate thousands.
std::optional<double> parse_with_mark(std::string_view cell, char mark) {
  if (cell.find_first_not_of("0123456789") == std::string_view::npos) return parse_number(cell);
  if (cell.size() > 400) return std::nullopt;
  std::string text = digits_and_marks(split_amount(without_numpy_type(cell)).number);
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

std::string possible_marks(std::string_view cell) {
  return std::string(parse_with_mark(cell, '.') ? "." : "") + (parse_with_mark(cell, ',') ? "," : "");
}

}  // namespace

std::string_view without_numpy_type(std::string_view text) {
  const std::size_t open = text.find('(');
  const bool wrapped =
      (text.starts_with("np.") || text.starts_with("numpy.") || text.starts_with("array(")) &&
      open != std::string_view::npos && text.ends_with(')');
  return wrapped ? text.substr(open + 1, text.size() - open - 2) : text;
}

bool is_dotted_id(std::string_view cell) {
  const std::size_t dot = cell.find('.');
  return dot != std::string_view::npos && is_digits(cell.substr(0, dot)) && is_digits(cell.substr(dot + 1)) &&
         cell.find_first_not_of('0', dot + 1) != std::string_view::npos;
}

bool looks_numeric(std::string_view cell) { return parse_with_mark(cell, '.') || parse_with_mark(cell, ','); }

// "1,234" and "1.234" read either way. One such as "1,5" settles it. Failing that, a point is decimal, as is
// a comma in a table with semicolons, but the other two cases are as often thousands.
TableNumbers::TableNumbers(std::span<const GridRow> rows, const std::vector<bool>& is_value, char delimiter,
                           const ReadOptions& options) {
  std::map<char, std::string> proof;
  std::set<char> hints;  // From the other columns, which may hold lists such as "3,4".
  std::string doubt;
  for (const GridRow& row : rows) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string& cell = row.cells[i];
      if (cell.find_first_of(".,") == std::string::npos) continue;
      const std::string marks = possible_marks(cell);
      const auto example = [&] { return fmt::format("{}: {}", row.location(), quote(cell)); };
      if (i >= is_value.size() || !is_value[i]) {
        if (marks.size() == 1) hints.insert(marks[0]);
      } else if (marks.size() == 1 && !proof.contains(marks[0])) {
        proof[marks[0]] = example();
      } else if (marks.size() == 2 && doubt.empty() &&
                 (cell.find(',') != std::string::npos) != (delimiter == ';')) {
        doubt = example();
      }
    }
  }
  if (options.decimal) {
    mark_ = *options.decimal;
  } else if (proof.size() == 2) {
    throw InputError(
        fmt::format("{} has a decimal point, but {} has a decimal comma", proof['.'], proof[',']));
  } else if (!proof.empty()) {
    mark_ = proof.begin()->first;
  } else if (hints.size() == 1 && !doubt.empty()) {
    mark_ = *hints.begin();
  } else if (!doubt.empty()) {
    throw InputError(doubt +
                     " could have thousands or decimals; say which with `LoadOptions::decimal = '.'` or "
                     "`LoadOptions::decimal = ','`");
  } else {
    mark_ = delimiter == ';' ? ',' : '.';
  }
}

std::optional<double> TableNumbers::parse(std::string_view cell) const {
  return parse_with_mark(cell, mark_);
}

}  // namespace hitless::io
