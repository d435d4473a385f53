#include "io/workbook/sheets.h"

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/node_table.h"
#include "io/readers/tables.h"
#include "io/text.h"
#include "io/workbook/gnpy_sheets.h"

namespace hitless::io {
namespace {

// Names the sheet in an error that has no row.
template <class Action>
auto in_sheet(const SheetTable& table, const Action& action) {
  table.refuse_faults();
  try {
    return action();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(table.sheet->location())) throw;
    throw InputError(table.sheet->location() + ": " + error.what());
  }
}

bool is_headed(const SheetTable& table, bool (*test)(const GridRow&)) {
  return table.header && test(table.grid.rows[*table.header]);
}

Draft read_demand_sheet(const SheetTable& table, ReadOptions options) {
  if (!options.for_demands) options.format = "auto";
  options.for_demands = true;
  options.ends = options.demands_ends;
  return in_sheet(table, [&] {
    return is_headed(table, is_gnpy_services) ? read_gnpy_services(table, options)
                                              : read_any_shape(table.grid, options);
  });
}

Draft read_link_sheet(const SheetTable& links, const SheetTable* sites, const ReadOptions& options) {
  if (is_headed(links, is_gnpy_links)) {
    if (sites == nullptr) throw InputError("GNPy's workbook has no rows on a sheet \"Nodes\"");
    return read_gnpy_sheets(*sites, links, options);
  }
  if (sites == nullptr) return in_sheet(links, [&] { return read_any_shape(links.grid, options); });
  NodeTable nodes = in_sheet(*sites, [&] { return read_site_table(sites->grid, options); });
  Draft draft = in_sheet(links, [&] { return read_any_shape(links.grid, options, nodes.has_coordinates); });
  // Other sheets may call a site by its name where the links use its id.
  for (DraftNode& item : nodes.draft.nodes) item.aliases.push_back(item.node.name);
  draft.nodes_are_positions = false;
  use_node_table(std::move(nodes), draft);
  return draft;
}

}  // namespace

Draft read_sheets(const Workbook& book, const ReadOptions& options) {
  if (!is_one_of(options.format, "auto table list matrix gnpy")) {
    throw InputError(fmt::format("this is an Excel workbook, so `{}` cannot be {}", options.format_field(),
                                 quote(options.format)));
  }
  SheetRoles roles(book, options);
  if (options.for_demands) {
    const SheetTable& table = roles.require(SheetRole::kDemands);
    Draft draft = read_demand_sheet(table, options);
    roles.note_taken(draft.notes);
    draft.notes.append(table.grid.notes);
    return draft;
  }
  const SheetTable& links = roles.require(SheetRole::kLinks);
  const SheetTable* sites = roles.take(SheetRole::kSites);
  Draft draft = read_link_sheet(links, sites, options);
  draft.notes.append(links.grid.notes);
  if (sites != nullptr) draft.notes.append(sites->grid.notes);
  if (options.skips_demands) {
    roles.pass_over(SheetRole::kDemands);
  } else if (const SheetTable* table = roles.take(SheetRole::kDemands)) {
    draft.demand_sheet = std::make_shared<const Draft>(read_demand_sheet(*table, options));
    draft.notes.append(table->grid.notes);
  }
  for (const SheetTable* table : roles.take_all(SheetRole::kRisks)) {
    table->refuse_faults();
    draft.risk_sheets.push_back(table->grid);
  }
  roles.note_taken(draft.notes);
  roles.note_left(draft.notes);
  return draft;
}

Grid read_sheet(const Workbook& book, SheetRole role, const ReadOptions& options, Notes& notes) {
  SheetRoles roles(book, options);
  const SheetTable& table = roles.require(role);
  table.refuse_faults();
  roles.note_taken(notes);
  return table.grid;
}

}  // namespace hitless::io
