#include "io/risk_names.h"

#include <algorithm>
#include <array>
#include <utility>

#include "io/column_name.h"
#include "io/draft.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// Each word, and its kind.
constexpr auto kRiskWords = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"srlg", "srlg"},
    {"srg", "srlg"},
    {"risk", "srlg"},
    {"duct", "duct"},
    {"fourreau", "duct"},
    {"rohr", "duct"},
    {"conduit", "conduit"},
    {"trench", "trench"},
});
constexpr std::string_view kWordsAroundRisks =
    "s es shared common link node fiber fibre cable physical group set list id identifier name label code no "
    "nr num number ref value membership section segment zone region";

// Whether the text is made of those words, digits and words for risks. `kind` is that of the last of these.
bool spells_risks(std::string_view text, std::optional<std::string_view>& kind) {
  static const std::vector<std::string_view> around = words(kWordsAroundRisks);
  if (text.empty()) return true;
  if (is_digit(text[0])) return spells_risks(text.substr(1), kind);
  const auto leads = [&](std::string_view word) {
    return text.starts_with(word) && spells_risks(text.substr(word.size()), kind);
  };
  for (const auto& [word, its_kind] : kRiskWords) {
    if (!leads(word)) continue;
    if (!kind) kind = its_kind;
    return true;
  }
  return std::any_of(around.begin(), around.end(), leads);
}

// Such as "7" and "9", or "d1" and "d2", but not "M4" and "corridor".
bool are_ids_of_one_series(const std::vector<std::string_view>& items) {
  const auto stem = [](std::string_view item) { return item.substr(0, item.find_first_of("0123456789")); };
  return std::all_of(items.begin(), items.end(), [&](std::string_view item) {
    return !item.empty() && is_digit(item.back()) && stem(item) == stem(items[0]);
  });
}

bool is_quoted_item(std::string_view item) {
  return item.size() > 1 && (item[0] == '"' || item[0] == '\'') && item.back() == item[0];
}

std::string unquoted_item(std::string_view item) {
  std::string name;
  for (std::size_t i = 1; i + 1 < item.size(); ++i)
    name += item[item[i] == '\\' && i + 2 < item.size() ? ++i : i];
  return name;
}

void add_listed_name(std::string_view item, std::vector<std::string>& names) {
  const std::vector<std::string_view> parts = words(item);
  if (is_quoted_item(item)) {
    if (item.size() > 2) names.push_back(unquoted_item(item));
  } else if (parts.size() > 1 && are_ids_of_one_series(parts)) {
    for (const std::string_view part : parts) names.push_back(plain_id(part));
  } else if (!means_missing(item) && item != "-1" && item != "_networkx_list_start") {
    names.push_back(plain_id(without_numpy_type(item)));
  }
}

bool is_bracketed_list(std::string_view cell) {
  if (cell.size() < 2) return false;
  const std::size_t kind = std::string_view("[({").find(cell.front());
  return kind != std::string_view::npos && cell.back() == std::string_view("])}")[kind];
}

}  // namespace

std::optional<std::string_view> risk_kind(std::string_view header) {
  constexpr std::size_t kLongestHeader = 60;
  std::optional<std::string_view> kind;
  return header.size() <= kLongestHeader && spells_risks(simplified(header), kind) ? kind : std::nullopt;
}

bool mentions_risks(std::string_view header) {
  const std::string name = simplified(header);
  const auto is_in_name = [&](const auto& word) { return name.find(word.first) != std::string::npos; };
  if (std::none_of(kRiskWords.begin(), kRiskWords.end(), is_in_name)) return false;
  return risk_kind(header) || ColumnName(header).is_risk() || name.find("srlg") != std::string::npos ||
         name.find("sharedrisk") != std::string::npos;
}

std::vector<std::string_view> split_items(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> items;
  std::size_t start = 0;
  int depth = 0;
  char open_quote = 0;
  char previous = ',';  // Spaces aside. A quote inside a word, as in "King's Cross", opens nothing.
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const auto is_in = [](char sign, std::string_view signs) {
      return signs.find(sign) != std::string_view::npos;
    };
    if (open_quote != 0) {
      if (c == '\\') ++i;
      if (c == open_quote) open_quote = 0;
    } else if (is_in(c, "\"'") && is_in(previous, ",;|:[({") && is_in(c, text.substr(i + 1))) {
      open_quote = c;
    } else if (is_in(c, "[({")) {
      ++depth;
    } else if (is_in(c, "])}")) {
      depth = std::max(0, depth - 1);
    } else if (depth == 0 && is_in(c, separators)) {
      items.push_back(trim(text.substr(start, i - start)));
      start = i + 1;
    }
    if (c != ' ') previous = c;
  }
  items.push_back(trim(text.substr(start)));
  return items;
}

std::optional<std::vector<std::string>> listed_names(std::string_view cell, Commas commas) {
  std::vector<std::string> names;
  cell = trim(cell);
  if (cell == "set()") return names;
  if (is_bracketed_list(cell) && split_items(cell, ",;|").size() == 1) {
    for (const std::string_view item : split_items(cell.substr(1, cell.size() - 2), ",;")) {
      if (is_bracketed_list(item) || (cell[0] == '{' && split_items(item, ":").size() > 1))
        return std::nullopt;
      add_listed_name(item, names);
    }
    return names;
  }
  for (const std::string_view item : split_items(cell, ";|\n")) {
    std::vector<std::string_view> parts = split_items(item, ",");
    if (commas == Commas::kPartOnlyIds && !are_ids_of_one_series(parts)) parts = {item};
    for (const std::string_view part : parts) add_listed_name(part, names);
  }
  return names;
}

}  // namespace hitless::io
