#include "hitless/network.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_set>
#include <utility>

#include <boost/locale/utf.hpp>
#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless {
namespace {

// Nothing else could be saved and read back.
bool is_utf8(const std::string& text) {
  namespace utf = boost::locale::utf;
  for (auto next = text.begin(); next != text.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, text.end()))) return false;
  }
  return true;
}

bool is_finite(const std::optional<Point>& point) {
  return !point || (std::isfinite(point->x) && std::isfinite(point->y));
}

void validate_risks(const Network& network) {
  if (network.risks.size() > kMaxRisks) throw InputError(fmt::format("more than {} risks", kMaxRisks));
  for (std::size_t i = 0; i < network.risks.size(); ++i) {
    const Risk& risk = network.risks[i];
    if (!is_utf8(risk.name)) throw InputError(fmt::format("risk {}: the name is not UTF-8", i));
    if (!std::ranges::all_of(risk.spans, [&](SpanId span) { return network.spans.contains(span); }))
      throw InputError(fmt::format("risk {}: no such span", i));
    if (!std::ranges::all_of(risk.nodes, [&](NodeId node) { return network.nodes.contains(node); }))
      throw InputError(fmt::format("risk {}: no such node", i));
  }
}

void validate_limits(const Network& network) {
  for (const SpanId id : network.span_details.ids()) {
    const SpanDetails& details = network.span_details[id];
    if (const double price = details.price.value_or(0); !(price >= 0 && price <= kLongestSpan))
      throw InputError(
          fmt::format("span {}: the price {} is not from 0 to {:g}", index(id), price, kLongestSpan));
    if (const double capacity = details.capacity.value_or(0); !(capacity >= 0 && std::isfinite(capacity)))
      throw InputError(
          fmt::format("span {}: the capacity {} is not a number from 0 up", index(id), capacity));
  }
  for (const auto& [source, destination, ms] : network.delay_limits) {
    if (!network.nodes.contains(source) || !network.nodes.contains(destination))
      throw InputError("a delay limit names no such node");
    if (!(ms >= 0 && std::isfinite(ms)))
      throw InputError(fmt::format(R"(the delay limit from "{}" to "{}" is not a number from 0 up)",
                                   network.name_of(source), network.name_of(destination)));
  }
}

}  // namespace

NodeId Network::node_named(std::string_view wanted) const {
  for (const NodeId node : nodes.ids()) {
    if (name_of(node) == wanted) return node;
  }
  throw InputError(fmt::format("no node is named \"{}\"", wanted));
}

const SpanDetails& Network::details_of(SpanId span) const {
  static const SpanDetails none;
  return span_details.contains(span) ? span_details[span] : none;
}

void Network::set_details(SpanId span, SpanDetails details) {
  if (details == details_of(span)) return;
  while (!span_details.contains(span)) span_details.add({});
  span_details[span] = std::move(details);
}

Units Network::total_units() const {
  Units total = 0;
  for (const Demand& demand : demands) total += demand.units;
  return total;
}

void Network::validate() const {
  if (nodes.size() > kMaxNodes) throw InputError(fmt::format("more than {} nodes", kMaxNodes));
  if (spans.size() > kMaxSpans) throw InputError(fmt::format("more than {} spans", kMaxSpans));
  std::unordered_set<std::string_view> names;
  for (const Node& node : nodes) {
    if (!names.insert(node.name).second)
      throw InputError(fmt::format("two nodes are named \"{}\"", node.name));
    if (!is_utf8(node.name))
      throw InputError(fmt::format("node {}: the name is not UTF-8", names.size() - 1));
    if (!is_finite(node.degrees) || !is_finite(node.plane) || !std::isfinite(node.population.value_or(0)))
      throw InputError(fmt::format("node \"{}\": a coordinate or the population is not finite", node.name));
  }
  for (const SpanId id : spans.ids()) {
    const Span& span = spans[id];
    if (!nodes.contains(span.a) || !nodes.contains(span.b)) {
      throw InputError(fmt::format("span {}: no such node", index(id)));
    }
    if (!(span.length >= 0 && span.length <= kLongestSpan)) {
      throw InputError(
          fmt::format("span {}: the length {} is not from 0 to {:g}", index(id), span.length, kLongestSpan));
    }
    if (!is_utf8(details_of(id).name) || !is_utf8(details_of(id).reverse_name))
      throw InputError(fmt::format("span {}: the name is not UTF-8", index(id)));
  }
  validate_risks(*this);
  validate_limits(*this);
  if (unit && !(*unit > 0 && std::isfinite(*unit))) throw InputError("the unit must be above 0");
  Units total = 0;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const Demand& demand = demands[i];
    if (!nodes.contains(demand.source) || !nodes.contains(demand.destination)) {
      throw InputError(fmt::format("demand {}: no such node", i));
    }
    if (demand.units < 0) throw InputError(fmt::format("demand {}: the units are negative", i));
    if (demand.units > kMaxUnits - total) {
      throw InputError(fmt::format(
          "demand {}: the traffic passes the limit of {} units; use `LoadOptions::unit`", i, kMaxUnits));
    }
    total += demand.units;
  }
}

}  // namespace hitless
