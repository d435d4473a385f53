#include "io/lengths.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr double kEarthRadius = 6371;
constexpr double kDegree = std::numbers::pi / 180;

using Positions = IdVector<NodeId, std::optional<Point>>;

// On the sphere the mean is taken in space, so that it is right across the date line.
Point mean_of(const std::vector<Point>& points, bool on_sphere) {
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Point& p : points) {
    x += on_sphere ? std::cos(p.y * kDegree) * std::cos(p.x * kDegree) : p.x;
    y += on_sphere ? std::cos(p.y * kDegree) * std::sin(p.x * kDegree) : p.y;
    z += on_sphere ? std::sin(p.y * kDegree) : 1;
  }
  if (!on_sphere) return {x / z, y / z};
  return {std::atan2(y, x) / kDegree, std::atan2(z, std::hypot(x, y)) / kDegree};
}

// Spreads outwards in waves, each node to the mean of its neighbours placed so far.
// Returns how many it placed.
int place_from_neighbours(const Network& network, Positions& positions, bool on_sphere) {
  IdVector<NodeId, std::vector<NodeId>> neighbours(network.nodes.size());
  for (const Span& span : network.spans) {
    neighbours[span.a].push_back(span.b);
    neighbours[span.b].push_back(span.a);
  }
  std::vector<NodeId> wave;
  for (const NodeId node : positions.ids()) {
    if (positions[node]) wave.push_back(node);
  }
  int placed = 0;
  while (!wave.empty()) {
    std::map<NodeId, std::vector<Point>> reached;
    for (const NodeId node : wave) {
      for (const NodeId neighbour : neighbours[node]) {
        if (!positions[neighbour]) reached[neighbour].push_back(*positions[node]);
      }
    }
    wave.clear();
    for (const auto& [node, points] : reached) {
      positions[node] = mean_of(points, on_sphere);
      wave.push_back(node);
      ++placed;
    }
  }
  return placed;
}

void count_hops(Network& network) {
  for (Span& span : network.spans) span.length = 1;
}

// False if no node has coordinates.
bool measure(Network& network, Notes& notes) {
  const auto any_node = [&](auto member) {
    return std::any_of(network.nodes.begin(), network.nodes.end(),
                       [&](const Node& n) { return (n.*member).has_value(); });
  };
  const bool on_sphere = any_node(&Node::degrees);
  if (!on_sphere && !any_node(&Node::plane)) return false;
  notes.inform(on_sphere ? "lengths are great-circle distances in km" : "lengths are plane distances");
  Positions positions;
  for (const Node& node : network.nodes) positions.add(on_sphere ? node.degrees : node.plane);
  if (const int placed = place_from_neighbours(network, positions, on_sphere)) {
    notes.warn(fmt::format("nodes with no coordinates were placed among their neighbours: {}", placed));
  }
  int unplaced = 0;
  for (Span& span : network.spans) {
    const std::optional<Point>& a = positions[span.a];
    const std::optional<Point>& b = positions[span.b];
    if (a && b) {
      span.length = on_sphere ? great_circle_distance(*a, *b) : std::hypot(a->x - b->x, a->y - b->y);
    } else {
      span.length = 1;
      ++unplaced;
    }
  }
  if (unplaced > 0)
    notes.warn(fmt::format("spans in a part with no coordinates at all have length 1: {}", unplaced));
  return true;
}

std::set<std::string> numeric_attributes(const Draft& draft) {
  std::set<std::string> names;
  for (const DraftLink& link : draft.links) {
    for (const auto& [name, attribute] : link.attributes) {
      if (attribute.number) names.insert(name);
    }
  }
  return names;
}

std::string list_choices(const Draft& draft) {
  constexpr int kMostListed = 12;
  std::string choices = "--length can be hops";
  int listed = 0;
  for (const std::string& name : numeric_attributes(draft)) {
    if (++listed <= kMostListed) choices += ", " + name;
  }
  return choices;
}

// The attribute that some link has whose name is, or else is most like, the one wanted.
std::optional<std::string> find_attribute(const Draft& draft, std::string_view wanted,
                                          bool (*is_like)(std::string_view, std::string_view)) {
  std::optional<std::string> found;
  for (const DraftLink& link : draft.links) {
    for (const auto& [name, attribute] : link.attributes) {
      if (name == wanted) return name;
      if (!found && is_like(name, wanted)) found = name;
    }
  }
  return found;
}

