#include <cmath>
#include <string>
#include <utility>

#include "io/readers/readers.h"
#include "io/readers/sndlib.h"
#include "io/text.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

DraftNode read_node(const XmlDocument& xml, pugi::xml_node element) {
  DraftNode item{xml.location(element), xml.attribute(element, "id")};
  item.node.name = item.key;
  if (const pugi::xml_node point = element.child("coordinates")) {
    item.node.plane = Point{xml.number(point, "x"), xml.number(point, "y")};
  }
  return item;
}

DraftLink read_sndlib_link(const XmlDocument& xml, pugi::xml_node element) {
  DraftLink link{xml.location(element), xml.text(element, "source"), xml.text(element, "target"), {}};
  link.name = trim(element.attribute("id").value());
  // The XML leaves out what the native format writes as 0.
  const auto number_or_zero = [&](pugi::xml_node parent, const char* child) {
    return parent.child(child).empty() ? 0 : xml.number(parent, child);
  };
  link.attributes["capacity"] = {number_or_zero(element.child("preInstalledModule"), "capacity")};
  link.attributes["capacity_cost"] = {number_or_zero(element.child("preInstalledModule"), "cost")};
  link.attributes["routing_cost"] = {number_or_zero(element, "routingCost")};
  link.attributes["setup_cost"] = {number_or_zero(element, "setupCost")};
  if (const pugi::xml_node first = element.child("additionalModules").child("addModule")) {
    add_sndlib_module(link, number_or_zero(first, "capacity"), xml.number(first, "cost"));
  }
  return link;
}

// The file is believed if it can be, though SNDlib's own india35 claims degrees for a drawing.
void take_stated_degrees(Draft& draft) {
  bool whole = true;
  bool any = false;
  for (const DraftNode& item : draft.nodes) {
    if (!item.node.plane) continue;
    const auto [x, y] = *item.node.plane;
    if (std::abs(x) > 360 || std::abs(y) > 90)
      return draft.notes.warn(item.location +
                              ": the coordinates are off the globe, so all were taken as a drawing's");
    whole = whole && x == std::floor(x) && y == std::floor(y);
    any = true;
  }
  if (any && whole)
    draft.notes.warn(
        "coordinates were taken as degrees, as the file says, but all are whole, as a drawing's are");
  for (DraftNode& item : draft.nodes) std::swap(item.node.degrees, item.node.plane);
}

}  // namespace

Draft read_sndlib_xml(const XmlDocument& xml) {
  const pugi::xml_node root = xml.root();
  Draft draft{.listing = Listing::kMaybeDirected};
  const pugi::xml_node structure = root.child("networkStructure");
  const pugi::xml_node nodes = structure.child("nodes");
  for (const pugi::xml_node node : nodes.children("node")) draft.nodes.push_back(read_node(xml, node));
  for (const pugi::xml_node link : structure.child("links").children("link"))
    draft.links.push_back(read_sndlib_link(xml, link));
  RoutingUnits units;
  for (const pugi::xml_node demand : root.child("demands").children("demand")) {
    const double unit = demand.child("routingUnit").empty() ? 1 : xml.number(demand, "routingUnit");
    draft.demands.push_back({xml.location(demand), xml.text(demand, "source"), xml.text(demand, "target"),
                             units.traffic(xml.location(demand), unit, xml.number(demand, "demandValue"))});
    if (!demand.child("maxPathLength").empty()) draft.ignored_limits.insert("hop limits");
    if (!demand.child("admissiblePaths").first_child().empty())
      draft.ignored_limits.insert("admissible paths");
  }
  choose_sndlib_price(draft);
  units.explain(draft.notes);
  const std::string kind = lowercase(trim(nodes.attribute("coordinatesType").value()));
  if (kind == "geographical") {
    take_stated_degrees(draft);
  } else if (kind != "pixel") {
    guess_degrees(draft);
  }
  return draft;
}

}  // namespace hitless::io
