#include "io/site_file.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/encoding.h"
#include "io/readers/node_table.h"
#include "io/readers/tables.h"
#include "io/text.h"
#include "io/workbook/sheets.h"

namespace hitless::io {
namespace {

// Returns the node that each site is, or null. All go by one pairing of names or ids, the one that finds the
// most, since an id may be another node's name.
std::vector<DraftNode*> match_sites(const std::vector<DraftNode>& sites, Draft& draft) {
  std::unordered_map<std::string, DraftNode*> by_name;
  std::unordered_map<std::string, DraftNode*> by_key;
  for (DraftNode& item : draft.nodes) {
    // A name that repeats does not say which node is meant.
    if (!by_name.emplace(item.node.name, &item).second) by_name[item.node.name] = nullptr;
    by_key.emplace(item.key, &item);
  }
  std::vector<DraftNode*> best(sites.size());
  for (const bool uses_id : {false, true}) {
    for (auto* known : {&by_name, &by_key}) {
      std::vector<DraftNode*> found;
      found.reserve(sites.size());
      for (const DraftNode& site : sites) found.push_back((*known)[uses_id ? site.key : site.node.name]);
      if (std::ranges::count(found, nullptr) < std::ranges::count(best, nullptr)) best = std::move(found);
    }
  }
  return best;
}

void place_site(const DraftNode& site, DraftNode& item) {
  const Node& given = site.node;
  if (given.degrees && (std::abs(given.degrees->x) > 360 || std::abs(given.degrees->y) > 90)) {
    throw InputError(fmt::format("{}: longitude {} and latitude {} are not on the globe", site.location,
                                 given.degrees->x, given.degrees->y));
  }
  if (given.population.value_or(0) < 0) throw InputError(site.location + ": the population is negative");
  if (given.degrees || given.plane) {
    item.node.degrees = given.degrees;
    item.node.plane = given.plane;
  }
  if (given.population) item.node.population = given.population;
  if (item.node.name.empty() || item.node.name == site.key) item.node.name = given.name;
  item.risks.insert(item.risks.end(), site.risks.begin(), site.risks.end());
}

void add_sites(const Grid& grid, const ReadOptions& options, Draft& draft, Notes& notes) {
  if (grid.rows.empty()) throw InputError("the file is empty");
  const NodeTable table = read_site_table(grid, options);
  const std::vector<DraftNode>& sites = table.draft.nodes;
  notes.append(grid.notes);
  if (!table.has_coordinates &&
      std::ranges::none_of(sites, [](const DraftNode& site) { return site.node.population.has_value(); }))
    throw InputError(R"(no site has a "latitude" and a "longitude", an "x" and a "y", or a "population")");
  if (!table.has_header)
    notes.warn("there is no header, so the numbers were taken for x and y, or longitude and latitude");
  const std::vector<DraftNode*> matches = match_sites(sites, draft);
  std::unordered_map<const DraftNode*, std::string> placed;
  CountedWarning unknown;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (matches[i] == nullptr) {
      unknown.add(fmt::format("{} ({})", sites[i].location, quote(sites[i].node.name)));
    } else if (const auto [first, is_new] = placed.emplace(matches[i], sites[i].location); is_new) {
      place_site(sites[i], *matches[i]);
    } else {
      throw InputError(fmt::format("{}: {} is already listed at {}", sites[i].location,
                                   quote(sites[i].node.name), first->second));
    }
  }
  if (placed.empty()) {
    throw InputError(fmt::format("{}: {} is no node of the network, nor is any other site", sites[0].location,
                                 quote(sites[0].node.name)));
  }
  unknown.warn(notes, "sites that match no one node of the network were skipped");
  CountedWarning missing;
  for (const DraftNode& item : draft.nodes) {
    if (!placed.contains(&item)) missing.add(quote(item.node.name.empty() ? item.key : item.node.name));
  }
  missing.warn(notes, "nodes of the network are not in the table");
  notes.inform(fmt::format("sites: {}", placed.size()));
}

}  // namespace

void add_site_file(std::string bytes, const ReadOptions& options, Draft& draft, Notes& notes) {
  if (is_workbook(bytes)) {
    const Workbook book = read_workbook(bytes, options);
    return book.naming_cells(
        [&] { add_sites(read_sheet(book, SheetRole::kSites, options, notes), options, draft, notes); });
  }
  bool guessed = false;
  const std::string text = decode_text(std::move(bytes), options.encoding, &guessed);
  if (guessed) notes.warn(std::string(kGuessedEncoding));
  if (trim(text).find_first_of("{[<@") == 0)
    throw InputError(R"(`LoadOptions::nodes` must be a table, with columns such as "site" and "latitude")");
  Grid grid = read_grid(text);
  drop_totals_and_rules(grid);
  add_sites(grid, options, draft, notes);
}

}  // namespace hitless::io
