// The public tables, which own their text, and the map and the page.
#include "report/table_kinds.h"

#include <algorithm>
#include <array>
#include <type_traits>

#include <fmt/format.h>

#include "analysis/valid_plan.h"
#include "io/text.h"
#include "model/verifier.h"
#include "report/page.h"
#include "report/protection.h"
#include "report/tables.h"

namespace hitless {
namespace {

constexpr std::array<std::string_view, 10> kTableNames{
    "links", "routes", "nodes", "demands", "risks", "buffers", "bridges", "failures", "exposed", "at_risk"};

// Between a table of strings and a table of views.
template <class Text, class To, class From>
To with_text_as(const From& from) {
  To to;
  to.columns = std::vector<Text>(from.columns.begin(), from.columns.end());
  to.rows.reserve(from.rows.size());
  for (const auto& row : from.rows) {
    auto& cells = to.rows.emplace_back();
    cells.reserve(row.size());
    const auto add = [&]<class Value>(const Value& value) {
      if constexpr (std::is_convertible_v<Value, std::string_view>) {
        cells.emplace_back(Text(value));
      } else if constexpr (std::is_same_v<Value, decltype(From::columns)>) {
        cells.emplace_back(std::vector<Text>(value.begin(), value.end()));
      } else {
        cells.emplace_back(value);
      }
    };
    for (const auto& cell : row) std::visit(add, cell);
  }
  return to;
}

}  // namespace

io::Table report::view_of(const Plan& plan, TableKind kind, const Assumptions& assumptions) {
  const Network& network = plan.network;
  switch (kind) {
    case TableKind::kLinks:
      return link_table(plan);
    case TableKind::kRoutes:
      return route_table(plan);
    case TableKind::kNodes:
      return duty_table(plan, assumptions);
    case TableKind::kDemands:
      return demand_table(plan, analysis::analyse_valid(plan, assumptions), assumptions);
    case TableKind::kRisks:
      return failure_table(plan, analysis::analyse_valid(plan, assumptions));
    case TableKind::kBuffers:
      return risk_table(network, analysis::analyse_valid(plan, assumptions));
    case TableKind::kBridges:
      return bridge_table(network, analysis::analyse_valid(plan, assumptions));
    case TableKind::kFailures:
      return cut_off_table(network, exposure_of(network, plan.protect));
    case TableKind::kExposed:
      return exposed_table(network, exposure_of(network, plan.protect));
    case TableKind::kAtRisk:
      return at_risk_table(plan);
  }
  throw InputError("there is no such kind of table");
}

std::vector<TableKind> table_kinds() {
  std::vector<TableKind> kinds(kTableNames.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) kinds[i] = static_cast<TableKind>(i);
  return kinds;
}

std::string_view name_of(TableKind kind) { return kTableNames.at(index(kind)); }

TableKind table_kind_named(std::string_view name) {
  for (const TableKind kind : table_kinds()) {
    if (name_of(kind) == name) return kind;
  }
  throw InputError(
      fmt::format("there is no table {}; the tables are {}", io::quote(name), fmt::join(kTableNames, ", ")));
}

PlanTable table_of(const Plan& plan, TableKind kind, const Assumptions& assumptions) {
  assumptions.validate();
  refuse_invalid(plan);
  return with_text_as<std::string, PlanTable>(report::view_of(plan, kind, assumptions));
}

std::string to_csv(const PlanTable& table) {
  const auto is_ragged = [&](const auto& row) { return row.size() != table.columns.size(); };
  if (table.columns.empty() || std::ranges::any_of(table.rows, is_ragged))
    throw InputError("a table needs columns, and a cell for each in every row");
  std::vector<std::string> headers(table.columns.size());
  std::ranges::transform(table.columns, headers.begin(),
                         [](const std::string& name) { return io::spreadsheet_cell(name); });
  auto view = with_text_as<std::string_view, io::Table>(table);
  view.columns.assign(headers.begin(), headers.end());
  return io::write_csv(view);
}

std::string to_geojson(const Plan& plan) {
  refuse_invalid(plan);
  return report::write_geojson(plan);
}

std::string to_html(std::span<const LabelledPlan> plans, const Assumptions& assumptions) {
  if (plans.empty()) throw InputError("a report needs a plan");
  std::vector<report::Subject> subjects;
  subjects.reserve(plans.size());
  for (const auto& [label, plan] : plans) subjects.push_back(report::subject_of(label, plan, assumptions));
  return report::write_page(subjects, assumptions);
}

std::string to_html(const Plan& plan, const Assumptions& assumptions) {
  return to_html(std::array{LabelledPlan{std::string(name_of(plan.scheme)), plan}}, assumptions);
}

}  // namespace hitless
