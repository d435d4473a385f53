#include "io/assemble.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "io/lengths.h"
#include "io/node_names.h"
#include "io/text.h"
#include "model/errors.h"

namespace hitless::io {
namespace {

constexpr double kSameLength =
    1e-9;  // Relative: a distance measured backwards can differ in its last digits.

void add_nodes(const Draft& draft, Network& network) {
  std::unordered_map<std::string_view, std::string_view> first_place;
  for (const auto& [place, node] : draft.nodes) {
    if (const auto [first, is_new] = first_place.emplace(node.name, place); !is_new) {
      throw InputError(
          fmt::format("{}: the name {} is already taken at {}", place, quote(node.name), first->second));
    }
    if (node.degrees && (std::abs(node.degrees->x) > 360 || std::abs(node.degrees->y) > 90)) {
      throw InputError(fmt::format("{}: longitude {} and latitude {} are not on the globe", place,
                                   node.degrees->x, node.degrees->y));
    }
    if (node.population.value_or(0) < 0)
      throw InputError(fmt::format("{}: the population is negative", place));
    network.nodes.add(node);
  }
}

// For each link, the one in the opposite direction that it pairs with, if any. Parallel links pair in order.
IdVector<SpanId, std::optional<SpanId>> find_reverses(const IdVector<SpanId, Span>& links) {
  IdVector<SpanId, std::optional<SpanId>> reverse(links.size());
  std::multimap<std::pair<NodeId, NodeId>, SpanId> waiting;
  for (const SpanId id : links.ids()) {
    const Span& link = links[id];
    const auto match = waiting.lower_bound({link.b, link.a});
    if (link.a != link.b && match != waiting.end() && match->first == std::pair(link.b, link.a)) {
      reverse[id] = match->second;
      reverse[match->second] = id;
      waiting.erase(match);
    } else {
      waiting.emplace(std::pair(link.a, link.b), id);
    }
  }
  return reverse;
}

// Things of one kind, told in one note that points to the first.
struct Tally {
  int count = 0;
  std::string_view first;

  void add(std::string_view place) {
    if (count++ == 0) first = place;
  }
  void warn(Notes& notes, std::string_view what) const {
    if (count > 0) notes.warn(fmt::format("{}: {}, the first at {}", what, count, first));
  }
};

// Taking the two directions of a span for parallel spans would invent protection that does not exist.
void pair_directions(const Draft& draft, Network& network, Notes& notes) {
  const IdVector<SpanId, Span> links = std::exchange(network.spans, {});
  const auto reverse = find_reverses(links);
  const auto paired =
      std::count_if(reverse.begin(), reverse.end(), [](const auto& r) { return r.has_value(); });
  const bool directed =
      2 * paired > std::count_if(links.begin(), links.end(), [](Span s) { return s.a != s.b; });
  Tally loops;
  Tally single;
  Tally uneven;
  for (const SpanId id : links.ids()) {
    Span span = links[id];
    const std::string_view place = draft.links[index(id)].place;
    if (span.a == span.b) {
      loops.add(place);
      continue;
    }
    if (directed && reverse[id]) {
      if (*reverse[id] < id) continue;
      const double back = links[*reverse[id]].length;
      if (std::abs(back - span.length) > kSameLength * back) uneven.add(place);
      span.length = std::max(span.length, back);
    } else if (directed) {
      single.add(place);
    }
    network.spans.add(span);
  }
  if (directed) notes.inform("links are listed in both directions, so each pair is one span");
  loops.warn(notes, "links from a node to itself were dropped");
  single.warn(notes, "links with no reverse were taken as whole spans");
  uneven.warn(notes, "spans whose directions differ in length were given the longer");
}

}  // namespace

Network assemble_topology(const Draft& draft, std::string_view length, Notes& notes) {
  if (draft.nodes.empty()) throw InputError("the network has no nodes");
  Network network;
  network.name = draft.name;
  add_nodes(draft, network);
  const NodeNames names(network);
  Tally loops;
  for (const DraftLink& link : draft.links) {
    network.spans.add({names.require(link.from, link.place), names.require(link.to, link.place)});
    if (link.from == link.to) loops.add(link.place);
  }
  set_lengths(network, draft.links, length, notes);
  if (draft.listing == Listing::kSpans) {
    loops.warn(notes, "spans from a node to itself keep their numbers, but carry nothing");
  } else {
    pair_directions(draft, network, notes);
  }
  for (const std::string& limit : draft.ignored_limits)
    notes.inform(fmt::format("plans do not honour the file's {}", limit));
  network.validate();
  return network;
}

Units whole_units(double traffic, double unit, std::string_view place) {
  const double quotient = traffic / unit;
  if (quotient > static_cast<double>(kMostUnits)) {
    throw InputError(
        fmt::format("{}: the traffic passes the limit of {} units; use a larger --unit", place, kMostUnits));
  }
  // 2.1 / 0.3 is a hair over 7 in binary, and must not become 8.
  const bool whole =
      std::abs(quotient - std::round(quotient)) <= 2 * std::numeric_limits<double>::epsilon() * quotient;
  return std::max<Units>(traffic > 0 ? 1 : 0,
                         static_cast<Units>(whole ? std::round(quotient) : std::ceil(quotient)));
}

std::vector<Demand> assemble_demands(const Draft& draft, const Network& network, std::optional<double> unit,
                                     Notes& notes) {
  const NodeNames names(network);
  std::vector<Demand> demands;
  Tally rounded;
  Tally local;
  for (const auto& [place, source, destination, traffic] : draft.demands) {
    if (traffic < 0) throw InputError(fmt::format("{}: the traffic {} is negative", place, traffic));
    if (!unit && traffic != std::floor(traffic)) {
      if (draft.listing == Listing::kSpans) {
        throw InputError(
            fmt::format("{}: {} is not a whole number of units; --unit 1 rounds up", place, traffic));
      }
      rounded.add(place);
    }
    const Units units = whole_units(traffic, unit.value_or(1), place);
    demands.push_back({names.require(source, place), names.require(destination, place), units});
    if (source == destination && units > 0) local.add(place);
  }
  rounded.warn(notes, "demands were rounded up to whole units (see --unit)");
  local.warn(notes, "demands from a node to itself need no route");
  return demands;
}

}  // namespace hitless::io
