#include "io/lengths.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <string>

#include <fmt/core.h>

#include "io/text.h"
#include "model/errors.h"

namespace hitless::io {
namespace {

constexpr double kEarthRadius = 6371;
constexpr double kDegree = std::numbers::pi / 180;
constexpr std::string_view kLengthAttribute = "length";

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

// Spreads outwards in waves, each node to the mean of its neighbours placed so far. Returns how many it
// placed.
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

// A span that lacks the attribute can be measured in km if `may_measure` and both its ends are on the globe.
void take_attribute(Network& network, const std::vector<DraftLink>& links, std::string_view name,
                    bool may_measure, Notes& notes) {
  int measured = 0;
  for (const SpanId id : network.spans.ids()) {
    const DraftLink& link = links[index(id)];
    Span& span = network.spans[id];
    const std::optional<Point>& a = network.nodes[span.a].degrees;
    const std::optional<Point>& b = network.nodes[span.b].degrees;
    if (const auto found = link.numbers.find(name); found != link.numbers.end()) {
      span.length = found->second;
    } else if (may_measure && a && b) {
      span.length = great_circle_distance(*a, *b);
      ++measured;
    } else {
      std::string choices = "hops";
      for (const auto& [other, value] : link.numbers) choices += ", " + other;
      throw InputError(
          fmt::format("{}: the span has no number {}; --length can be {}", link.place, quote(name), choices));
    }
    if (span.length < 0 || span.length > kLongestSpan) {
      throw InputError(
          fmt::format("{}: the length {} is not from 0 to {:g}", link.place, span.length, kLongestSpan));
    }
  }
  notes.inform(fmt::format("lengths are the attribute {}", quote(name)));
  if (measured > 0)
    notes.warn(fmt::format("spans with no length have their great-circle distance in km: {}", measured));
}

}  // namespace

double great_circle_distance(Point a, Point b) {
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kDegree / 2), 2); };
  const double h =
      haversine(b.y - a.y) + std::cos(a.y * kDegree) * std::cos(b.y * kDegree) * haversine(b.x - a.x);
  return 2 * kEarthRadius * std::asin(std::sqrt(std::clamp(h, 0.0, 1.0)));
}

void set_lengths(Network& network, const std::vector<DraftLink>& links, std::string_view choice,
                 Notes& notes) {
  if (links.empty()) return;
  const auto has_length = [](const DraftLink& link) { return link.numbers.contains(kLengthAttribute); };
  if (choice == "hops") {
    count_hops(network);
    notes.inform("lengths are hops");
  } else if (choice != "auto") {
    take_attribute(network, links, choice, /*may_measure=*/false, notes);
  } else if (std::any_of(links.begin(), links.end(), has_length)) {
    take_attribute(network, links, kLengthAttribute, /*may_measure=*/true, notes);
  } else if (!measure(network, notes)) {
    count_hops(network);
    notes.warn("lengths are hops, since the file has neither lengths nor coordinates");
  }
}

}  // namespace hitless::io
