#include "model/limits.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace hitless {
namespace {

constexpr std::size_t kNamedSpans = 6;

std::string span_text(const Network& network, SpanId id) {
  const Span& span = network.spans[id];
  return fmt::format(R"(span {} ("{}" to "{}"))", index(id), network.name_of(span.a),
                     network.name_of(span.b));
}

std::string listed(std::vector<std::string> items) {
  if (const std::size_t size = items.size(); size > kNamedSpans + 1) {
    items.resize(kNamedSpans);
    items.push_back(fmt::format("and {} more", size - kNamedSpans));
  }
  return fmt::format("{}", fmt::join(items, ", "));
}

}  // namespace

void Limits::validate() const {
  if (module < 1 || module > kMaxUnits)
    throw InputError(fmt::format("`Limits::module` must be from 1 to {}", kMaxUnits));
  if (max_delay_ms && !(*max_delay_ms >= 0 && std::isfinite(*max_delay_ms)))
    throw InputError("`Limits::max_delay_ms` must be at least 0");
  if (!(us_per_km > 0 && std::isfinite(us_per_km))) throw InputError("`Limits::us_per_km` must be above 0");
}

std::optional<Units> capacity_of(const Network& network, const Limits& limits, SpanId span) {
  const std::optional<double> capacity = network.details_of(span).capacity;
  if (!limits.capacity || !capacity) return std::nullopt;
  return static_cast<Units>(std::min(*capacity, 4.0 * kMaxUnits));
}

std::array<double, 2> paid_units(const Limits& limits, std::array<double, 2> loads) {
  if (limits.duplex) loads.fill(std::max(loads[0], loads[1]));
  const auto module = static_cast<double>(limits.module);
  for (double& load : loads) load = module * std::ceil(load / module);
  return loads;
}

double paid_cost(const Network& network, const Limits& limits, const LinkLoads& loads) {
  LinkLoads paid = loads;
  for (std::array<double, 2>& units : paid) units = paid_units(limits, units);
  return cost_of(network, paid);
}

double paid_cost(const Network& network, const Limits& limits, const std::vector<BridgeLoad>& bridges) {
  return paid_cost(network, limits, bridge_loads(network, bridges));
}

std::vector<Shortfall::Addition> overloads(const Network& network, const Limits& limits,
                                           const LinkLoads& loads) {
  std::vector<Shortfall::Addition> over;
  for (const SpanId id : loads.ids()) {
    const std::optional<Units> capacity = capacity_of(network, limits, id);
    const double excess =
        capacity ? std::max(loads[id][0], loads[id][1]) - static_cast<double>(*capacity) : 0;
    if (excess > 0) over.push_back({id, static_cast<Units>(std::min(std::ceil(excess), 4.0 * kMaxUnits))});
  }
  return over;
}

std::string spans_text(const Network& network, std::span<const SpanId> spans) {
  std::vector<std::string> names;
  names.reserve(spans.size());
  for (const SpanId span : spans) names.push_back(span_text(network, span));
  return listed(std::move(names));
}

CapacityError capacity_error(const Network& network, Scheme scheme, Shortfall shortfall) {
  std::vector<std::string> additions;
  additions.reserve(shortfall.additions.size());
  Units total = 0;
  for (const auto& [span, units] : shortfall.additions) {
    additions.push_back(fmt::format("{} on {}", units, span_text(network, span)));
    total = std::min(kMaxUnits, total + units);
  }
  const std::string verdict =
      shortfall.is_proved
          ? fmt::format("it is proved that no {} plan fits the capacities", name_of(scheme))
          : fmt::format("no {} plan was found within the capacities, though it is not proved that none fits",
                        name_of(scheme));
  const std::string floor = shortfall.least_units >= total ? "No less will do."
                            : shortfall.is_proved
                                ? fmt::format("No less than {} will do.", shortfall.least_units)
                                : "Less may do.";
  const std::string message = fmt::format(
      "{}. The bottleneck is {}. It fits with {} more unit{} of capacity each way: {}. {}", verdict,
      spans_text(network, shortfall.bottlenecks), total, total == 1 ? "" : "s", listed(additions), floor);
  return {message, std::move(shortfall)};
}

}  // namespace hitless
