#include <algorithm>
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

constexpr std::size_t kMostDefaults = 64;  // Each is copied to every node or edge.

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
    if (lowercase(trim(graph.attribute("edgedefault").value())) == "directed")
      builder_.draft.listing = Listing::kDirected;
    for (const auto& [name, value] : properties_of(graph, "graph")) {
      if (name == "name" || name == "label") builder_.draft.name = trim(value);
    }
    read_graph(graph);
    return builder_.finish();
  }

 private:
  void declare(pugi::xml_node key) {
    const char* id = key.attribute("id").value();
    const std::string& name = names_[id] = key.attribute("attr.name").as_string(id);
    for (const pugi::xml_node child : key.children()) {
      if (local_name(child) != "default") continue;
      const std::string owner = key.attribute("for").as_string("all");
      for (const char* kind : {"node", "edge"}) {
        if (owner == kind || owner == "all") defaults_[kind].emplace_back(name, text_of(child));
        if (defaults_[kind].size() > kMostDefaults)
          xml_.fail(key, fmt::format("more than {} keys have a default", kMostDefaults));
      }
    }
  }

  Properties properties_of(pugi::xml_node element, const std::string& kind) {
    Properties properties;
    for (const pugi::xml_node data : element.children()) {
      if (local_name(data) != "data") continue;
      const char* key = data.attribute("key").value();
      const auto declared = names_.find(key);
      properties.emplace_back(declared != names_.end() ? declared->second : key, text_of(data));
    }
    for (const auto& fallback : defaults_[kind]) {
      if (std::none_of(properties.begin(), properties.end(),
                       [&](const auto& own) { return own.first == fallback.first; })) {
        properties.push_back(fallback);
      }
    }
    return properties;
  }

  // A node may hold a graph, whose nodes and edges count like any others.
  void read_graph(pugi::xml_node graph) {
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "hyperedge") xml_.fail(child, "a hyperedge is not a span");
      if (kind == "node") {
        builder_.add_node(xml_.place(child), xml_.attribute(child, "id"), properties_of(child, "node"));
        for (const pugi::xml_node inner : child.children()) {
          if (local_name(inner) == "graph") read_graph(inner);
        }
      } else if (kind == "edge") {
        DraftLink& link = builder_.add_link(xml_.place(child), xml_.attribute(child, "source"),
                                            xml_.attribute(child, "target"), properties_of(child, "edge"));
        if (const pugi::xml_attribute directed = child.attribute("directed"))
          link.directed = directed.as_bool();
      }
    }
  }

  const XmlDocument& xml_;
  std::unordered_map<std::string, std::string> names_;  // By key id, which varies from file to file.
  std::map<std::string, Properties> defaults_;
  GraphBuilder builder_;
};

}  // namespace

Draft read_graphml(const XmlDocument& xml) { return GraphmlReader(xml).read(); }

}  // namespace hitless::io
