#include "io/lengths.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/attributes.h"
#include "io/column_name.h"
#include "io/text.h"
#include "io/units.h"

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

// Gives each node without a position the mean position of its neighbours, working outwards breadth first.
// Returns how many nodes gained one.
int interpolate_positions(const Network& network, Positions& positions, bool on_sphere) {
  IdVector<NodeId, std::vector<NodeId>> neighbours(network.nodes.size());
  for (const Span& span : network.spans) {
    neighbours[span.a].push_back(span.b);
    neighbours[span.b].push_back(span.a);
  }
  std::vector<NodeId> frontier;
  for (const NodeId node : positions.ids()) {
    if (positions[node]) frontier.push_back(node);
  }
  int interpolated = 0;
  while (!frontier.empty()) {
    std::map<NodeId, std::vector<Point>> reached;
    for (const NodeId node : frontier) {
      for (const NodeId neighbour : neighbours[node]) {
        if (!positions[neighbour]) reached[neighbour].push_back(*positions[node]);
      }
    }
    frontier.clear();
    for (const auto& [node, points] : reached) {
      positions[node] = mean_of(points, on_sphere);
      frontier.push_back(node);
      ++interpolated;
    }
  }
  return interpolated;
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
  if (const int interpolated = interpolate_positions(network, positions, on_sphere)) {
    notes.warn(fmt::format("nodes with no coordinates were placed among their neighbours: {}", interpolated));
  }
  int without_position = 0;
  for (Span& span : network.spans) {
    const std::optional<Point>& a = positions[span.a];
    const std::optional<Point>& b = positions[span.b];
    if (a && b) {
      span.length = on_sphere ? great_circle_distance(*a, *b) : std::hypot(a->x - b->x, a->y - b->y);
    } else {
      span.length = 1;
      ++without_position;
    }
  }
  if (without_position > 0)
    notes.warn(fmt::format("spans in a part with no coordinates at all have length 1: {}", without_position));
  return true;
}

// The attribute most plainly named like a length. Of equals, "length" comes first.
std::optional<std::string> find_length(const Draft& draft, Notes& notes) {
  std::vector<std::string_view> best;
  Match best_match = Match::kLikely;
  for (const std::string_view name : all_attributes(draft)) {
    const Match match = ColumnName(name).length();
    if (match > best_match) best.clear();
    best_match = std::max(best_match, match);
    if (match == best_match) best.insert(name == "length" ? best.begin() : best.end(), name);
  }
  if (best.size() > 1 && draft.listing != Listing::kOwn)
    notes.warn(
        fmt::format("several attributes are named like a length; `LoadOptions::length` {} takes another",
                    quote(best[1])));
  return best.empty() ? std::nullopt : std::optional<std::string>(best[0]);
}

// Reads one attribute in km. Its unit may follow the number, be another attribute, or be part of its name.
class LengthReader {
 public:
  LengthReader(const Draft& draft, std::string_view name) {
    const ColumnName meaning(name);
    named_unit_ = meaning.stated_length_unit();
    unit_keys_.push_back(unit_attribute(name));
    if (meaning.length() == Match::kNo) return;
    for (const std::string_view key : all_attributes(draft)) {
      const ColumnName other(key);
      if (other.is_unit() && (other.has({WordKind::kLength}) || holds_a_unit(draft, key)))
        unit_keys_.emplace_back(key);
    }
  }

  double read(const DraftLink& link, const Attribute& attribute) {
    const Amount amount = split_amount(trim(attribute.text));
    const std::optional<double> number = attribute.number ? attribute.number : parse_number(amount.number);
    if (!number || (!amount.suffix.empty() && !length_unit(amount.suffix)))
      throw InputError(
          fmt::format("{}: the length {} is not a number", link.location, quote(attribute.text)));
    const std::optional<Unit> unit = amount.suffix.empty() ? unit_of(link) : length_unit(amount.suffix);
    if (!unit) bare_.add(link.location);
    if (unit && !unit->is_base()) converted_.insert(unit->symbol);
    return unit && !unit->is_base() ? unit->convert(*number) : *number;
  }

