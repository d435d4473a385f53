#include "io/readers/net2plan_layers.h"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "io/draft.h"
#include "io/text.h"

namespace hitless::io {
namespace {

std::string id_in(pugi::xml_node element, const char* attribute) {
  return plain_id(trim(element.attribute(attribute).value()));
}

// For anycast, two extra nodes are joined to every other by links of 1 km.
bool is_virtual_node(pugi::xml_node node) {
  for (const pugi::xml_node tag : node.children("tag")) {
    if (std::string_view(tag.attribute("value").value()).find("INDICATIONVIRTUAL") != std::string_view::npos)
      return true;
  }
  const std::string name = simplified(node.attribute("name").value());
  return name == "anycastorigin" || name == "anycastdestination";
}

// A coupling makes a demand carry a link: of a higher layer, or of its own, which is then a bundle.
class Couplings {
 public:
  explicit Couplings(pugi::xml_node root) {
    for (const pugi::xml_node coupling : root.children()) {
      const std::string_view kind = coupling.name();
      if (kind == "sameLayerCouplingDemand") {
        bundles_.insert(id_in(coupling, "layerLinkId"));
        bundle_demands_.insert(id_in(coupling, "layerDemandId"));
      } else if (kind.starts_with("layerCoupling")) {
        const std::string layer = id_in(coupling, "upperLayerId");
        for (const char* attribute : {"upperLayerLinkId", "upperLayerLinkIds"}) {
          for (const std::string_view link : words(coupling.attribute(attribute).value()))
            carried_.emplace(layer, plain_id(link));
        }
      }
    }
    bundles_.erase("");
    bundle_demands_.erase("");
  }

  [[nodiscard]] bool is_carried(pugi::xml_node link) const {
    const std::string id = id_in(link, "id");
    return carried_.contains({"", id}) || carried_.contains({id_in(link.parent(), "id"), id});
  }
  [[nodiscard]] bool is_bundle(pugi::xml_node link) const { return bundles_.contains(id_in(link, "id")); }
  [[nodiscard]] bool carries_a_bundle(pugi::xml_node demand) const {
    return bundle_demands_.contains(id_in(demand, "id"));
  }

 private:
  // By layer and link, since before version 4 each layer has its own ids. After that the layer is "".
  std::set<std::pair<std::string, std::string>> carried_;
  std::set<std::string> bundles_, bundle_demands_;
};

struct DesignLayer {
  std::string name;
  std::vector<pugi::xml_node> links, demands;
  bool is_carried = false;
  CountedWarning bundles, anycast, stranded, multicast;

  // A score for choosing the physical layer: the higher, the likelier this is it.
  [[nodiscard]] auto rank() const {
    const std::string simple = simplified(name);
    const auto mentions = [&](std::initializer_list<std::string_view> parts) {
      return std::any_of(parts.begin(), parts.end(),
                         [&](std::string_view part) { return simple.find(part) != std::string::npos; });
    };
    return std::tuple(!is_carried, !links.empty(), mentions({"fiber", "fibre", "physical"}),
                      mentions({"wdm", "optic", "photonic"}),
                      !simple.starts_with("ip") && !mentions({"mpls"}));
  }
};

class LayerChooser {
 public:
  LayerChooser(const XmlDocument& xml, Notes& notes) : xml_(xml), notes_(notes), couplings_(xml.root()) {}

  PhysicalLayer choose() {
    const pugi::xml_node root = xml_.root();
    sort_nodes();
    std::vector<DesignLayer> layers;
    for (const pugi::xml_node layer : root.children("layer"))
      collect(layer, layers.emplace_back(DesignLayer{layer.attribute("name").value()}));
    if (layers.empty()) {
      layers.emplace_back();
      for (const pugi::xml_node part : {root, root.child("physicalTopology"), root.child("demandSet")})
        collect(part, layers.back());
    }
    std::stable_sort(layers.begin(), layers.end(),
                     [](const DesignLayer& a, const DesignLayer& b) { return a.rank() > b.rank(); });
    take_links(layers);
    take_demands(layers);
    return std::move(physical_);
  }

