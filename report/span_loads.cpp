// The spans' loads, and the refusals of traffic that does not fit the limits.
#include "report/span_loads.h"

#include <algorithm>

#include "hitless/outputs.h"
#include "model/limits.h"
#include "model/loads.h"
#include "model/own_limits.h"

namespace hitless {
namespace {

io::JsonWriter& begin_span(io::JsonWriter& out, const Network& network, SpanId id) {
  out.begin_object().field("span", index(id)).field("a", network.name_of(network.spans[id].a));
  return out.field("b", network.name_of(network.spans[id].b));
}

}  // namespace

std::vector<report::SpanLoad> report::span_loads(const Result& result) {
  const Plan& plan = result.plan;
  const LinkLoads loads = link_loads(plan);
  std::vector<SpanLoad> rows;
  for (const SpanId id : loads.ids()) {
    SpanLoad& row = rows.emplace_back(
        SpanLoad{id, std::max(loads[id][0], loads[id][1]), capacity_of(plan.network, plan.limits, id)});
    if (row.capacity) row.use = *row.capacity > 0 ? row.load / static_cast<double>(*row.capacity) : 1;
    if (result.capacity_worth.contains(id)) row.worth = result.capacity_worth[id];
  }
  return rows;
}

void report::write_span_loads(io::JsonWriter& out, const Result& result) {
  if (!result.plan.limits.capacity) return;
  out.key("spans").begin_array(io::JsonWriter::Style::kLines);
  for (const SpanLoad& row : span_loads(result)) {
    begin_span(out, result.plan.network, row.span).field("load", row.load);
    if (row.capacity) out.field("capacity", *row.capacity).field("use", row.use);
    if (row.worth) out.field("worth", *row.worth);
    out.end();
  }
  out.end();
}

std::string to_json(const CapacityError& error, const Network& network) {
  const Shortfall& shortfall = error.shortfall;
  io::JsonWriter out;
  out.begin_object().field("refused", "capacity").field("message", std::string_view(error.what()));
  out.field("proved", shortfall.is_proved).field("least_units", shortfall.least_units);
  out.key("bottlenecks").begin_array(io::JsonWriter::Style::kLines);
  for (const SpanId span : shortfall.bottlenecks) begin_span(out, network, span).end();
  out.end().key("additions").begin_array(io::JsonWriter::Style::kLines);
  for (const auto& [span, units] : shortfall.additions)
    begin_span(out, network, span).field("units", units).end();
  return out.end().end().finish();
}

std::string to_json(const DelayError& error, const Network& network) {
  io::JsonWriter out;
  out.begin_object().field("refused", "delay").field("message", std::string_view(error.what()));
  out.field("proved", std::ranges::any_of(error.demands, &LateDemand::is_proved));
  out.key("demands").begin_array(io::JsonWriter::Style::kLines);
  for (const LateDemand& late : error.demands) {
    out.begin_object()
        .field("source", network.name_of(late.source))
        .field("destination", network.name_of(late.destination));
    out.field("limit_ms", late.limit_ms).field("best_ms", late.best_ms).field("proved", late.is_proved).end();
  }
  return out.end().end().finish();
}

}  // namespace hitless
