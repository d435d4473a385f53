// A group lists its members by position in version 1, by layer and id in versions 2 and 3, and by id after
// that.
#include "io/readers/net2plan_risks.h"

#include <map>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "io/risks.h"
#include "io/text.h"

namespace hitless::io {
namespace {

std::string plain_attribute(pugi::xml_node element, const char* name) {
  return plain_id(trim(element.attribute(name).value()));
}

// The design's nodes or links, whether or not they are in the draft.
class DesignElements {
 public:
  DesignElements(const XmlDocument& xml, const char* kind, const std::vector<pugi::xml_node>& kept)
      : xml_(xml), kind_(kind) {
    for (std::size_t i = 0; i < kept.size(); ++i) kept_.emplace(kept[i], i);
    add(xml.root());
    add(xml.root().child("physicalTopology"));
    for (const pugi::xml_node layer : xml.root().children("layer")) add(layer);
  }

  // Those that the group lists in the attribute, or as its children.
  [[nodiscard]] std::vector<pugi::xml_node> members_of(pugi::xml_node group, const char* attribute) const {
    std::vector<pugi::xml_node> members;
    const std::vector<std::string_view> ids = words(group.attribute(attribute).value());
    members.reserve(ids.size());
    for (const std::string_view id : ids) members.push_back(find(group, "", plain_id(id)));
    for (const pugi::xml_node child : group.children()) {
      if (child.name() != kind_ && child.name() != kind_ + "Entry") continue;
      members.push_back(find(child, plain_attribute(child, "layerId"),
                             plain_attribute(child, child.attribute("linkId").empty() ? "id" : "linkId")));
    }
    return members;
  }

  [[nodiscard]] std::optional<std::size_t> position_in_draft(pugi::xml_node element) const {
    const auto found = kept_.find(element);
    return found == kept_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  void add(pugi::xml_node parent) {
    const std::string layer = plain_attribute(parent, "id");
    std::size_t position = 0;
    for (const pugi::xml_node element : parent.children(kind_.c_str())) {
      const std::string id =
          element.attribute("id").empty() ? std::to_string(position) : plain_attribute(element, "id");
      ++position;
      by_id_.emplace(std::pair("", id), element);
      if (!layer.empty()) by_id_.emplace(std::pair(layer, id), element);
    }
  }

  [[nodiscard]] pugi::xml_node find(pugi::xml_node place, const std::string& layer,
                                    const std::string& id) const {
    if (layer.empty() && by_id_.count({layer, id}) > 1)
      xml_.fail(place, fmt::format("the risk's {} {} is ambiguous: several have that id", kind_, quote(id)));
    const auto found = by_id_.find({layer, id});
    if (found == by_id_.end())
      xml_.fail(place, fmt::format("the risk has an unknown {}, {}", kind_, quote(id)));
    return found->second;
  }

  const XmlDocument& xml_;
  std::string kind_;
  std::multimap<std::pair<std::string, std::string>, pugi::xml_node> by_id_;  // By layer or "", and id.
  std::map<pugi::xml_node, std::size_t> kept_;
};

std::string group_name(pugi::xml_node group, std::size_t position) {
  const pugi::xml_node attribute = group.find_child_by_attribute("attribute", "key", "name");
  for (const pugi::xml_attribute name :
       {group.attribute("name"), attribute.attribute("value"), group.attribute("id")}) {
    if (!trim(name.value()).empty()) return std::string(trim(name.value()));
  }
  return std::to_string(position);
}

}  // namespace

void read_net2plan_risks(const XmlDocument& xml, const std::vector<pugi::xml_node>& nodes,
                         const std::vector<pugi::xml_node>& links, Draft& draft) {
  std::vector<pugi::xml_node> groups;
  for (const pugi::xml_node parent : {xml.root(), xml.root().child("srgInfo")}) {
    for (const pugi::xml_node group : parent.children("srg")) groups.push_back(group);
  }
  if (groups.empty()) return;
  check_risk_count(groups.size(), xml.location(groups.back()));
  const DesignElements all_nodes(xml, "node", nodes);
  const DesignElements all_links(xml, "link", links);
  CountedWarning left_out;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    DraftRisk risk{xml.location(groups[i]), group_name(groups[i], i)};
    // Java code picks the members of a dynamic group.
    if (groups[i].attribute("isDynamic").as_bool())
      draft.unread_risks = "the dynamic group at " + risk.location;
    for (const pugi::xml_node link : all_links.members_of(groups[i], "links")) {
      if (const auto position = all_links.position_in_draft(link)) {
        risk.links.push_back(*position);
      } else {
        left_out.add(risk.location);
      }
    }
    for (const pugi::xml_node node : all_nodes.members_of(groups[i], "nodes")) {
      if (const auto position = all_nodes.position_in_draft(node))
        risk.nodes.push_back(draft.nodes[*position].key);
    }
    if (!risk.links.empty() || !risk.nodes.empty()) draft.risks.push_back(std::move(risk));
  }
  left_out.warn(draft.notes,
                "links that are no spans, such as those of other layers, were left out of risks");
}

}  // namespace hitless::io
