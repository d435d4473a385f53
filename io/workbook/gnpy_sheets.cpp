#include "io/workbook/gnpy_sheets.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/node_names.h"
#include "io/readers/node_table.h"
#include "io/readers/table_numbers.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// The name is in lower case, without spaces or signs.
std::vector<std::size_t> columns_headed(const GridRow& header, std::string_view name) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    if (simplified(header.cells[i]) == name) found.push_back(i);
  }
  return found;
}

bool has_headings(const GridRow& header, std::string_view names) {
  return std::ranges::none_of(words(names),
                              [&](std::string_view name) { return columns_headed(header, name).empty(); });
}

struct SheetFibre {
  std::string location;
  std::array<std::size_t, 2> ends{};
  std::array<double, 2> km{};  // From each end.
  std::set<std::string> cables;
  bool is_on_a_line = false;
};

class GnpySheets {
 public:
  GnpySheets(const SheetTable& nodes, const ReadOptions& options) {
    nodes.refuse_faults();
    const Grid grid = from_site_header(nodes.grid);
    NodeTable table = read_node_table(grid, options);
    sites_ = std::move(table.draft.nodes);
    const std::vector<std::size_t> types = columns_headed(grid.rows[0], "type");
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      if (!names_.add(sites_[i].key, static_cast<NodeId>(i)))
        throw InputError(
            fmt::format("{}: the name {} is already taken", sites_[i].location, quote(sites_[i].key)));
      const GridRow& row = grid.rows[grid.rows.size() - sites_.size() + i];
      types_.push_back(types.empty() ? "" : lowercase(row.cell(types[0])));
    }
    fibres_at_.resize(sites_.size());
  }

  void read_fibres(const SheetTable& links, const ReadOptions& options) {
    constexpr double kDefaultKm = 80;
    links.refuse_faults();
    const GridRow& header = links.grid.rows[links.header.value_or(0)];
    const auto rows = std::span(links.grid.rows).subspan(links.header.value_or(0) + 1);
    const std::array ends{columns_headed(header, "nodea")[0], columns_headed(header, "nodez")[0]};
    const std::vector<std::size_t> distances = columns_headed(header, "distancekm");
    const std::vector<std::size_t> cables = columns_headed(header, "cableid");
    std::vector<bool> is_value(header.cells.size());
    for (const std::size_t column : distances) is_value[column] = true;
    const TableNumbers numbers(rows, is_value, links.grid.delimiter, options);
    CountedWarning unmeasured;
    for (const GridRow& row : rows) {
      SheetFibre fibre{row.location()};
      for (std::size_t side = 0; side < 2; ++side) {
        fibre.ends[side] = index(names_.require(plain_id(row.cell(ends[side])), fibre.location));
        fibres_at_[fibre.ends[side]].push_back(fibres_.size());
        const std::string_view cell = row.cell(side == 0 ? distances.front() : distances.back());
        if (cell.empty() && side == 0) unmeasured.add(fibre.location);
        const double unstated = side == 0 ? kDefaultKm : fibre.km[0];
        const std::optional<double> km = cell.empty() ? unstated : numbers.parse(cell);
        if (!km || *km < 0 || !split_amount(cell).suffix.empty())
          throw InputError(fmt::format("{}: {} is not a distance in km", fibre.location, quote(cell)));
        fibre.km[side] = *km;
      }
      for (const std::size_t column : cables) fibre.cables.emplace(row.cell(column));
      fibre.cables.erase("");
      fibres_.push_back(std::move(fibre));
    }
    unmeasured.warn(draft_.notes, "links with no distance were given GNPy's 80 km");
  }

  Draft finish() {
    CountedWarning promoted;
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      if (is_passed_through(site)) continue;
      if (is_one_of(types_[site], "ila fused")) promoted.add(sites_[site].location);
      DraftNode& node = draft_.nodes.emplace_back(sites_[site]);
      node.aliases = {"roadm " + node.key, "trx " + node.key};
    }
    promoted.warn(draft_.notes, "amplifier or fused sites without exactly two links were taken for ROADMs");
    if (draft_.nodes.empty()) throw InputError("no site has the type ROADM");
    for (std::size_t i = 0; i < fibres_.size(); ++i) {
      for (const std::size_t site : fibres_[i].ends) {
        if (!fibres_[i].is_on_a_line && !is_passed_through(site)) add_line(site, i);
      }
    }
    CountedWarning loose;
    for (const SheetFibre& fibre : fibres_) {
      if (!fibre.is_on_a_line) loose.add(fibre.location);
    }
    loose.warn(draft_.notes, "links that reach no ROADM were dropped");
    for (const auto& [cable, lines] : lines_in_) {
      if (lines.size() > 1)
        draft_.risks.push_back({draft_.links[*lines.begin()].location, cable, {lines.begin(), lines.end()}});
    }
    draft_.notes.inform(fmt::format("this is GNPy's workbook, so the nodes are its ROADMs: {} of {} sites",
                                    draft_.nodes.size(), sites_.size()));
    return std::move(draft_);
  }

 private:
  [[nodiscard]] bool is_passed_through(std::size_t site) const {
    return types_[site] != "roadm" && fibres_at_[site].size() == 2;
  }

  // From a ROADM to the next, as a link each way.
  void add_line(std::size_t start, std::size_t next) {
    const std::size_t position = draft_.links.size();
    const std::string location = fibres_[next].location;
    std::array<double, 2> km{};
    std::size_t site = start;
    while (true) {
      SheetFibre& fibre = fibres_[next];
      fibre.is_on_a_line = true;
      const std::size_t side = fibre.ends[0] == site ? 0 : 1;
      km = {km[0] + fibre.km[side], km[1] + fibre.km[1 - side]};
      for (const std::string& cable : fibre.cables) lines_in_[cable].insert(position);
      site = fibre.ends[1 - side];
      if (!is_passed_through(site)) break;
      next = fibres_at_[site][fibres_at_[site][0] == next ? 1 : 0];
    }
    const std::array ends{sites_[start].key, sites_[site].key};
    for (std::size_t side = 0; side < 2; ++side) {
      DraftLink& link = draft_.links.emplace_back(DraftLink{location, ends[side], ends[1 - side]});
      link.attributes["length"] = {km[side]};
      link.reverse = position + 1 - side;
    }
  }

  Draft draft_{.listing = Listing::kDirected};
  std::vector<DraftNode> sites_;
  std::vector<std::string> types_;
  NodeNames names_;
  std::vector<SheetFibre> fibres_;
  std::vector<std::vector<std::size_t>> fibres_at_;
  std::map<std::string, std::set<std::size_t>> lines_in_;  // Each cable.
};

}  // namespace

bool is_gnpy_links(const GridRow& header) { return has_headings(header, "nodea nodez distancekm lineicatt"); }
bool is_gnpy_equipment(const GridRow& header) { return has_headings(header, "nodea nodez amptype"); }
bool is_gnpy_services(const GridRow& header) {
  return has_headings(header, "source destination trxtype pathbandwidth");
}

Draft read_gnpy_sheets(const SheetTable& nodes, const SheetTable& links, const ReadOptions& options) {
  GnpySheets sheets(nodes, options);
  sheets.read_fibres(links, options);
  return sheets.finish();
}

Draft read_gnpy_services(const SheetTable& services, ReadOptions options) {
  const Grid grid = services.grid.part(services.header.value_or(0), services.grid.rows.size());
  if (options.ends.empty()) options.ends = "Source,Destination";
  if (options.traffic == "auto") options.traffic = "path bandwidth";
  Draft draft = read_demand_list(grid, options);
  draft.notes.inform(
      "GNPy's traffic is in Gbit/s, and plans do not honour its explicit routes and disjoint pairs");
  return draft;
}

}  // namespace hitless::io
