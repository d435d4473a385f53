#include <string>
#include <utility>

#include "io/readers/readers.h"
#include "io/text.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

DraftNode read_node(const XmlDocument& xml, pugi::xml_node element) {
  DraftNode item{xml.place(element), xml.attribute(element, "id")};
  item.node.name = item.key;
  if (const pugi::xml_node point = element.child("coordinates")) {
    item.node.plane = Point{xml.number(point, "x"), xml.number(point, "y")};
  }
  return item;
}

DraftLink read_sndlib_link(const XmlDocument& xml, pugi::xml_node element, Draft& draft) {
  DraftLink link{xml.place(element), xml.text(element, "source"), xml.text(element, "target"), {}};
  // The XML leaves out what the native format writes as 0.
  const auto number_or_zero = [&](pugi::xml_node parent, const char* child) {
    return parent.child(child).empty() ? 0 : xml.number(parent, child);
  };
  link.attributes["capacity"] = {number_or_zero(element.child("preInstalledModule"), "capacity")};
  link.attributes["capacity_cost"] = {number_or_zero(element.child("preInstalledModule"), "cost")};
  link.attributes["routing_cost"] = {number_or_zero(element, "routingCost")};
  link.attributes["setup_cost"] = {number_or_zero(element, "setupCost")};
  if (const pugi::xml_node first = element.child("additionalModules").child("addModule")) {
    link.attributes["module_cost"] = {xml.number(first, "cost")};
  }
  if (link.attributes.contains("module_cost") || link.attributes["capacity"].number > 0)
    draft.ignored_limits.insert("capacities");
  return link;
}

}  // namespace

Draft read_sndlib_xml(const XmlDocument& xml) {
  const pugi::xml_node root = xml.root();
  Draft draft{.listing = Listing::kMaybeDirected};
  const pugi::xml_node structure = root.child("networkStructure");
  const pugi::xml_node nodes = structure.child("nodes");
  for (const pugi::xml_node node : nodes.children("node")) draft.nodes.push_back(read_node(xml, node));
  for (const pugi::xml_node link : structure.child("links").children("link"))
    draft.links.push_back(read_sndlib_link(xml, link, draft));
  for (const pugi::xml_node demand : root.child("demands").children("demand")) {
    draft.demands.push_back({xml.place(demand), xml.text(demand, "source"), xml.text(demand, "target"),
                             xml.number(demand, "demandValue")});
    if (!demand.child("maxPathLength").empty()) draft.ignored_limits.insert("hop limits");
    if (!demand.child("admissiblePaths").first_child().empty())
      draft.ignored_limits.insert("admissible paths");
  }
  if (lowercase(nodes.attribute("coordinatesType").value()) != "pixel") guess_degrees(draft);
  return draft;
}

}  // namespace hitless::io
