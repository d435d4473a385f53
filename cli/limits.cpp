#include "cli/limits.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "analysis/broken_limits.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "io/text.h"
#include "model/limits.h"
#include "model/own_limits.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

constexpr std::size_t kBusiestShown = 10;

struct SpanLoad {
  SpanId span{};
  double load = 0;  // Of its busier direction.
  std::optional<Units> capacity;
  double use = 0;
  std::optional<double> worth;
};

std::vector<SpanLoad> span_loads(const Result& result) {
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

io::JsonWriter& begin_span(io::JsonWriter& out, const Network& network, SpanId id) {
  out.begin_object().field("span", index(id)).field("a", network.name_of(network.spans[id].a));
  return out.field("b", network.name_of(network.spans[id].b));
}

std::string_view other_scheme(const Plan& plan) {
  return info_of(plan.scheme).why_no_limits.empty() ? "" : ", under another scheme";
}

void warn_of_overloads(const Plan& plan) {
  const std::vector<std::string> over = analysis::overloaded_spans(plan);
  if (over.empty()) return;
  tell("warning",
       fmt::format("the plan exceeds the capacity of {}: at worst, {}; plan with --capacity file{}",
                   counted(std::ssize(over), "span"), over.front(), other_scheme(plan)));
}

void warn_of_lateness(const Plan& plan) {
  if (layout_of(plan) == Layout::kCycles)
    return tell("note", "p-cycles are not checked against the demands' delay limits");
  const std::vector<std::string> late =
      analysis::late_routes(plan, {.demand_delays = true, .us_per_km = plan.limits.us_per_km});
  if (late.empty()) return;
  tell("warning",
       fmt::format("the plan exceeds the delay limit of {}: for one, {}; plan with --max-delay file{}",
                   counted(std::ssize(late), "demand"), late.front(), other_scheme(plan)));
}

}  // namespace

std::string limits_sentence(const Limits& limits) {
  std::vector<std::string> parts;
  if (limits.duplex) parts.emplace_back("spans are paid for duplex");
  if (limits.module > 1) parts.push_back(fmt::format("capacity is paid for in modules of {}", limits.module));
  if (limits.capacity) parts.emplace_back("loads are within the spans' capacities");
  if (limits.max_delay_ms) parts.push_back(fmt::format("no route takes over {:g} ms", *limits.max_delay_ms));
  if (limits.demand_delays) parts.emplace_back("demands meet their own delay limits");
  return parts.empty() ? "" : fmt::format("Limits: {}.\n", fmt::join(parts, "; "));
}

void warn_of_broken_limits(const Plan& plan, const Limits& checked) {
  if (!plan.limits.capacity && !checked.capacity && has_capacities(plan.network)) warn_of_overloads(plan);
  if (!plan.limits.demand_delays && !checked.demand_delays && !plan.network.delay_limits.empty())
    warn_of_lateness(plan);
}

void note_unused_limits(const Network& network, const Limits& limits) {
  if (!limits.capacity && has_capacities(network))
    tell("note", "these figures ignore the spans' capacities; see --capacity file");
  if (!limits.demand_delays && !network.delay_limits.empty())
    tell("note", "these figures ignore the demands' delay limits; see --max-delay file");
}

std::string busiest_spans(const Result& result) {
  if (!result.plan.limits.capacity) return "";
  const Network& network = result.plan.network;
  std::vector<SpanLoad> loads = span_loads(result);
  std::erase_if(loads, [](const SpanLoad& row) { return !row.capacity; });
  std::ranges::stable_sort(loads, std::greater(),
                           [](const SpanLoad& row) { return std::pair(row.use, row.worth.value_or(0)); });
  loads.resize(std::min(loads.size(), kBusiestShown));
  std::vector<std::vector<std::string>> rows{{"Busiest spans", "Load", "Capacity", "Use", "Worth", "Span"}};
  for (const SpanLoad& row : loads) {
    const Span& span = network.spans[row.span];
    rows.push_back({io::printable(network.name_of(span.a) + "-" + network.name_of(span.b)), amount(row.load),
                    amount(static_cast<double>(row.capacity.value_or(0))),
                    fmt::format("{:.1f}%", 100 * row.use), row.worth ? rounded(*row.worth) : "",
                    std::to_string(index(row.span))});
  }
  return table(rows) + "\nThe worth is what one more unit each way would save, by the LP.\n";
}

void write_span_loads(io::JsonWriter& out, const Result& result) {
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

void print_refusal(const Network& network, const CapacityError& error) {
  const Shortfall& shortfall = error.shortfall;
  io::JsonWriter out;
  out.begin_object().field("refused", "capacity").field("message", with_flags(error.what()));
  out.field("proved", shortfall.is_proved).field("least_units", shortfall.least_units);
  out.key("bottlenecks").begin_array(io::JsonWriter::Style::kLines);
  for (const SpanId span : shortfall.bottlenecks) begin_span(out, network, span).end();
  out.end().key("additions").begin_array(io::JsonWriter::Style::kLines);
  for (const auto& [span, units] : shortfall.additions)
    begin_span(out, network, span).field("units", units).end();
  fmt::print("{}", out.end().end().finish());
}

void print_refusal(const Network& network, const DelayError& error) {
  io::JsonWriter out;
  out.begin_object().field("refused", "delay").field("message", with_flags(error.what()));
  out.field("proved", std::ranges::any_of(error.demands, &LateDemand::is_proved));
  out.key("demands").begin_array(io::JsonWriter::Style::kLines);
  for (const LateDemand& late : error.demands) {
    out.begin_object()
        .field("source", network.name_of(late.source))
        .field("destination", network.name_of(late.destination));
    out.field("limit_ms", late.limit_ms).field("best_ms", late.best_ms).field("proved", late.is_proved).end();
  }
  fmt::print("{}", out.end().end().finish());
}

}  // namespace hitless::cli
