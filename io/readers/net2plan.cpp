// Old files have <physicalTopology> and <demandSet>, and number their nodes by position.
// New ones have ids and layers.
#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "io/readers/readers.h"
#include "io/text.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

std::optional<double> number(const XmlDocument& xml, pugi::xml_node element, const char* name,
                             const char* old_name = "") {
  const pugi::xml_attribute found =
      element.attribute(name).empty() ? element.attribute(old_name) : element.attribute(name);
  if (means_missing(found.value())) return std::nullopt;
  const std::optional<double> value = parse_number(found.value());
  if (!value)
    xml.fail(element, fmt::format("{} is {}, which is not a number", found.name(), quote(found.value())));
  return value;
}

DraftNode read_node(const XmlDocument& xml, pugi::xml_node element, std::size_t position) {
  Node node{.name = std::string(trim(element.attribute("name").value()))};
  const auto x = number(xml, element, "xCoord");
  const auto y = number(xml, element, "yCoord");
  if (x && y) node.plane = Point{*x, *y};
  node.population = number(xml, element, "population");
  if (node.population.value_or(0) == 0) {
    node.population = parse_number(
        element.find_child_by_attribute("attribute", "key", "population").attribute("value").value());
  }
  const pugi::xml_attribute id = element.attribute("id");
  return {xml.place(element), id.empty() ? std::to_string(position) : plain_id(trim(id.value())),
          std::move(node)};
}

DraftLink read_link(const XmlDocument& xml, pugi::xml_node element, Draft& draft) {
  DraftLink link{xml.place(element), plain_id(xml.attribute(element, "originNodeId")),
                 plain_id(xml.attribute(element, "destinationNodeId"))};
  if (const auto length = number(xml, element, "lengthInKm", "linkLengthInKm"))
    link.attributes["length"] = {length};
  if (const auto capacity = number(xml, element, "capacity", "linkCapacityInErlangs")) {
    link.attributes["capacity"] = {capacity};
    if (*capacity > 0) draft.ignored_limits.insert("capacities");
  }
  return link;
}

DraftDemand read_demand(const XmlDocument& xml, pugi::xml_node element, Draft& draft) {
  const auto traffic = number(xml, element, "offeredTraffic", "offeredTrafficInErlangs");
  if (!traffic) xml.fail(element, "the demand has no offeredTraffic");
  if (number(xml, element, "maximumAcceptableE2EWorstCaseLatencyInMs").value_or(0) > 0)
    draft.ignored_limits.insert("delay limits");
  return {xml.place(element), plain_id(xml.attribute(element, "ingressNodeId")),
          plain_id(xml.attribute(element, "egressNodeId")), *traffic};
}

// The first whose links are not carried by another layer, and among those the first that has links.
pugi::xml_node lowest_layer(pugi::xml_node root, Draft& draft) {
  std::set<std::string_view> carried;
  for (const pugi::xml_node coupling : root.children())
    carried.insert(coupling.attribute("upperLayerLinkId").value());
  carried.erase("");
  pugi::xml_node lowest;
  int best = -1;
  int layers = 0;
  for (const pugi::xml_node layer : root.children("layer")) {
    int rank = layer.child("link").empty() ? 1 : 2;
    for (const pugi::xml_node link : layer.children("link"))
      rank = carried.contains(link.attribute("id").value()) ? 0 : rank;
    if (rank > best) lowest = layer;
    best = std::max(best, rank);
    ++layers;
  }
  if (layers > 1)
    draft.notes.inform(fmt::format("of {} layers the lowest, {}, was read", layers,
                                   quote(lowest.attribute("name").value())));
  return lowest;
}

// Net2Plan names the nodes of a bare traffic matrix "n0", "n1" and so on.
bool names_are_positions(const Draft& draft) {
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    const std::string name = simplified(draft.nodes[i].node.name);
    if (!name.empty() && name != fmt::format("n{}", i) && name != fmt::format("node{}", i)) return false;
  }
  return true;
}

}  // namespace

Draft read_net2plan(const XmlDocument& xml) {
  const pugi::xml_node root = xml.root();
  Draft draft{.name = std::string(trim(root.attribute("name").value())), .listing = Listing::kDirected};
  for (const pugi::xml_node part :
       {root, root.child("physicalTopology"), root.child("demandSet"), lowest_layer(root, draft)}) {
    for (const pugi::xml_node element : part.children()) {
      const std::string_view kind = element.name();
      if (kind == "node") draft.nodes.push_back(read_node(xml, element, draft.nodes.size()));
      if (kind == "link") draft.links.push_back(read_link(xml, element, draft));
      if (kind == "demand" || kind == "demandEntry")
        draft.demands.push_back(read_demand(xml, element, draft));
      if (kind == "multicastDemand") draft.ignored_limits.insert("multicast demands");
      if (kind == "srg") draft.ignored_limits.insert("shared-risk groups");
    }
  }
  draft.nodes_are_positions = names_are_positions(draft);
  guess_degrees(draft);
  return draft;
}

}  // namespace hitless::io
