#include "io/readers/risk_table.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/encoding.h"
#include "io/readers/risk_columns.h"
#include "io/readers/tables.h"
#include "io/risk_names.h"
#include "io/risks.h"
#include "io/text.h"
#include "io/workbook/sheets.h"

namespace hitless::io {
namespace {

class RiskTableReader {
 public:
  RiskTableReader(const RiskColumns& columns, const LinkNames& names) : columns_(columns), names_(names) {
    const auto precedes_risk = [&](std::size_t column) { return column < columns.risk; };
    lists_links_ = (columns.ends && precedes_risk(columns.ends->first)) ||
                   std::any_of(columns.links.begin(), columns.links.end(), precedes_risk) ||
                   std::any_of(columns.nodes.begin(), columns.nodes.end(), precedes_risk);
  }

  void read(const GridRow& row) {
    location_ = row.location();
    const auto is_last = [&](std::size_t column) { return column + 1 == columns_.width; };
    if (row.cells.size() > columns_.width && !is_last(columns_.risk) &&
        (columns_.ends || std::none_of(columns_.links.begin(), columns_.links.end(), is_last)) &&
        std::none_of(columns_.nodes.begin(), columns_.nodes.end(), is_last)) {
      fail(fmt::format("the row has {} cells, not {}; a name that holds the delimiter needs quotes",
                       row.cells.size(), columns_.width));
    }
    const std::vector<std::string> risks = risks_in(row);
    if (risks.empty() && lists_links_) return;
    if (risks.empty()) fail("the row names no risk");
    const Risk members = members_in(row);
    if (members.spans.empty() && members.nodes.empty()) fail("the row names no link or node");
    for (const std::string& name : risks) {
      const auto [entry, is_new] = positions_.try_emplace(name, risks_.size());
      check_risk_count(positions_.size(), location_);
      Risk& risk = is_new ? risks_.emplace_back(Risk{.name = name}) : risks_[entry->second];
      risk.spans.insert(risk.spans.end(), members.spans.begin(), members.spans.end());
      risk.nodes.insert(risk.nodes.end(), members.nodes.begin(), members.nodes.end());
    }
  }

