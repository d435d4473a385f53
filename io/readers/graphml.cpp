#include <algorithm>
#include <initializer_list>
#include <map>
#include <string>
#include <unordered_map>

#include <fmt/core.h>

#include "io/readers/properties.h"
#include "io/readers/readers.h"
#include "io/text.h"
#include "io/xml.h"

namespace hitless::io {
namespace {

constexpr std::size_t kMaxDefaults = 64;  // Each is copied to every node or edge.

pugi::xml_node descendant_named(pugi::xml_node element, std::initializer_list<std::string_view> names) {
  return element.find_node([&](pugi::xml_node inner) {
    return std::find(names.begin(), names.end(), local_name(inner)) != names.end();
  });
}

// yEd keeps labels and positions in its own elements, which differ between its desktop and web editions.
void add_drawn_properties(pugi::xml_node data, Properties& properties) {
  const auto label_in = [](pugi::xml_node inner) {
    const std::string_view kind = local_name(inner);
    if (kind == "Label") return std::string(trim(inner.attribute("Text").value()));
    return kind == "NodeLabel" || kind == "EdgeLabel" || kind == "Label.Text" ? text_of(inner) : "";
  };
  std::string label =
      label_in(data.find_node([&](pugi::xml_node inner) { return !label_in(inner).empty(); }));
  std::replace(label.begin(), label.end(), '\n', ' ');
  if (!label.empty()) properties.emplace_back("label", std::move(label));
  const pugi::xml_node box = descendant_named(data, {"Geometry", "RectD"});
  const auto measure = [&](std::string_view name) {
    return parse_number(
        box.find_attribute([&](pugi::xml_attribute a) { return lowercase(a.name()) == name; }).value());
  };
  for (const auto& [axis, size] : {std::pair("x", "width"), std::pair("y", "height")}) {
    if (const std::optional<double> corner = measure(axis))
      properties.emplace_back(axis, fmt::format("{}", *corner + measure(size).value_or(0) / 2));
  }
}

class GraphmlReader {
 public:
  explicit GraphmlReader(const XmlDocument& xml) : xml_(xml) {}

  Draft read() {
    pugi::xml_node graph;
    for (const pugi::xml_node child : xml_.root().children()) {
      if (local_name(child) == "key") declare(child);
      if (local_name(child) != "graph") continue;
      if (!graph.empty()) xml_.fail(child, "a second graph; a file may hold only one");
      graph = child;
    }
    if (graph.empty()) xml_.fail(xml_.root(), "there is no <graph>");
    if (is_directed(graph, false)) builder_.draft.listing = Listing::kDirected;
    for (const auto& [name, value] : properties_of(graph, "graph")) {
      if (name == "name" || name == "label") builder_.draft.name = trim(value);
      if (!means_missing(value)) builder_.notice(name);
    }
    read_graph(graph, false);
    inside_edges_.warn(builder_.draft.notes, "graphs inside an edge were read as part of the network");
    return builder_.finish();
  }

 private:
  static bool is_directed(pugi::xml_node graph, bool inherited) {
    const std::string stated = lowercase(trim(graph.attribute("edgedefault").value()));
    return stated.empty() ? inherited : stated == "directed";
  }

  void declare(pugi::xml_node key) {
    const char* id = key.attribute("id").value();
    const std::string& name = names_[id] = key.attribute("attr.name").as_string(id);
    for (const pugi::xml_node child : key.children()) {
      if (local_name(child) != "default") continue;
      const std::string owner = key.attribute("for").as_string("all");
      for (const char* kind : {"node", "edge"}) {
        if (owner == kind || owner == "all") defaults_[kind].emplace_back(name, text_of(child));
        if (defaults_[kind].size() > kMaxDefaults)
          xml_.fail(key, fmt::format("more than {} keys have a default", kMaxDefaults));
      }
    }
  }

  Properties properties_of(pugi::xml_node element, const std::string& kind) {
    Properties properties;
    Properties drawn;
    for (const pugi::xml_node data : element.children()) {
      if (local_name(data) != "data") continue;
      const char* key = data.attribute("key").value();
      const auto declared = names_.find(key);
      properties.emplace_back(declared != names_.end() ? declared->second : key, text_of(data));
      if (kind != "graph") add_drawn_properties(data, drawn);
    }
    properties.insert(properties.end(), drawn.begin(), drawn.end());
    for (const auto& fallback : defaults_[kind]) {
      if (std::none_of(properties.begin(), properties.end(),
                       [&](const auto& own) { return own.first == fallback.first; })) {
        properties.push_back(fallback);
      }
    }
    return properties;
  }

  void read_edge(pugi::xml_node edge, bool directed) {
    Properties properties = properties_of(edge, "edge");
    // NetworkX writes a multigraph's keys as ids.
    if (const pugi::xml_attribute id = edge.attribute("id")) {
      properties.emplace_back("id", id.value());
      properties.emplace(properties.begin(), "key", id.value());
    }
    DraftLink& link = builder_.add_link(xml_.location(edge), xml_.attribute(edge, "source"),
                                        xml_.attribute(edge, "target"), properties);
    link.directed = edge.attribute("directed").as_bool(directed);
  }

  // A node or an edge may hold a graph, whose nodes and edges count like any others.
  void read_graph(pugi::xml_node graph, bool inherited) {
    const bool directed = is_directed(graph, inherited);
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "hyperedge") xml_.fail(child, "a hyperedge is not a span");
      if (kind == "locator") xml_.fail(child, "the graph is in another file, which is never fetched");
      if (kind != "node" && kind != "edge") continue;
      const auto is_graph = [](pugi::xml_node inner) { return local_name(inner) == "graph"; };
      const bool nests = !child.find_child(is_graph).empty();
      if (kind == "node") {
        builder_.add_node(xml_.location(child), xml_.attribute(child, "id"), properties_of(child, "node"),
                          nests);
      } else {
        read_edge(child, directed);
        if (nests) inside_edges_.add(xml_.location(child));
      }
      for (const pugi::xml_node inner : child.children()) {
        if (is_graph(inner)) read_graph(inner, directed);
      }
    }
  }

  const XmlDocument& xml_;
  std::unordered_map<std::string, std::string> names_;  // By key id, which varies from file to file.
  std::map<std::string, Properties> defaults_;
  GraphBuilder builder_;
  CountedWarning inside_edges_;
};

}  // namespace

Draft read_graphml(const XmlDocument& xml) { return GraphmlReader(xml).read(); }

}  // namespace hitless::io
