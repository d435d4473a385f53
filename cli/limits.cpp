#include "cli/limits.h"

#include <algorithm>
#include <functional>
#include <vector>

#include <fmt/format.h>

#include "cli/console.h"
#include "cli/flags.h"
#include "hitless/outputs.h"
#include "io/text.h"
#include "report/span_loads.h"

namespace hitless::cli {
namespace {

using report::span_loads;
using report::SpanLoad;

constexpr std::size_t kBusiestShown = 10;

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

void print_refusal(const Network& network, const CapacityError& error) {
  fmt::print("{}", to_json(CapacityError(with_flags(error.what()), error.shortfall), network));
}

void print_refusal(const Network& network, const DelayError& error) {
  fmt::print("{}", to_json(DelayError(with_flags(error.what()), error.demands), network));
}

}  // namespace hitless::cli
