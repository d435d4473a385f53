// A list of demands, one to a row.
#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/delay_column.h"
#include "io/readers/list_structure.h"
#include "io/readers/tables.h"
#include "io/readers/traffic_cells.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::string_view kNoTraffic = "count each row as one unit with `LoadOptions::traffic = \"none\"`";

// Cells such as "100G" or "4x10GE".
bool holds_rates(const ListStructure& structure, const Column& column) {
  return std::any_of(structure.body.begin(), structure.body.end(), [&](const GridRow& row) {
    return rate_unit(split_amount(row.cell(column.index)).suffix).has_value();
  });
}

bool holds_amounts(const ListStructure& structure, const Column& column) {
  return column.has_numbers || holds_rates(structure, column);
}

// A first column of 7, 8, 9 under "Demand" numbers the demands, but under "Units" it does not.
bool numbers_the_demands(const ListStructure& structure, const Column& column) {
  if (column.index != 0 || structure.body.size() < 2) return false;
  if (!is_one_of(simplified(column.header), "demand flow")) {
    return (column.header.empty() && structure.starts_with_ids) ||
           (column.name.traffic() == Match::kNo && numbers_the_rows(structure.body, 0));
  }
  return std::adjacent_find(structure.body.begin(), structure.body.end(),
                            [](const GridRow& a, const GridRow& b) {
                              return parse_number(a.cell(0)).value_or(-2) + 1 != parse_number(b.cell(0));
                            }) == structure.body.end();
}

[[noreturn]] void refuse_between(const ListStructure& structure, const std::vector<const Column*>& columns) {
  structure.refuse(
      "more than one column could be the traffic",
      fmt::format("say which with `LoadOptions::traffic = \"{}\"` or `LoadOptions::traffic = \"{}\"`",
                  columns[0]->argument(), columns[1]->argument()));
}

const Column* traffic_by_position(const ListStructure& structure) {
  std::vector<const Column*> columns = structure.others();
  std::erase_if(columns, [&](const Column* column) { return numbers_the_demands(structure, *column); });
  const auto is_text = [&](const Column* column) { return !holds_amounts(structure, *column); };
  if (!std::all_of(columns.begin(), columns.end(), is_text)) std::erase_if(columns, is_text);
  if (columns.size() > 1) refuse_between(structure, columns);
  return columns.empty() ? nullptr : columns[0];
}

const Column* traffic_by_header(const ListStructure& structure) {
  std::vector<const Column*> best;
  const Column* unknown = nullptr;
  const Column* rates = nullptr;
  Match best_match = Match::kLikely;
  for (const Column* column : structure.others()) {
    if (numbers_the_demands(structure, *column)) continue;
    const bool has_amounts = holds_amounts(structure, *column);
    const Match match = column->name.traffic();
    // Words under "Demand" are names, and under "Unit" units, but under "Rate" they are traffic we cannot
    // read.
    if (!has_amounts && (match == Match::kNo || is_one_of(simplified(column->header), "demand flow") ||
                         column->name.is_unit()))
      continue;
    if (match > best_match) best.clear();
    best_match = std::max(best_match, match);
    if (match == best_match) best.push_back(column);
    if (holds_rates(structure, *column)) rates = column;
    if (unknown == nullptr && (column == rates || !column->name.rules_out_traffic())) unknown = column;
  }
  // A count beside a rate is not the whole of the traffic.
  if (best.size() == 1 && rates != nullptr && !holds_rates(structure, *best[0]) &&
      !best[0]->name.stated_rate_unit())
    best.push_back(rates);
  if (best.size() > 1) refuse_between(structure, best);
  if (!best.empty()) return best[0];
  if (unknown == nullptr) return nullptr;
  structure.refuse(
      "no column is named like traffic",
      fmt::format("pick one, as in `LoadOptions::traffic = \"{}\"`, or {}", unknown->argument(), kNoTraffic));
}