  std::vector<Risk> finish(Notes& notes) {
    if (risks_.empty()) throw InputError("the file names no risks");
    if (used_numbers_) notes.inform("the network's spans have no names, so numbers count them from 0");
    warn_of_similar_risks(risks_, notes);
    std::for_each(risks_.begin(), risks_.end(), remove_repeats);
    return std::move(risks_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", location_, cause));
  }

  [[nodiscard]] std::vector<std::string_view> cells_in(const GridRow& row, std::size_t column) const {
    std::vector<std::string_view> cells;
    const std::size_t end = column + 1 == columns_.width ? row.cells.size() : column + 1;
    for (std::size_t i = column; i < end; ++i) {
      if (!row.cell(i).empty()) cells.push_back(row.cell(i));
    }
    return cells;
  }

  [[nodiscard]] std::vector<std::string> items_in(std::string_view cell, Commas commas) const {
    std::optional<std::vector<std::string>> items = listed_names(cell, commas);
    if (!items) fail(fmt::format("{} is not a plain list", quote(cell)));
    return std::move(*items);
  }

  [[nodiscard]] std::vector<std::string> risks_in(const GridRow& row) const {
    std::vector<std::string> risks;
    for (const std::string_view cell : cells_in(row, columns_.risk)) {
      const auto items = items_in(cell, lists_links_ ? Commas::kPartNames : Commas::kPartOnlyIds);
      risks.insert(risks.end(), items.begin(), items.end());
    }
    return risks;
  }

  void add_link(std::string_view text, Risk& members) {
    const std::vector<std::string_view> parts = words(text);
    const auto is_link = [&](std::string_view part) { return !names_.find(part).empty(); };
    if (!is_link(text) && parts.size() > 1 && std::all_of(parts.begin(), parts.end(), is_link)) {
      for (const std::string_view part : parts) add_link(part, members);
      return;
    }
    members.spans.push_back(names_.require(text, location_));
    used_numbers_ = used_numbers_ || (names_.uses_numbers() && parse_number(text));
  }

  // A name may itself hold the signs that part a list, so the whole cell is tried first.
  void add_links(std::string_view cell, Risk& members) {
    if (!names_.find(cell).empty()) return add_link(cell, members);
    for (const std::string& item : items_in(cell, Commas::kPartNames)) add_link(item, members);
  }

  void add_nodes(std::string_view cell, Risk& members) const {
    if (const std::optional<NodeId> node = names_.find_node(cell)) return members.nodes.push_back(*node);
    for (const std::string& item : items_in(cell, Commas::kPartNames))
      members.nodes.push_back(names_.require_node(item, location_));
  }

  Risk members_in(const GridRow& row) {
    Risk members;
    const std::string_view a = columns_.ends ? row.cell(columns_.ends->first) : "";
    const std::string_view b = columns_.ends ? row.cell(columns_.ends->second) : "";
    if (a.empty() != b.empty()) fail("the row names only one end of its link");
    if (!a.empty()) {
      const std::string_view name = columns_.links.empty() ? "" : row.cell(columns_.links[0]);
      members.spans.push_back(names_.require(a, b, name, location_));
    } else {
      for (const std::size_t column : columns_.links) {
        for (const std::string_view cell : cells_in(row, column)) add_links(cell, members);
      }
    }
    for (const std::size_t column : columns_.nodes) {
      for (const std::string_view cell : cells_in(row, column)) add_nodes(cell, members);
    }
    return members;
  }

  const RiskColumns& columns_;
  const LinkNames& names_;
  bool lists_links_ = false;  // Each row is a link and then its risks, of which it may have none.
  bool used_numbers_ = false;
  std::string location_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::vector<Risk> risks_;
};

// Two files may each number their risks from 1, so a shared name does not join them.
void append_new_risks(std::vector<Risk> added, std::vector<Risk>& risks, Notes& notes) {
  std::unordered_multimap<std::string, Risk> old;
  for (const Risk& risk : risks) remove_repeats(old.emplace(risk.name, risk)->second);
  const std::size_t before = risks.size();
  CountedWarning namesakes;
  for (Risk& risk : added) {
    const auto same_name = old.equal_range(risk.name);
    if (std::any_of(same_name.first, same_name.second,
                    [&](const auto& entry) { return entry.second == risk; }))
      continue;
    if (same_name.first != same_name.second) namesakes.add(quote(risk.name));
    risks.push_back(std::move(risk));
  }
  check_risk_count(risks.size(), "with the network's own");
  const std::size_t known = added.size() - (risks.size() - before);
  notes.inform(fmt::format("shared risks: {}{}", added.size(),
                           known > 0 ? fmt::format(", of which the network already has {}", known) : ""));
  namesakes.warn(notes, "risks have the name of one of the network's, but are taken to fail apart from it");
}

}  // namespace

void add_risk_table(std::string bytes, const ReadOptions& options, Topology& topology, Notes& notes) {
  if (is_workbook(bytes)) {
    const Workbook book = read_workbook(bytes, options);
    return book.naming_cells([&] {
      add_risk_rows(read_sheet(book, SheetRole::kRisks, options, notes), options, topology, notes);
    });
  }
  bool guessed = false;
  const std::string text = decode_text(std::move(bytes), options.encoding, &guessed);
  if (guessed) notes.warn(std::string(kGuessedEncoding));
  if (trim(text).empty()) throw InputError("the file is empty");
  if (trim(text).find_first_of("{[<@") == 0)
    throw InputError("`LoadOptions::risks` must be a table, with columns such as \"risk\" and \"link\"");
  Grid grid = read_risk_grid(text);
  drop_totals_and_rules(grid);
  add_risk_rows(grid, options, topology, notes);
}

void add_risk_rows(const Grid& grid, const ReadOptions& options, Topology& topology, Notes& notes) {
  const LinkNames names(topology.network, topology.keys);
  const RiskRows table = find_risk_rows(grid, options.header, names, notes);
  RiskTableReader reader(table.columns, names);
  for (const GridRow& row : table.rows) reader.read(row);
  append_new_risks(reader.finish(notes), topology.network.risks, notes);
}

}  // namespace hitless::io
