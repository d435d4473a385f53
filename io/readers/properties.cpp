#include "io/readers/properties.h"

#include <algorithm>
#include <initializer_list>
#include <optional>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// The value under the earliest of these names that has one.
const Properties::value_type* find(const Properties& properties,
                                   std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (const auto& property : properties) {
      if (simplified(property.first) == name && !trim(property.second).empty()) return &property;
    }
  }
  return nullptr;
}

std::optional<double> find_number(const Properties& properties, std::initializer_list<std::string_view> names,
                                  std::string_view place) {
  const auto* property = find(properties, names);
  if (property == nullptr || means_missing(property->second)) return std::nullopt;
  const std::optional<double> number = parse_number(property->second);
  if (!number)
    throw InputError(
        fmt::format("{}: {} is {}, which is not a number", place, property->first, quote(property->second)));
  return number;
}

std::optional<Point> point_of(std::optional<double> x, std::optional<double> y) {
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

// Two entries, or one such as "(3.5, 4)".
std::optional<Point> find_position(const Properties& properties) {
  std::string text;
  for (const auto& [name, value] : properties) {
    if (name == "pos") text.append(value).append(" ");
  }
  std::replace_if(
      text.begin(), text.end(),
      [](char c) { return std::string_view("()[],!").find(c) != std::string_view::npos; }, ' ');
  const std::vector<std::string_view> parts = words(text);
  return parts.size() < 2 ? std::nullopt : point_of(parse_number(parts[0]), parse_number(parts[1]));
}

}  // namespace

void GraphBuilder::add_node(std::string place, std::string_view key, const Properties& properties) {
  Node node;
  if (const auto* name = find(properties, {"label", "name"})) node.name = trim(name->second);
  const auto number = [&](std::initializer_list<std::string_view> names) {
    return find_number(properties, names, place);
  };
  node.degrees = point_of(number({"longitude", "lon", "long", "lng"}), number({"latitude", "lat"}));
  node.plane = find_position(properties);
  has_positions_ = has_positions_ || node.plane;
  if (!node.plane) node.plane = point_of(number({"x"}), number({"y"}));
  node.population = number({"population"});
  draft.nodes.push_back({std::move(place), plain_id(trim(key)), std::move(node)});
}

DraftLink& GraphBuilder::add_link(std::string place, std::string_view from, std::string_view to,
                                  const Properties& properties) {
  DraftLink& link =
      draft.links.emplace_back(DraftLink{std::move(place), plain_id(trim(from)), plain_id(trim(to))});
  std::vector<std::pair<std::string, Attribute>> attributes;
  for (const auto& [name, value] : properties) {
    if (name == "source" || name == "target" || name == "id" || name == "key" || means_missing(value))
      continue;
    const std::optional<double> number = parse_number(value);
    attributes.emplace_back(name, Attribute{number, number ? "" : value});
    const std::string simple = simplified(name);
    if (simple.starts_with("capacity") || simple == "bandwidth" || simple.starts_with("linkspeed"))
      draft.ignored_limits.insert("capacities");
  }
  link.attributes.insert(attributes.begin(), attributes.end());
  return link;
}

Draft GraphBuilder::finish() {
  if (has_positions_) guess_degrees(draft);
  return std::move(draft);
}

}  // namespace hitless::io
