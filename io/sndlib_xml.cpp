#include <string>
#include <utility>

#include <fmt/core.h>

#include "io/sndlib.h"
#include "io/text.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

DraftNode read_node(const XmlDocument& xml, pugi::xml_node element) {
  DraftNode item{xml.place(element), {}};
  item.node.name = trim(element.attribute("id").value());
  if (item.node.name.empty()) xml.fail(element, "<node> has no id");
  if (const pugi::xml_node point = element.child("coordinates")) {
    item.node.plane = Point{xml.number(point, "x"), xml.number(point, "y")};
  }
  return item;
}

DraftLink read_link(const XmlDocument& xml, pugi::xml_node element) {
  DraftLink link{xml.place(element), xml.text(element, "source"), xml.text(element, "target"), {}};
  // The XML leaves out what the native format writes as 0.
  const auto number_or_zero = [&](pugi::xml_node parent, const char* child) {
    return parent.child(child).empty() ? 0 : xml.number(parent, child);
  };
  link.numbers["capacity"] = number_or_zero(element.child("preInstalledModule"), "capacity");
  link.numbers["capacity_cost"] = number_or_zero(element.child("preInstalledModule"), "cost");
  link.numbers["routing_cost"] = number_or_zero(element, "routingCost");
  link.numbers["setup_cost"] = number_or_zero(element, "setupCost");
  if (const pugi::xml_node first = element.child("additionalModules").child("addModule")) {
    link.numbers["module_cost"] = xml.number(first, "cost");
  }
  return link;
}

}  // namespace

Draft read_sndlib_xml(std::string_view text) {
  const XmlDocument xml(text);
  const pugi::xml_node root = xml.root();
  if (std::string_view(root.name()) != "network") {
    xml.fail(root,
             fmt::format("the root element is {}, but an SNDlib file's is \"network\"", quote(root.name())));
  }
  Draft draft;
  const pugi::xml_node structure = root.child("networkStructure");
  const pugi::xml_node nodes = structure.child("nodes");
  for (const pugi::xml_node node : nodes.children("node")) draft.nodes.push_back(read_node(xml, node));
  for (const pugi::xml_node link : structure.child("links").children("link"))
    draft.links.push_back(read_link(xml, link));
  bool has_hop_limits = false;
  bool has_paths = false;
  for (const pugi::xml_node demand : root.child("demands").children("demand")) {
    draft.demands.push_back({xml.place(demand), xml.text(demand, "source"), xml.text(demand, "target"),
                             xml.number(demand, "demandValue")});
    has_hop_limits = has_hop_limits || !demand.child("maxPathLength").empty();
    has_paths = has_paths || !demand.child("admissiblePaths").first_child().empty();
  }
  finish_sndlib(draft, lowercase(nodes.attribute("coordinatesType").value()) != "pixel", has_hop_limits,
                has_paths);
  return draft;
}

}  // namespace hitless::io
