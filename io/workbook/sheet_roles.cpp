#include "io/workbook/sheet_roles.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/readers/list_ends.h"
#include "io/readers/node_table.h"
#include "io/readers/risk_columns.h"
#include "io/readers/table_numbers.h"
#include "io/text.h"
#include "io/workbook/gnpy_sheets.h"

namespace hitless::io {
namespace {

struct RoleWords {
  std::string_view title, others;
};

// In the order of SheetRole.
constexpr std::array<RoleWords, 4> kRoleWords{{
    {"Sites", "site sites node nodes vertices city cities locations pops knoten standorte noeuds nodos"},
    {"Links", "link links edge edges arcs span spans fibers fibres topology distances kanten liens enlaces"},
    {"Demands", "demand demands traffic service services requests verkehr bedarf trafic demandes demandas"},
    {"Risks", "risk risks srlg srlgs srg srgs ducts conduits risiken risques riesgos"},
}};

std::string_view title_for(SheetRole role) { return kRoleWords[static_cast<std::size_t>(role)].title; }

// "Link risks" are risks, and "Node traffic" is traffic.
std::optional<SheetRole> role_in_title(const std::string& title) {
  const ColumnName name(title);
  for (std::size_t i = kRoleWords.size(); i-- > 0;) {
    if (name.has_word(kRoleWords[i].others)) return static_cast<SheetRole>(i);
  }
  return std::nullopt;
}

bool is_plain_title(const SheetTable& table) {
  return is_one_of(simplified(table.sheet->title),
                   kRoleWords[static_cast<std::size_t>(table.role.value_or(SheetRole::kSites))].others);
}

// What a header that names two ends says besides.
std::optional<SheetRole> role_of_pairs(const GridRow& header) {
  const std::vector<ColumnName> names(header.cells.begin(), header.cells.end());
  const auto any = [&](Match (ColumnName::*meaning)() const) {
    return std::ranges::any_of(names,
                               [&](const ColumnName& name) { return (name.*meaning)() != Match::kNo; });
  };
  const bool has_length = any(&ColumnName::length);
  if (any(&ColumnName::traffic)) return has_length ? std::nullopt : std::optional(SheetRole::kDemands);
  if (has_length || any(&ColumnName::capacity)) return SheetRole::kLinks;
  const bool has_risks = std::ranges::any_of(names, &ColumnName::is_risk);
  return has_risks ? std::optional(SheetRole::kRisks) : std::nullopt;
}

void find_role_by_header(SheetTable& table, const ReadOptions& options) {
  constexpr std::size_t kMaxTitleRows = 30;
  constexpr std::size_t kMaxHeaderCells = 1000;
  const std::vector<GridRow>& rows = table.grid.rows;
  const ReadOptions for_demands{.ends = options.demands_ends};
  for (std::size_t i = 0; i < std::min(rows.size(), kMaxTitleRows); ++i) {
    const GridRow& row = rows[i];
    if (row.cells.size() > kMaxHeaderCells || std::ranges::any_of(row.cells, looks_numeric)) continue;
    if (names_the_ends(row, Match::kLikely, options) || names_the_ends(row, Match::kLikely, for_demands)) {
      table.role = is_gnpy_services(row) ? SheetRole::kDemands : role_of_pairs(row);
    } else if (heads_sites(row)) {
      table.role = SheetRole::kSites;
    } else if (heads_risks(row)) {
      table.role = SheetRole::kRisks;
    } else {
      continue;
    }
    table.header = i;
    return;
  }
}

void find_role(SheetTable& table, const ReadOptions& options) {
  find_role_by_header(table, options);
  const std::optional<SheetRole> titled = role_in_title(table.sheet->title);
  if (!titled) return;
  const std::optional<SheetRole> headed = std::exchange(table.role, titled);
  const bool is_wide =
      std::ranges::any_of(table.grid.rows, [](const GridRow& row) { return row.cells.size() > 1; });
  // "Ducts" with lengths are links, "Site to site" with two ends is no list of sites, and "Traffic notes" is
  // no table.
  const bool is_overruled = (titled == SheetRole::kRisks && headed == SheetRole::kLinks) ||
                            (titled == SheetRole::kSites && table.header && headed != titled) ||
                            (headed == SheetRole::kSites && headed != titled) ||
                            (!is_wide && !is_plain_title(table));
  if (is_overruled) table.role = headed;
  table.is_titled = !is_overruled;
}

bool has_data(const SheetTable& table) {
  return table.grid.rows.size() > (table.header ? *table.header + 1 : 0);
}

bool looks_like_a_table(const SheetTable& table) {
  const auto has_numbers = [](const GridRow& row) {
    return row.cells.size() > 2 && std::ranges::any_of(row.cells, looks_numeric);
  };
  return table.header || table.role || std::ranges::count_if(table.grid.rows, has_numbers) > 1;
}

int claim_of(const SheetTable& table) {
  if (!table.is_titled) return 0;
  return is_plain_title(table) ? 2 : 1;
}

[[noreturn]] void refuse_rival_sheets(const SheetTable& a, const SheetTable& b, SheetRole role) {
  throw InputError(
      fmt::format("{} and {} could both be the {}; give the title \"{}\" to only one, or hide the other",
                  a.sheet->location(), b.sheet->location(), lowercase(title_for(role)), title_for(role)));
}

}  // namespace

void SheetTable::refuse_faults() const {
  sheet->refuse_faults(std::span(grid.rows).subspan(header.value_or(0)));
}

SheetRoles::SheetRoles(const Workbook& book, const ReadOptions& options) {
  for (const Sheet& sheet : book.sheets()) {
    SheetTable table{&sheet, sheet.grid()};
    find_role(table, options);
    const bool is_equipment = table.header && is_gnpy_equipment(table.grid.rows[*table.header]);
    if (has_data(table) && !is_equipment) tables_.push_back(std::move(table));
  }
}

const SheetTable* SheetRoles::take(SheetRole role) {
  std::vector<SheetTable*> best;
  for (SheetTable& table : tables_) {
    if (table.role != role || table.sheet->hidden) continue;
    if (!best.empty() && claim_of(table) > claim_of(*best[0])) best.clear();
    if (best.empty() || claim_of(table) == claim_of(*best[0])) best.push_back(&table);
  }
  if (best.empty()) return nullptr;
  if (best.size() > 1) refuse_rival_sheets(*best[0], *best[1], role);
  best[0]->is_taken = true;
  return best[0];
}

std::vector<const SheetTable*> SheetRoles::take_all(SheetRole role) {
  std::vector<const SheetTable*> taken;
  for (SheetTable& table : tables_) {
    if (table.role != role || table.sheet->hidden) continue;
    table.is_taken = true;
    taken.push_back(&table);
  }
  return taken;
}

void SheetRoles::pass_over(SheetRole role) {
  for (SheetTable& table : tables_) {
    if (table.role != role) continue;
    table.is_taken = true;
    table.role.reset();
  }
}

const SheetTable& SheetRoles::require(SheetRole role) {
  if (const SheetTable* table = take(role)) return *table;
  for (SheetTable& table : tables_) {
    const bool is_alone = tables_.size() == 1 && !table.is_titled;
    if (is_alone || (!table.role && looks_like_a_table(table))) table.role = role;
  }
  if (const SheetTable* table = take(role)) return *table;
  throw InputError(fmt::format("no sheet in view has rows of {}; if one does, give it the title \"{}\"",
                               lowercase(title_for(role)), title_for(role)));
}

void SheetRoles::note_taken(Notes& notes) const {
  for (const SheetTable& table : tables_) {
    if (table.is_taken && table.role)
      notes.inform(fmt::format("the {} are {}", lowercase(title_for(*table.role)), table.sheet->location()));
  }
}

void SheetRoles::note_left(Notes& notes) const {
  for (const SheetTable& table : tables_) {
    if (table.is_taken) continue;
    const std::string text = table.sheet->location() + " was not read";
    if (!looks_like_a_table(table)) {
      notes.inform(text);
    } else if (table.sheet->hidden) {
      notes.warn(text + ", since it is hidden");
    } else {
      notes.warn(text + R"(; the title "Sites", "Links", "Demands" or "Risks" says what a sheet holds)");
    }
  }
}

}  // namespace hitless::io
