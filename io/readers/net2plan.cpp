// Old files have <physicalTopology> and <demandSet>, and number their nodes by position.
// New ones have ids and layers.
#include <algorithm>
#include <limits>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "io/column_name.h"
#include "io/readers/net2plan_layers.h"
#include "io/readers/net2plan_risks.h"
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
  return {xml.location(element), id.empty() ? std::to_string(position) : plain_id(trim(id.value())),
          std::move(node)};
}

DraftLink read_link(const XmlDocument& xml, pugi::xml_node element) {
  DraftLink link{xml.location(element), plain_id(xml.attribute(element, "originNodeId")),
                 plain_id(xml.attribute(element, "destinationNodeId"))};
  link.name = trim(element.attribute("name").value());
  if (link.name.empty()) link.name = trim(element.attribute("id").value());
  if (const auto length = number(xml, element, "lengthInKm", "linkLengthInKm"))
    link.attributes["length"] = {length};
  if (const auto capacity = number(xml, element, "capacity", "linkCapacityInErlangs"))
    link.attributes["capacity"] = {capacity};
  // The user's own attributes may hold a price, but never stand in for the length.
  for (const pugi::xml_node extra : element.children("attribute")) {
    const std::optional<double> value = parse_number(extra.attribute("value").value());
    const std::string key = extra.attribute("key").value();
    if (value && ColumnName(key).length() == Match::kNo && simplified(key) != "weight")
      link.attributes.emplace(key, Attribute{value});
  }
  return link;
}

DraftDemand read_demand(const XmlDocument& xml, pugi::xml_node element) {
  const auto traffic = number(xml, element, "offeredTraffic", "offeredTrafficInErlangs");
  if (!traffic) xml.fail(element, "the demand has no offeredTraffic");
  // Net2Plan writes -1, 0 or the largest double where there is no limit.
  std::optional<double> limit = number(xml, element, "maximumAcceptableE2EWorstCaseLatencyInMs");
  if (limit <= 0 || limit == std::numeric_limits<double>::max()) limit.reset();
  return {xml.location(element), plain_id(xml.attribute(element, "ingressNodeId")),
          plain_id(xml.attribute(element, "egressNodeId")), *traffic, limit};
}

// Version 6 gives the pair in an XML attribute, and older ones in an <attribute>.
void declare_pairs(const std::vector<pugi::xml_node>& elements, std::vector<DraftLink>& links) {
  std::unordered_map<std::string, std::size_t> by_id;
  for (std::size_t i = 0; i < elements.size(); ++i)
    by_id.emplace(plain_id(trim(elements[i].attribute("id").value())), i);
  by_id.erase("");
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const pugi::xml_node old = elements[i].find_child_by_attribute("attribute", "key", "bidirectionalCouple");
    const auto found = by_id.find(plain_id(
        trim(elements[i].attribute("bidirectionalPairId").as_string(old.attribute("value").value()))));
    if (found == by_id.end() || found->second == i) continue;
    DraftLink& link = links[i];
    DraftLink& back = links[found->second];
    if (link.reverse || back.reverse || link.from != back.to || link.to != back.from) continue;
    link.reverse = found->second;
    back.reverse = i;
  }
}

// A span fails as a whole, so a link that is down takes its reverse with it. Where the file declares no
// pairs, that is a link the other way that would be left over, of the same length if there is one.
std::vector<bool> find_links_out_of_use(const std::vector<pugi::xml_node>& elements,
                                        const std::vector<DraftLink>& links) {
  const auto length = [&](std::size_t i) {
    const auto found = links[i].attributes.find(std::string_view("length"));
    return found == links[i].attributes.end() ? 0 : found->second.number.value_or(0);
  };
  std::vector<bool> out(links.size());
  std::map<std::pair<std::string, std::string>, std::multimap<double, std::size_t>> unpaired;
  for (std::size_t i = 0; i < links.size(); ++i) {
    out[i] = is_marked_down(elements[i]) || is_marked_down(elements[links[i].reverse.value_or(i)]);
    if (!out[i] && !links[i].reverse) unpaired[{links[i].from, links[i].to}].emplace(length(i), i);
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (links[i].reverse || !is_marked_down(elements[i])) continue;
    auto& back = unpaired[{links[i].to, links[i].from}];
    if (back.size() <= unpaired[{links[i].from, links[i].to}].size()) continue;
    const auto reverse = back.contains(length(i)) ? back.find(length(i)) : back.begin();
    out[reverse->second] = true;
    back.erase(reverse);
  }
  return out;
}

// Returns the elements of those that it adds.
std::vector<pugi::xml_node> add_links_in_use(const XmlDocument& xml,
                                             const std::vector<pugi::xml_node>& elements, Draft& draft) {
  std::vector<DraftLink> links;
  links.reserve(elements.size());
  for (const pugi::xml_node element : elements) links.push_back(read_link(xml, element));
  declare_pairs(elements, links);
  const std::vector<bool> out = find_links_out_of_use(elements, links);
  std::vector<pugi::xml_node> kept;
  CountedWarning down;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (is_marked_down(elements[i])) down.add(links[i].location);
    if (out[i]) continue;
    links[i].reverse.reset();
    draft.links.push_back(std::move(links[i]));
    kept.push_back(elements[i]);
  }
  declare_pairs(kept, draft.links);
  down.warn(draft.notes, "links that are down were left out, with their reverses");
  return kept;
}

// Net2Plan gives an IP link with no fibre below it a length of 1.
void warn_of_placeholder_lengths(Draft& draft) {
  const auto is_placeholder = [](const DraftLink& link) {
    const auto length = link.attributes.find(std::string_view("length"));
    return length != link.attributes.end() && (length->second.number == 0 || length->second.number == 1);
  };
  if (!draft.links.empty() && std::all_of(draft.links.begin(), draft.links.end(), is_placeholder))
    draft.notes.warn("every link in the file is 0 or 1 km long, so its lengths are not real distances");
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
  const PhysicalLayer layer = find_physical_layer(xml, draft.notes);
  for (const pugi::xml_node node : layer.nodes)
    draft.nodes.push_back(read_node(xml, node, draft.nodes.size()));
  read_net2plan_risks(xml, layer.nodes, add_links_in_use(xml, layer.links, draft), draft);
  warn_of_placeholder_lengths(draft);
  for (const pugi::xml_node demand : layer.demands) draft.demands.push_back(read_demand(xml, demand));
  draft.nodes_are_positions = names_are_positions(draft);
  guess_degrees(draft);
  return draft;
}

}  // namespace hitless::io