  // `source` says where the lengths came from.
  void report(const std::string& source, Notes& notes) const {
    if (converted_.empty()) return notes.inform("lengths are " + source);
    notes.inform(
        fmt::format("lengths are {}, converted from {} to km", source, fmt::join(converted_, " and ")));
    bare_.warn(notes, "lengths with no unit were taken to be in km");
  }

 private:
  static bool holds_a_unit(const Draft& draft, std::string_view key) {
    return std::any_of(draft.links.begin(), draft.links.end(), [&](const DraftLink& link) {
      const auto found = link.attributes.find(key);
      return found != link.attributes.end() && length_unit(found->second.text);
    });
  }

  [[nodiscard]] std::optional<Unit> unit_of(const DraftLink& link) const {
    for (const std::string& key : unit_keys_) {
      const auto found = link.attributes.find(key);
      if (found == link.attributes.end() || means_missing(found->second.text)) continue;
      if (const std::optional<Unit> unit = length_unit(found->second.text)) return unit;
      throw InputError(fmt::format("{}: {} is not a unit of length, such as km, m, miles or feet",
                                   link.location, quote(found->second.text)));
    }
    return named_unit_;
  }

  std::vector<std::string> unit_keys_;
  std::optional<Unit> named_unit_;
  std::set<std::string_view> converted_;
  CountedWarning bare_;
};

// A span that lacks the attribute can be measured in km if `may_measure` and both its ends are on the globe.
bool take_attribute(Network& network, const Draft& draft, std::string_view name, bool may_measure,
                    Notes& notes) {
  LengthReader lengths(draft, name);
  CountedWarning measured;
  bool any_measured = false;
  for (const SpanId id : network.spans.ids()) {
    const DraftLink& link = draft.links[index(id)];
    Span& span = network.spans[id];
    const std::optional<Point>& a = network.nodes[span.a].degrees;
    const std::optional<Point>& b = network.nodes[span.b].degrees;
    if (const auto found = link.attributes.find(name); found != link.attributes.end()) {
      span.length = lengths.read(link, found->second);
    } else if (may_measure && a && b) {
      span.length = great_circle_distance(*a, *b);
      measured.add(link.location);
      any_measured = true;
    } else if (span.a != span.b) {
      throw InputError(fmt::format("{}: the span has no number {}; {}", link.location, quote(name),
                                   list_choices(draft, "length")));
    }
    if (span.length < 0 || span.length > kLongestSpan) {
      throw InputError(
          fmt::format("{}: the length {} is not from 0 to {:g}", link.location, span.length, kLongestSpan));
    }
  }
  lengths.report(fmt::format("{} {}", name == draft.length_attribute ? "column" : "the attribute",
                             is_digits(name) ? std::string(name) : quote(name)),
                 notes);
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

// The brackets keep it apart from any attribute of the file's own.
std::string unit_attribute(std::string_view attribute) { return fmt::format("[unit per {}]", attribute); }

bool set_lengths(Network& network, const Draft& draft, std::string_view choice, Notes& notes) {
  if (draft.links.empty()) return false;
  if (choice == "hops") {
    count_hops(network);
    notes.inform("lengths are hops");
    return false;
  }
  if (choice != "auto") {
    // A table's reader has looked for the column already, since it may be given by number.
    const std::string name =
        find_attribute(draft, choice)
            .value_or(is_digits(choice) && draft.length_attribute ? *draft.length_attribute
                                                                  : std::string(choice));
    return take_attribute(network, draft, name, /*may_measure=*/false, notes);
  }
  if (const auto name = draft.length_attribute ? draft.length_attribute : find_length(draft, notes))
    return take_attribute(network, draft, *name, /*may_measure=*/true, notes);
  const std::optional<std::string> weight = find_attribute(draft, "weight");
  if (measure(network, notes)) {
    if (weight)
      notes.inform(
          fmt::format("`LoadOptions::length = \"{}\"` would take the links' weights instead", *weight));
    return true;
  }
  if (weight) return take_attribute(network, draft, *weight, /*may_measure=*/false, notes);
  count_hops(network);
  notes.warn(fmt::format("lengths are hops, since the file has neither lengths nor coordinates{}",
                         numeric_attributes(draft).empty() ? "" : "; " + list_choices(draft, "length")));
  return false;
}

}  // namespace hitless::io
