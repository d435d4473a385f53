#include "io/network_json.h"

#include <optional>

namespace hitless::io {
namespace {

using Style = JsonWriter::Style;

std::optional<Point> read_point(const JsonField& node, const std::string& x, const std::string& y) {
  if (!node.find(x) && !node.find(y)) return std::nullopt;
  return Point{node.at(x).number(), node.at(y).number()};
}

DraftNode read_node(const JsonField& item) {
  Node node;
  node.name = item.at("name").text();
  node.degrees = read_point(item, "lon", "lat");
  node.plane = read_point(item, "x", "y");
  if (const auto population = item.find("population")) node.population = population->number();
  if (const auto original = item.find("original_name")) node.original_name = original->text();
  return {item.location(), node.name, node};
}

// Spans could always carry other fields, of any type, so a name that is no text or number is passed over.
std::string label_of(const JsonField& field) {
  return field.is_object() || field.is_array() ? "" : field.as_written();
}

DraftLink read_span(const JsonField& item) {
  DraftLink link{item.location(), item.at("a").text(), item.at("b").text(), {}};
  for (const std::string& key : item.keys()) {
    if (key == "a" || key == "b") continue;
    const JsonField field = item.at(key);
    if (key == "name") link.name = label_of(field);
    if (key == "reverse_name") link.reverse_name = label_of(field);
    if (const auto number = key == "length" ? field.number() : field.maybe_number())
      link.attributes[key] = {number};
  }
  return link;
}

void write_node(JsonWriter& out, const Node& node) {
  out.begin_object().field("name", node.name);
  if (node.degrees) out.field("lon", node.degrees->x).field("lat", node.degrees->y);
  if (node.plane) out.field("x", node.plane->x).field("y", node.plane->y);
  if (node.population) out.field("population", *node.population);
  if (node.original_name) out.field("original_name", *node.original_name);
  out.end();
}

}  // namespace

Draft read_network_object(const JsonField& object) {
  Draft draft{.listing = Listing::kOwn};
  if (const auto name = object.find("name")) draft.name = name->text();
  if (const auto unit = object.find("unit"); unit && unit->maybe_number() > 0) draft.unit = unit->number();
  draft.has_risks = object.find("risks").has_value();
  const auto demands = object.find("demands");
  if (!demands || object.find("nodes") || object.find("spans")) {
    for (const JsonField& item : object.at("nodes").items()) draft.nodes.push_back(read_node(item));
    for (const JsonField& item : object.at("spans").items()) draft.links.push_back(read_span(item));
  }
  if (!demands) return draft;
  for (const JsonField& item : demands->items()) {
    draft.demands.push_back({item.location(), item.at("source").text(), item.at("destination").text(),
                             item.at("units").number()});
  }
  return draft;
}

void write_network_object(JsonWriter& out, const Network& network) {
  out.begin_object(Style::kLines).field("name", network.name);
  if (network.unit) out.field("unit", *network.unit);
  out.key("nodes").begin_array(Style::kLines);
  for (const Node& node : network.nodes) write_node(out, node);
  out.end().key("spans").begin_array(Style::kLines);
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    out.begin_object().field("a", network.name_of(span.a)).field("b", network.name_of(span.b));
    out.field("length", span.length);
    const SpanDetails& details = network.details_of(id);
    if (!details.name.empty()) out.field("name", details.name);
    if (!details.reverse_name.empty()) out.field("reverse_name", details.reverse_name);
    out.end();
  }
  out.end().key("demands").begin_array(Style::kLines);
  for (const Demand& demand : network.demands) {
    out.begin_object().field("source", network.name_of(demand.source));
    out.field("destination", network.name_of(demand.destination)).field("units", demand.units).end();
  }
  out.end().end();
}

std::string write_network_json(const Network& network) {
  JsonWriter out;
  write_network_object(out, network);
  return out.finish();
}

}  // namespace hitless::io
