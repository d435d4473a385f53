// A GNPy topology is a directed graph of elements. ROADMs are the nodes, and a link is the chain of fibres,
// amplifiers and joints that leads from one to the next.
#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "io/readers/readers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

struct Element {
  JsonField field;
  std::string uid;
  std::string type;
  std::vector<Element*> next;
  std::optional<std::size_t> node;  // If it ends links, its place among the draft's nodes.
  bool on_a_line = false;
};

double length_of(const Element& element) {
  if (!element.type.ends_with("fiber")) return 0;
  const JsonField parameters = element.field.at("params");
  const double length = parameters.at("length").number();
  if (length < 0) parameters.at("length").fail("it is negative");
  const auto units = parameters.find("length_units");
  const std::string unit = units ? lowercase(trim(units->text())) : "km";
  if (unit != "km" && unit != "m") units->fail(R"(expected "km" or "m")");
  return unit == "m" ? length / 1000 : length;
}

void add_node(Element& element, Draft& draft) {
  Node node{.name = element.uid};
  const auto metadata = element.field.find("metadata");
  const auto location = metadata ? metadata->find("location") : std::nullopt;
  if (location && location->find("longitude") && location->find("latitude")) {
    node.degrees = Point{location->at("longitude").number(), location->at("latitude").number()};
  }
  element.node = draft.nodes.size();
  draft.nodes.push_back({element.field.place(), element.uid, std::move(node)});
}

// A transceiver belongs to the ROADM that it feeds. One with none ends its line itself.
void add_nodes(std::vector<Element>& elements, Draft& draft) {
  for (Element& element : elements) {
    if (element.type == "roadm") add_node(element, draft);
  }
  for (Element& element : elements) {
    for (Element* next : element.next) {
      const auto [roadm, other] =
          element.type == "roadm" ? std::pair(&element, next) : std::pair(next, &element);
      if (roadm->type != "roadm" || other->type != "transceiver" || other->node) continue;
      other->node = roadm->node;
      draft.nodes[*roadm->node].aliases.push_back(other->uid);
    }
  }
  for (Element& element : elements) {
    if (element.type == "transceiver" && !element.node) add_node(element, draft);
  }
}

void follow_line(const Element& start, Element* at, Draft& draft, Tally& loose) {
  const std::string place = at->field.place();
  const bool direct = at->node.has_value();
  double length = 0;
  for (; !at->node; at = at->next.front()) {
    if (std::exchange(at->on_a_line, true))
      at->field.fail(fmt::format("two lines run through {}", quote(at->uid)));
    if (at->next.size() > 1)
      at->field.fail(fmt::format("the line branches at {}, which is no ROADM", quote(at->uid)));
    if (at->next.empty()) return loose.add(at->field.place());
    length += length_of(*at);
  }
  if (direct && at->node == start.node) return;
  draft.links.push_back(
      {place, draft.nodes[*start.node].key, draft.nodes[*at->node].key, {{"length", {length}}}});
}

Draft read_services(const JsonField& requests) {
  constexpr double kGigabit = 1e9;
  Draft draft;
  for (const JsonField& request : requests.items()) {
    const double traffic =
        request.at("path-constraints").at("te-bandwidth").at("path_bandwidth").number() / kGigabit;
    const DraftDemand demand{request.place(), request.at("source").text(), request.at("destination").text(),
                             traffic};
    draft.demands.push_back(demand);
    if (const auto both = request.find("bidirectional"); both && both->boolean()) {
      draft.demands.push_back({demand.place, demand.destination, demand.source, traffic});
    }
  }
  draft.notes.inform("traffic is in Gbit/s; --unit 100 counts 100G channels");
  return draft;
}

}  // namespace

Draft read_gnpy(const JsonField& root) {
  if (const auto requests = root.find("path-request")) return read_services(*requests);
  std::vector<Element> elements;
  std::unordered_map<std::string, std::size_t> by_uid;
  for (const JsonField& field : root.at("elements").items()) {
    const Element& element = elements.emplace_back(
        Element{field, field.at("uid").text(), lowercase(trim(field.at("type").text()))});
    if (!by_uid.emplace(element.uid, elements.size() - 1).second)
      field.fail(fmt::format("the uid {} is taken", quote(element.uid)));
  }
  const auto element_at = [&](const JsonField& uid) -> Element& {
    const auto found = by_uid.find(uid.text());
    if (found != by_uid.end()) return elements[found->second];
    NearestName nearest(uid.text());
    for (const Element& element : elements) nearest.consider(element.uid);
    uid.fail(fmt::format("no element is named {}{}", quote(uid.text()), nearest.suggestion()));
  };
  for (const JsonField& connection : root.at("connections").items()) {
    element_at(connection.at("from_node")).next.push_back(&element_at(connection.at("to_node")));
  }

  Draft draft{.listing = Listing::kDirected};
  if (const auto name = root.find("network_name")) draft.name = name->text();
  add_nodes(elements, draft);
  Tally loose;
  for (Element& element : elements) {
    // A connection that is listed twice is still one.
    std::sort(element.next.begin(), element.next.end());
    element.next.erase(std::unique(element.next.begin(), element.next.end()), element.next.end());
  }
  for (const Element& element : elements) {
    for (std::size_t i = 0; element.node && i < element.next.size(); ++i)
      follow_line(element, element.next[i], draft, loose);
  }
  for (const Element& element : elements) {
    if (!element.on_a_line && element.type.ends_with("fiber")) loose.add(element.field.place());
  }
  loose.warn(draft.notes, "lines that do not join two nodes were dropped");
  return draft;
}

}  // namespace hitless::io
