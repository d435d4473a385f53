#include "io/table.h"

#include <type_traits>

#include <fmt/core.h>

#include "io/text.h"

namespace hitless::io {
namespace {

template <class T>
concept List = requires(T list) {
  list.capacity();
};

template <class T>
std::string plain_cell(const T& value) {
  if constexpr (std::is_same_v<T, std::monostate>) {
    return "";
  } else if constexpr (List<T>) {
    std::string text;
    for (std::size_t i = 0; i < value.size(); ++i) text += fmt::format("{}{}", i == 0 ? "" : "; ", value[i]);
    return text;
  } else {
    return fmt::format("{}", value);
  }
}

template <class T>
std::string csv_cell(const T& value) {
  return std::is_same_v<T, std::string_view> || List<T> ? spreadsheet_cell(plain_cell(value))
                                                        : plain_cell(value);
}

template <class T>
void json_cell(JsonWriter& out, const T& value) {
  if constexpr (std::is_same_v<T, std::monostate>) {
    out.null();
  } else if constexpr (List<T>) {
    out.begin_array();
    for (const auto& item : value) out.value(item);
    out.end();
  } else {
    out.value(value);
  }
}

}  // namespace

std::string cell_text(const Cell& cell) {
  return std::visit([](const auto& value) { return plain_cell(value); }, cell);
}

std::string write_csv(const Table& table) {
  std::string text;
  for (const std::string_view column : table.columns) text.append(column).push_back(',');
  text.back() = '\n';
  for (const std::vector<Cell>& row : table.rows) {
    for (const Cell& cell : row)
      text.append(std::visit([](const auto& value) { return csv_cell(value); }, cell)).push_back(',');
    text.back() = '\n';
  }
  return text;
}

void write_rows(JsonWriter& out, const Table& table) {
  out.begin_array(JsonWriter::Style::kLines);
  for (const std::vector<Cell>& row : table.rows) {
    out.begin_object();
    for (std::size_t i = 0; i < row.size(); ++i) {
      out.key(table.columns[i]);
      std::visit([&](const auto& value) { json_cell(out, value); }, row[i]);
    }
    out.end();
  }
  out.end();
}

}  // namespace hitless::io
