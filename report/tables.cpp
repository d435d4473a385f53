// The table of link capacities, and the tables of a plan's analysis.
#include "report/tables.h"

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/valid_plan.h"
#include "model/backups.h"
#include "model/graph.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::report {

IdVector<SpanId, io::TextList> risks_by_span(const Network& network) {
  IdVector<SpanId, io::TextList> names(network.spans.size());
  for (const Failure& failure : list_failures(network, {.risks = true})) {
    for (const SpanId span : failure.spans) names[span].emplace_back(network.risks[failure.number].name);
  }
  return names;
}

std::optional<LinkLoads> shared_spare(const Plan& plan) {
  if (!is_shared(layout_of(plan))) return std::nullopt;
  LinkLoads spare = spare_loads(plan.network, plan.protect, backup_routes(plan));
  for (const TreeGroup& group : tree_groups(plan)) {
    for (const SpanId span : group.tree) {
      for (double& units : spare[span]) units += static_cast<double>(group.count);
    }
  }
  return spare;
}

io::Table link_table(const Plan& plan) {
  const Network& network = plan.network;
  const auto loads = link_loads(plan);
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  const IdVector<SpanId, io::TextList> risks = risks_by_span(network);
  io::Table table{{"span", "from", "to", "length", "units", "cost", "bridge", "name", "risks"}};
  const std::optional<LinkLoads> spare = shared_spare(plan);
  if (spare) table.columns.insert(table.columns.end(), {"working_units", "spare_units"});
  table.columns.insert(table.columns.end(), {"price", "paid_units", "capacity"});
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    const SpanDetails& details = network.details_of(id);
    const std::array<double, 2> paid = paid_units(plan.limits, loads[id]);
    for (const int side : {0, 1}) {
      const NodeId from = side == 0 ? span.a : span.b;
      table.rows.push_back(
          {index(id), network.name_of(from), network.name_of(span.far_end(from)), span.length,
           loads[id].at(side), paid.at(side) * network.price_of(id), is_bridge[id],
           side == 1 && !details.reverse_name.empty() ? details.reverse_name : details.name, risks[id]});
      std::vector<io::Cell>& row = table.rows.back();
      if (spare) row.insert(row.end(), {loads[id].at(side) - (*spare)[id].at(side), (*spare)[id].at(side)});
      row.insert(row.end(), {network.price_of(id), paid.at(side),
                             details.capacity ? io::Cell(*details.capacity) : io::Cell()});
    }
  }
  return table;
}

io::Table demand_table(const Plan& plan, const Analysis& analysis, const Assumptions& assumptions) {
  const Network& network = plan.network;
  const std::vector<DemandDelays> delays = analysis::delays_in_valid(plan, assumptions);
  io::Table table{{"source", "destination", "units", "delay_ms", "differential_ms", "unavailability",
                   "neglected", "signal_delay_ms", "aps_delay_ms", "shortest_delay_ms"}};
  for (std::size_t i = 0; i < analysis.demands.size(); ++i) {
    const auto& [demand, delay, differential, down] = analysis.demands[i];
    table.rows.push_back({network.name_of(demand.source), network.name_of(demand.destination), demand.units,
                          delay, differential, down});
    io::Cell& neglected = table.rows.back().emplace_back();
    if (analysis.neglected) neglected = analysis.neglected_by_demand[i];
    table.rows.back().insert(table.rows.back().end(),
                             {delays[i].signal_ms, delays[i].pair_ms, delays[i].shortest_ms});
  }
  return table;
}

io::Table risk_table(const Network& network, const Analysis& analysis) {
  io::Table table{{"node", "buffer_bytes", "own_units", "transit_units"}};
  for (const NodeId node : network.nodes.ids()) {
    const Analysis::OfNode& own = analysis.nodes[node];
    table.rows.push_back({network.name_of(node), own.buffer_bytes, own.own_units, own.transit_units});
  }
  return table;
}

io::Table failure_table(const Plan& plan, const Analysis& analysis) {
  using Kind = Failure::Kind;
  const Network& network = plan.network;
  const Exposure exposure = exposure_of(network, plan.protect | Protection{.risks = true, .nodes = true});
  std::map<std::pair<Kind, int>, Units> exposed;  // Read for risks and nodes only.
  for (const auto& [failure, units] : exposure.failures) exposed[{failure.kind, failure.number}] = units;

  io::Table table{{"node", "buffer_bytes", "own_units", "transit_units", "kind", "risk", "spans",
                   "exposed_units", "protected"}};
  const auto numbers_of = [](const Failure& failure) {
    std::vector<int> numbers(failure.spans.size());
    std::ranges::transform(failure.spans, numbers.begin(), [](SpanId span) { return index(span); });
    return numbers;
  };
  const io::Cell none;
  for (const Failure& failure : list_failures(network, {.nodes = true})) {
    const NodeId node{failure.number};
    const Analysis::OfNode& own = analysis.nodes[node];
    table.rows.push_back({network.name_of(node), own.buffer_bytes, own.own_units, own.transit_units,
                          std::string_view("node"), none, numbers_of(failure),
                          exposed[{Kind::kNode, failure.number}], plan.protect.nodes});
  }
  for (const Failure& failure : list_failures(network, {.risks = true})) {
    const Analysis::OfRisk& own = analysis.risks[failure.number];
    table.rows.push_back({none, none, own.own_units, own.transit_units, std::string_view("risk"),
                          network.risks[failure.number].name, numbers_of(failure),
                          exposed[{Kind::kRisk, failure.number}], plan.protect.risks});
  }
  for (const auto& [failure, units] : exposure.failures) {
    if (failure.kind != Kind::kPair) continue;
    table.rows.push_back({none, none, Units{0}, static_cast<double>(units), std::string_view("pair"), none,
                          numbers_of(failure), units, true});
  }
  return table;
}

io::Table bridge_table(const Network& network, const Analysis& analysis) {
  io::Table table{{"span", "a", "b", "units", "name"}};
  for (const auto& [span, units] : analysis.bridges)
    table.rows.push_back({index(span), network.name_of(network.spans[span].a),
                          network.name_of(network.spans[span].b), units, network.details_of(span).name});
  return table;
}

void write_analysis_summary(io::JsonWriter& out, const Analysis& analysis, const Assumptions& assumptions) {
  const Assumptions& a = assumptions;
  out.key("assumptions")
      .begin_object()
      .field("us_per_km", a.us_per_km)
      .field("join_us", a.join_us)
      .field("detect_ms", a.detect_ms);
  out.field("switch_ms", a.switch_ms).field("relay_ms", a.relay_ms).field("cut_rate", a.cut_rate);
  out.field("repair_hours", a.repair_hours)
      .field("unit_gbps", a.unit_gbps)
      .field("risk_rate", a.risk_rate)
      .end();
  const Analysis::RecoveryTimes& times = analysis.recovery;
  out.key("recovery_ms").begin_object().field("code", times.code_ms).field("aps", times.pair_ms);
  out.field("pcycle_mean", times.cycle_mean_ms).field("pcycle_worst", times.cycle_worst_ms);
  if (times.backup_worst_ms > 0)
    out.field("backup_mean", times.backup_mean_ms).field("backup_worst", times.backup_worst_ms);
  out.end();
  out.field("unavailability", analysis.unavailability);
  if (analysis.neglected) out.field("neglected", *analysis.neglected);
}

}  // namespace hitless::report
