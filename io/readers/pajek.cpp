// Pajek networks: "*Vertices N", and then sections of edges or arcs, as rows, lists or a matrix.
#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/delimiter.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool starts_as_pajek(std::string_view text) {
  for (text = trim(text); is_comment_line(text.substr(0, 2));)
    text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  const std::string start = lowercase(text.substr(0, 9));
  return start == "*vertices" || start.starts_with("*network");
}

class PajekReader {
 public:
  Draft read(const Grid& grid) {
    draft_.notes.inform("read as a Pajek network");
    for (const GridRow& row : grid.rows) {
      if (row.is_comment) continue;
      row.cells[0].starts_with('*') ? start_section(row) : read_row(row);
    }
    return std::move(draft_);
  }

 private:
  void start_section(const GridRow& row) {
    section_ = lowercase(row.cells[0]);
    matrix_row_ = 0;
    const bool is_second = is_one_of(section_, "*network *vertices") && !draft_.nodes.empty();
    if (is_second || !is_one_of(section_, "*network *vertices *edges *arcs *edgeslist *arcslist *matrix")) {
      throw InputError(fmt::format("{}: {} is not read; a Pajek file must hold one network and nothing else",
                                   row.location(), quote(row.cells[0])));
    }
    if (section_ != "*vertices") return;
    const double count = parse_number(row.cell(1)).value_or(0);
    if (count < 1 || count > kMaxNodes)
      throw InputError(
          fmt::format("{}: Pajek's *Vertices needs a count from 1 to {}", row.location(), kMaxNodes));
    for (int id = 1; id <= count; ++id) draft_.nodes.push_back({row.location(), std::to_string(id)});
  }

  void read_row(const GridRow& row) {
    if (section_ == "*vertices") {
      name_vertex(row);
    } else if (section_ == "*matrix") {
      const std::string from = std::to_string(++matrix_row_);
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        if (parse_number(row.cells[i]) != 0)
          set(add_link(row, from, std::to_string(i + 1)), "weight", row.cells[i]);
      }
    } else if (section_.ends_with("list")) {
      for (const std::string& to : std::span(row.cells).subspan(1)) add_link(row, row.cells[0], to);
    } else if (section_ != "*network") {
      DraftLink& link = add_link(row, row.cells[0], row.cell(1));
      std::size_t next = 2;
      if (parse_number(row.cell(next))) set(link, "weight", row.cells[next++]);
      for (; next + 1 < row.cells.size(); next += 2) set(link, row.cells[next], row.cells[next + 1]);
    }
  }

  // Its coordinates are only a drawing, and are left out.
  void name_vertex(const GridRow& row) {
    const double id = is_digits(row.cells[0]) ? parse_number(row.cells[0]).value_or(0) : 0;
    if (id < 1 || id > static_cast<double>(draft_.nodes.size())) {
      throw InputError(fmt::format("{}: Pajek numbers its vertices from 1 to {}, but this is {}",
                                   row.location(), draft_.nodes.size(), quote(row.cells[0])));
    }
    DraftNode& node = draft_.nodes[static_cast<std::size_t>(id) - 1];
    node.location = row.location();
    node.node.name = row.cell(1);
  }

  DraftLink& add_link(const GridRow& row, std::string_view from, std::string_view to) {
    DraftLink& link =
        draft_.links.emplace_back(DraftLink{row.location(), std::string(from), std::string(to)});
    link.directed = !section_.starts_with("*edges");
    return link;
  }

  static void set(DraftLink& link, const std::string& key, const std::string& value) {
    link.attributes.emplace(key, Attribute{parse_number(value), value});
    keep_if_risks(key, value, link.risks);
  }

  Draft draft_;
  std::string section_;
  int matrix_row_ = 0;
};

}  // namespace

std::optional<Draft> read_pajek(std::string_view text) {
  if (!starts_as_pajek(text)) return std::nullopt;
  return PajekReader().read(read_grid(text, ' '));
}

}  // namespace hitless::io