bool same_but_for_spelling(std::string_view a, std::string_view b) {
  return !simplified(a).empty() && simplified(a) == simplified(b);
}

// A span that lacks the attribute can be measured in km if `may_measure` and both its ends are on the globe.
bool take_attribute(Network& network, const Draft& draft, std::string_view name, bool may_measure,
                    Notes& notes) {
  Tally measured;
  bool any_measured = false;
  for (const SpanId id : network.spans.ids()) {
    const DraftLink& link = draft.links[index(id)];
    Span& span = network.spans[id];
    const std::optional<Point>& a = network.nodes[span.a].degrees;
    const std::optional<Point>& b = network.nodes[span.b].degrees;
    if (const auto found = link.attributes.find(name); found != link.attributes.end()) {
      if (!found->second.number)
        throw InputError(
            fmt::format("{}: the length {} is not a number", link.place, quote(found->second.text)));
      span.length = *found->second.number;
    } else if (may_measure && a && b) {
      span.length = great_circle_distance(*a, *b);
      measured.add(link.place);
      any_measured = true;
    } else if (span.a != span.b) {
      throw InputError(
          fmt::format("{}: the span has no number {}; {}", link.place, quote(name), list_choices(draft)));
    }
    if (span.length < 0 || span.length > kLongestSpan) {
      throw InputError(
          fmt::format("{}: the length {} is not from 0 to {:g}", link.place, span.length, kLongestSpan));
    }
  }
  notes.inform(fmt::format("lengths are {} {}", parse_number(name) ? "column" : "the attribute",
                           parse_number(name) ? std::string(name) : quote(name)));
  measured.warn(notes, "spans with no length have their great-circle distance in km");
  return any_measured;
}

}  // namespace

double great_circle_distance(Point a, Point b) {
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kDegree / 2), 2); };
  const double h =
      haversine(b.y - a.y) + std::cos(a.y * kDegree) * std::cos(b.y * kDegree) * haversine(b.x - a.x);
  return 2 * kEarthRadius * std::asin(std::sqrt(std::clamp(h, 0.0, 1.0)));
}

bool names_a_length(std::string_view attribute) {
  const std::string simple = simplified(attribute);
  std::string_view rest = simple;
  for (const std::string_view prefix : {"link", "edge", "span", "fiber", "fibre"})
    rest.remove_prefix(rest.starts_with(prefix) ? prefix.size() : 0);
  const std::size_t size = rest.size();
  for (const std::string_view stem : {"length", "len", "distance", "dist"}) {
    if (rest.size() == size && rest.starts_with(stem)) rest.remove_prefix(stem.size());
  }
  const bool has_stem = rest.size() < size;
  if (has_stem && rest.starts_with("in")) rest.remove_prefix(2);
  return rest == "km" || rest == "miles" ||
         (has_stem && (rest.empty() || rest == "m" || rest == "mi" || rest == "kms"));
}

bool set_lengths(Network& network, const Draft& draft, std::string_view choice, Notes& notes) {
  if (draft.links.empty()) return false;
  if (choice == "hops") {
    count_hops(network);
    notes.inform("lengths are hops");
    return false;
  }
  if (choice != "auto") {
    const std::string name =
        find_attribute(draft, choice, same_but_for_spelling).value_or(std::string(choice));
    return take_attribute(network, draft, name, /*may_measure=*/false, notes);
  }
  const auto is_a_length = [](std::string_view name, std::string_view /*wanted*/) {
    return names_a_length(name);
  };
  if (const auto name =
          draft.length_attribute ? draft.length_attribute : find_attribute(draft, "length", is_a_length)) {
    return take_attribute(network, draft, *name, /*may_measure=*/true, notes);
  }
  const std::optional<std::string> weight = find_attribute(draft, "weight", same_but_for_spelling);
  if (measure(network, notes)) {
    if (weight) notes.inform(fmt::format("--length {} would take the links' weights instead", *weight));
    return true;
  }
  if (weight) return take_attribute(network, draft, *weight, /*may_measure=*/false, notes);
  count_hops(network);
  notes.warn(fmt::format("lengths are hops, since the file has neither lengths nor coordinates{}",
                         numeric_attributes(draft).empty() ? "" : "; " + list_choices(draft)));
  return false;
}

}  // namespace hitless::io
