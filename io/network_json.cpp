#include "io/network_json.h"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "io/risk_names.h"
#include "io/text.h"
#include "model/traffic.h"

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
  DraftNode read{item.location(), node.name, node};
  for (const std::string& key : item.keys()) {
    if (mentions_risks(key)) keep_if_risks(key, item.at(key).as_written(), read.risks);
  }
  return read;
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
    if (mentions_risks(key)) keep_if_risks(key, field.as_written(), link.risks);
    if (key == "name") link.name = label_of(field);
    if (key == "reverse_name") link.reverse_name = label_of(field);
    if (const auto number = key == "length" ? field.number() : field.maybe_number()) {
      link.attributes[key] = {number};
    } else if ((key == "capacity" || key == "price") && item.find(key)) {
      link.attributes[key].text = field.as_written();
    }
  }
  return link;
}

// Demands could always carry other fields too.
DraftDemand read_own_demand(const JsonField& item, CountedWarning& unread) {
  DraftDemand demand{item.location(), item.at("source").text(), item.at("destination").text(),
                     item.at("units").number()};
  if (const auto limit = item.find("max_delay_ms")) {
    if (limit->maybe_number().value_or(-1) >= 0) {
      demand.max_delay_ms = limit->maybe_number();
    } else {
      unread.add(limit->location());
    }
  }
  return demand;
}

DraftRisk read_risk(const JsonField& item, Draft& draft) {
  const auto name = item.find("name");
  DraftRisk risk{item.location(), name ? name->text() : std::to_string(draft.risks.size())};
  for (const std::string& key : item.keys()) {
    const JsonField field = item.at(key);
    if (key == "spans") {
      for (const JsonField& span : field.items()) {
        const std::int64_t number = span.whole_number(kMaxUnits);
        if (number < 0 || number >= std::ssize(draft.links))
          span.fail(
              fmt::format("there is no span {}; the {} spans count from 0", number, draft.links.size()));
        risk.links.push_back(static_cast<std::size_t>(number));
      }
    } else if (key == "nodes") {
      for (const JsonField& node : field.items()) risk.nodes.push_back(node.text());
    } else if (key == "links" || key == "edges" || key == "span" || key == "node") {
      draft.unread_risks = draft.unread_risks.value_or(field.location());
    }
  }
  return risk;
}

// A network could always carry a field of this name, so one in another form is passed over with a warning.
void read_risk_list(const JsonField& list, Draft& draft) {
  if (list.is_empty()) return;
  const std::vector<JsonField> items = list.is_array() ? list.items() : std::vector<JsonField>();
  const auto is_ours = [](const JsonField& item) {
    return item.is_object() && (item.find("spans") || item.find("nodes"));
  };
  if (std::none_of(items.begin(), items.end(), is_ours)) {
    draft.unread_risks = "the field \"risks\"";
    return;
  }
  for (const JsonField& item : items) draft.risks.push_back(read_risk(item, draft));
}

void write_risks(JsonWriter& out, const Network& network) {
  out.key("risks").begin_array(Style::kLines);
  for (const Risk& risk : network.risks) {
    out.begin_object().field("name", risk.name).numbers("spans", risk.spans);
    if (!risk.nodes.empty()) {
      out.key("nodes").begin_array();
      for (const NodeId node : risk.nodes) out.value(network.name_of(node));
      out.end();
    }
    out.end();
  }
  out.end();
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
  const auto demands = object.find("demands");
  if (!demands || object.find("nodes") || object.find("spans")) {
    for (const JsonField& item : object.at("nodes").items()) draft.nodes.push_back(read_node(item));
    for (const JsonField& item : object.at("spans").items()) draft.links.push_back(read_span(item));
    if (const auto risks = object.find("risks")) read_risk_list(*risks, draft);
    for (const std::string& key : object.keys()) {
      if (key != "risks" && mentions_risks(key) && !object.at(key).is_empty())
        draft.unread_risks = "the field " + quote(key);
    }
  }
  if (!demands) return draft;
  CountedWarning unread;
  for (const JsonField& item : demands->items()) draft.demands.push_back(read_own_demand(item, unread));
  unread.warn(draft.notes, "delay limits that are not numbers from 0 up were left out");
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
    if (details.capacity) out.field("capacity", *details.capacity);
    if (details.price) out.field("price", *details.price);
    out.end();
  }
  out.end().key("demands").begin_array(Style::kLines);
  const DelayLimits limits = least_delay_limits(network.delay_limits);
  for (const Demand& demand : network.demands) {
    out.begin_object().field("source", network.name_of(demand.source));
    out.field("destination", network.name_of(demand.destination)).field("units", demand.units);
    if (const auto limit = limits.find({demand.source, demand.destination}); limit != limits.end())
      out.field("max_delay_ms", limit->second);
    out.end();
  }
  out.end();
  if (!network.risks.empty()) write_risks(out, network);
  out.end();
}

std::string write_network_json(const Network& network) {
  JsonWriter out;
  write_network_object(out, network);
  return out.finish();
}

}  // namespace hitless::io