 private:
  void sort_nodes() {
    CountedWarning down;
    for (const pugi::xml_node part : {xml_.root(), xml_.root().child("physicalTopology")}) {
      for (const pugi::xml_node node : part.children("node")) {
        // A node with no id is known by its position, and must keep it.
        const std::string id = id_in(node, "id");
        if (!id.empty() && is_virtual_node(node)) {
          virtual_.insert(id);
        } else if (!id.empty() && is_marked_down(node)) {
          down_.insert(id);
          down.add(xml_.location(node));
        } else {
          physical_.nodes.push_back(node);
        }
      }
    }
    if (!virtual_.empty()) notes_.inform("Net2Plan's virtual anycast nodes and their links were left out");
    down.warn(notes_, "nodes that are down were left out, with their links");
  }

  static bool touches(const std::set<std::string>& nodes, pugi::xml_node element) {
    const auto ends = {"originNodeId", "destinationNodeId", "ingressNodeId", "egressNodeId"};
    return std::any_of(ends.begin(), ends.end(),
                       [&](const char* end) { return nodes.contains(id_in(element, end)); });
  }

  void collect(pugi::xml_node part, DesignLayer& layer) const {
    for (const pugi::xml_node link : part.children("link")) {
      layer.is_carried = layer.is_carried || couplings_.is_carried(link);
      if (couplings_.is_bundle(link)) {
        layer.bundles.add(xml_.location(link));
      } else if (!touches(virtual_, link) && !touches(down_, link)) {
        layer.links.push_back(link);
      }
    }
    for (const pugi::xml_node demand : part.children()) {
      const std::string_view kind = demand.name();
      if (kind == "multicastDemand") layer.multicast.add(xml_.location(demand));
      if ((kind != "demand" && kind != "demandEntry") || couplings_.carries_a_bundle(demand)) continue;
      if (touches(virtual_, demand)) {
        layer.anycast.add(xml_.location(demand));
      } else if (touches(down_, demand)) {
        layer.stranded.add(xml_.location(demand));
      } else {
        layer.demands.push_back(demand);
      }
    }
  }

  void take_links(const std::vector<DesignLayer>& layers) {
    const DesignLayer& lowest = layers[0];
    physical_.links = lowest.links;
    lowest.bundles.warn(notes_, "bundles of other links are no spans, and were left out");
    if (layers.size() == 1) return;
    if (lowest.is_carried || (layers[1].rank() == lowest.rank() && !lowest.links.empty())) {
      notes_.warn(
          fmt::format("the file does not say which of its {} layers is the fibre; {} was read, not {}",
                      layers.size(), quote(lowest.name), quote(layers[1].name)));
    } else {
      notes_.inform(fmt::format("of {} layers the lowest, {}, was read", layers.size(), quote(lowest.name)));
    }
  }

  // A design that has no lightpaths yet holds its traffic in a higher layer.
  void take_demands(const std::vector<DesignLayer>& layers) {
    const auto source = std::find_if(layers.begin(), layers.end(),
                                     [](const DesignLayer& layer) { return !layer.demands.empty(); });
    if (source != layers.end()) physical_.demands = source->demands;
    for (auto layer = layers.begin(); layer != layers.end(); ++layer) {
      if (layer == source && layer != layers.begin()) {
        notes_.warn(fmt::format("the layer {} has no demands, so those of {} were read",
                                quote(layers[0].name), quote(layer->name)));
      }
      if (layer > source && !layer->is_carried && !layer->demands.empty())
        notes_.warn(fmt::format("the demands of the layer {} were left out", quote(layer->name)));
      if (layer > source) continue;
      layer->anycast.warn(notes_, "anycast demands and service chains have no fixed ends, and were left out");
      layer->stranded.warn(notes_, "demands at a node that is down were left out");
      layer->multicast.warn(notes_, "multicast demands were left out");
    }
  }

  const XmlDocument& xml_;
  Notes& notes_;
  Couplings couplings_;
  std::set<std::string> virtual_, down_;  // Ids of nodes.
  PhysicalLayer physical_;
};

}  // namespace

bool is_marked_down(pugi::xml_node element) {
  const std::string state = lowercase(trim(element.attribute("isUp").value()));
  return state == "false" || state == "0";
}

PhysicalLayer find_physical_layer(const XmlDocument& xml, Notes& notes) {
  return LayerChooser(xml, notes).choose();
}

}  // namespace hitless::io
