// Looking up and describing the columns of a list.
#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/draft.h"
#include "io/readers/list_structure.h"
#include "io/text.h"

namespace hitless::io {

std::string Column::label() const { return key == header ? quote(header) : std::to_string(index + 1); }

std::string Column::argument() const {
  const bool needs_no_quotes = std::all_of(key.begin(), key.end(), [](char c) {
    return c == '_' || (byte(c) < 0x80 && !simplified({&c, 1}).empty());
  });
  return needs_no_quotes && !is_one_of(key, "auto hops none") ? key : std::to_string(index + 1);
}

const Column* ListStructure::find(std::string_view choice) const {
  choice = trim(choice);
  const auto first = [&](const auto& matches) {
    const auto found = std::find_if(columns.begin(), columns.end(), matches);
    return found == columns.end() ? nullptr : &*found;
  };
  const std::string simple = simplified(choice);
  if (const Column* exact = first([&](const Column& column) { return column.key == choice; })) return exact;
  if (is_digits(choice))
    return first([&](const Column& column) { return std::to_string(column.index + 1) == choice; });
  return first([&](const Column& column) { return !simple.empty() && simplified(column.header) == simple; });
}

std::vector<const Column*> ListStructure::others() const {
  std::vector<const Column*> found;
  for (const Column& column : columns) {
    if (column.index != from && column.index != to) found.push_back(&column);
  }
  return found;
}

// It is the next column if that has no header, and otherwise any that is named for units and holds one.
const Column* ListStructure::units_of(const Column& column,
                                      std::optional<Unit> (*unit)(std::string_view)) const {
  const Column* found = nullptr;
  for (const Column* other : others()) {
    const bool is_next = other->index == column.index + 1;
    if (other->has_numbers || !(other->name.is_unit() || (is_next && other->header.empty()))) continue;
    const auto holds_one = [&](const GridRow& row) { return unit(row.cell(other->index)).has_value(); };
    if ((found == nullptr || is_next) && std::any_of(body.begin(), body.end(), holds_one)) found = other;
  }
  return found;
}

void ListStructure::refuse(const std::string& cause, const std::string& advice) const {
  constexpr std::size_t kMaxListed = 30;
  std::string listed;
  for (const Column& column : std::span(columns).first(std::min(columns.size(), kMaxListed))) {
    listed += fmt::format("{}{} {}", listed.empty() ? "" : ", ", column.index + 1,
                          quote(has_header ? column.header : body[0].cell(column.index)));
  }
  throw InputError(fmt::format("{}: {}; the columns {} {}{}; {}", location, cause,
                               has_header ? "are" : "start with", listed,
                               columns.size() > kMaxListed ? " and more" : "", advice));
}

Names names_in(std::span<const GridRow> rows, std::initializer_list<std::size_t> columns) {
  Names names;
  for (const GridRow& row : rows) {
    for (const std::size_t column : columns) names.insert(plain_id(row.cell(column)));
  }
  return names;
}

bool numbers_the_rows(std::span<const GridRow> rows, std::size_t column) {
  const double first = parse_number(rows[0].cell(column)).value_or(-1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_number(rows[i].cell(column)) != first + static_cast<double>(i)) return false;
  }
  return first == 0 || first == 1;
}

}  // namespace hitless::io