const Column* choose_traffic(const ListStructure& structure, const ReadOptions& options) {
  if (options.traffic == "none") return nullptr;
  if (options.traffic == "auto")
    return structure.has_header ? traffic_by_header(structure) : traffic_by_position(structure);
  const Column* column = structure.find(options.traffic);
  if (column != nullptr && column->index != structure.from && column->index != structure.to) return column;
  structure.refuse(
      fmt::format("`LoadOptions::traffic` {} picks no column besides the ends", quote(options.traffic)),
      fmt::format("give a header or a number, or {}", kNoTraffic));
}

void count_rows(Draft& draft, const ListStructure& structure, const Column* delay,
                const ReadOptions& options) {
  if (options.traffic == "none") return draft.notes.inform("each row is one unit");
  for (const GridRow& row : structure.body) {
    if (row.dictionary.find(':') != std::string::npos) {
      throw InputError(fmt::format("{}: traffic is not read from a dictionary; give it a column, or {}",
                                   row.location(), kNoTraffic));
    }
  }
  for (const Column* column : structure.others()) {
    if (column == delay || !column->has_numbers || numbers_the_demands(structure, *column)) continue;
    return draft.notes.warn(
        fmt::format("no column is named like traffic, so each row is one unit; `LoadOptions::traffic = "
                    "\"{}\"` would take column {}",
                    column->argument(), column->label()));
  }
  draft.notes.inform("the list gives no traffic, so each row is one unit");
}

void read_traffic(Draft& draft, const ListStructure& structure, const Column& column, TrafficCells cells) {
  draft.notes.inform("the traffic is column " + column.label());
  const Column* units = structure.units_of(column, rate_unit);
  std::optional<Unit> stated = column.name.stated_rate_unit();
  if (!stated && !column.name.has_word("units count quantity qty number"))
    stated = unit_in_titles(structure.titles, /*for_demands=*/true);
  for (std::size_t i = 0; i < structure.body.size(); ++i) {
    const GridRow& row = structure.body[i];
    const std::string_view unit = units != nullptr ? row.cell(units->index) : "";
    if (!unit.empty() && !rate_unit(unit))
      throw InputError(
          fmt::format("{}: {} is not a unit of bit rate, such as Gb/s", row.location(), quote(unit)));
    draft.demands[i].traffic =
        cells.read(row.cell(column.index), unit.empty() ? stated : rate_unit(unit), row.location());
  }
  cells.report(draft.notes);
}

// Repeated demands add up, which is wrong for the years of a forecast.
void warn_of_several_periods(const ListStructure& structure, Notes& notes) {
  for (const Column* column : structure.others()) {
    if (!column->name.has_word("year yr month day date time period scenario jahr annee") ||
        column->name.has({WordKind::kNumber, WordKind::kTraffic})) {
      continue;
    }
    std::map<std::pair<std::string_view, std::string_view>, std::string_view> periods;
    for (const GridRow& row : structure.body) {
      const std::string_view period = row.cell(column->index);
      if (periods.emplace(std::pair(row.cell(structure.from), row.cell(structure.to)), period)
              .first->second == period)
        continue;
      return notes.warn(
          fmt::format("{}: this pair was listed before with another {}, and all its rows were added up",
                      row.location(), column->label()));
    }
  }
}

}  // namespace

Draft read_demand_list(const Grid& grid, const ReadOptions& options) {
  Draft draft{.listing = Listing::kMaybeDirected};
  const ListStructure structure = find_list_structure(grid, options, draft.notes);
  for (const GridRow& row : structure.body)
    draft.demands.push_back(
        {row.location(), std::string(row.cell(structure.from)), std::string(row.cell(structure.to)), 1});
  const Column* delay = read_delay_limits(draft, structure, grid.delimiter, options);
  if (const Column* column = choose_traffic(structure, options)) {
    std::vector<bool> is_value(structure.columns.size());
    is_value[column->index] = true;
    read_traffic(draft, structure, *column,
                 TrafficCells(TableNumbers(structure.body, is_value, grid.delimiter, options)));
  } else {
    count_rows(draft, structure, delay, options);
  }
  warn_of_several_periods(structure, draft.notes);
  return draft;
}

}  // namespace hitless::io
