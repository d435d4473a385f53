// NetworkX's node-link JSON, and the like of it that D3 and many simulators use.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <unordered_map>
#include <utility>

#include "io/readers/properties.h"
#include "io/readers/readers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// What the two ends of a link may be called, whatever the case and the signs.
constexpr auto kJsonEndKeys = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"source", "target"},
    {"source", "destination"},
    {"source", "dest"},
    {"src", "dst"},
    {"src", "dest"},
    {"src", "tgt"},
    {"from", "to"},
    {"fromnode", "tonode"},
    {"sourceid", "targetid"},
    {"origin", "destination"},
    {"node1", "node2"},
    {"nodea", "nodeb"},
    {"a", "b"},
    {"a", "z"},
    {"u", "v"},
});

std::pair<std::string, std::string> end_keys_of(const JsonField& link) {
  if (link.find("source") && link.find("target")) return {"source", "target"};
  const std::vector<std::string> keys = link.keys();
  const auto spelling = [&](std::string_view wanted) {
    return std::find_if(keys.begin(), keys.end(), [&](const auto& key) { return simplified(key) == wanted; });
  };
  for (const auto& [from, to] : kJsonEndKeys) {
    if (spelling(from) != keys.end() && spelling(to) != keys.end()) return {*spelling(from), *spelling(to)};
  }
  link.fail(R"(the link's ends are missing: expected "source" and "target", or "src" and "dst")");
}

std::optional<JsonField> node_id_of(const JsonField& node) {
  for (const char* key : {"id", "Id", "ID", "node_id"}) {
    if (auto id = node.find(key)) return id;
  }
  return std::nullopt;
}

class NodeLinkReader {
 public:
  explicit NodeLinkReader(const JsonField& root) : root_(root) {}

  Draft read() {
    Draft& draft = builder_.draft;
    if (const auto multigraph = root_.find("multigraph")) builder_.multigraph = multigraph->boolean();
    if (const auto directed = root_.find("directed")) {
      if (directed->boolean()) draft.listing = Listing::kDirected;
    } else if (!builder_.multigraph) {
      draft.listing = Listing::kMaybeDirected;  // It is not NetworkX's, so its defaults do not apply.
    }
    for (const JsonField& node : root_.at("nodes").items()) add_node(node);
    if (root_.find("links") && root_.find("edges")) root_.fail(R"(it has both "links" and "edges")");
    for (const JsonField& link : root_.at(root_.find("links") ? "links" : "edges").items()) add_link(link);
    resolve_ends();
    notice_all(root_);
    if (const auto graph = root_.find("graph"); graph && graph->is_object()) {
      notice_all(*graph);
      if (const auto name = graph->find("name")) draft.name = name->as_written();
      if (const auto demands = graph->find("demands")) add_demands(*demands);
    }
    if (root_.find("demands"))
      draft.notes.warn(R"(a top-level "demands" is not part of this format, and was not read)");
    return builder_.finish();
  }

 private:
  void notice_all(const JsonField& object) {
    for (const std::string& key : object.keys()) {
      if (!object.at(key).is_empty()) builder_.notice(key);
    }
  }

  Properties properties_of(const JsonField& object) {
    Properties properties;
    for (const std::string& key : object.keys()) {
      const JsonField value = object.at(key);
      if (value.is_empty()) continue;
      if (value.is_array() && key == "pos") {
        for (const JsonField& item : value.items()) properties.emplace_back(key, item.as_written());
      } else if (value.is_object()) {
        builder_.notice(key);
      } else if (std::string text = value.as_written(); text != "NaN") {  // Pandas's empty cell.
        properties.emplace_back(key, std::move(text));
      }
    }
    return properties;
  }

  void add_node(const JsonField& node) {
    const std::optional<JsonField> id = node.is_object() ? node_id_of(node) : node;
    has_ids_ = has_ids_ || id;
    has_numeric_ids_ = has_numeric_ids_ || (id && id->is_number());
    builder_.add_node(node.location(), id ? id->as_written() : std::to_string(builder_.draft.nodes.size()),
                      node.is_object() ? properties_of(node) : Properties());
  }

  // Once D3 has laid a graph out, an end is the whole node.
  std::string end_of(const JsonField& end) {
    if (end.is_object()) {
      ends_are_numbers_ = false;
      return node_id_of(end).value_or(end.find("name").value_or(end)).as_written();
    }
    ends_are_numbers_ = ends_are_numbers_ && end.is_number();
    return end.as_written();
  }

  void add_link(const JsonField& link) {
    const std::pair<std::string, std::string> ends = end_keys_of(link);
    Properties properties = properties_of(link);
    std::erase_if(properties, [&](const auto& p) { return p.first == ends.first || p.first == ends.second; });
    builder_.add_link(link.location(), end_of(link.at(ends.first)), end_of(link.at(ends.second)), properties);
  }

  [[nodiscard]] std::optional<std::size_t> as_position(const std::string& end) const {
    const double position = parse_number(end).value_or(-1);
    if (position < 0 || position >= static_cast<double>(builder_.draft.nodes.size()) ||
        position != std::floor(position))
      return std::nullopt;
    return static_cast<std::size_t>(position);
  }

  [[nodiscard]] bool all_ends(const auto& test) const {
    return std::all_of(builder_.draft.links.begin(), builder_.draft.links.end(),
                       [&](const DraftLink& link) { return test(link.from) && test(link.to); });
  }

  // NetworkX writes links in the order of their sources in the list of nodes.
  [[nodiscard]] bool sources_ascend(const auto& position_of) const {
    return std::is_sorted(
        builder_.draft.links.begin(), builder_.draft.links.end(),
        [&](const DraftLink& a, const DraftLink& b) { return position_of(a.from) < position_of(b.from); });
  }

  // D3 and NetworkX before 2.0 give a link's ends as positions in the list of nodes, and nothing says so.
  void resolve_ends() {
    Draft& draft = builder_.draft;
    std::unordered_map<std::string, std::size_t> by_id;
    for (std::size_t i = 0; i < draft.nodes.size(); ++i) by_id.emplace(draft.nodes[i].key, i);
    const bool may_be_ids = all_ends([&](const std::string& end) { return by_id.contains(end); });
    if (!all_ends([&](const std::string& end) { return as_position(end).has_value(); })) {
      if (has_ids_ || may_be_ids) return;
      for (DraftNode& node : draft.nodes) node.key = node.node.name;
      return;
    }
    if (may_be_ids && all_ends([&](const std::string& end) { return by_id[end] == as_position(end); }))
      return;
    const bool ids_are_words =
        std::none_of(draft.nodes.begin(), draft.nodes.end(),
                     [](const DraftNode& node) { return parse_number(node.key).has_value(); });
    // Only those releases have a list as "graph". A later one never names the node "1" by the number 1.
    const std::optional<JsonField> graph = root_.find("graph");
    const bool may_be_old = ends_are_numbers_ && builder_.multigraph && root_.find("links");
    if (ids_are_words || (ends_are_numbers_ && !has_numeric_ids_) ||
        (may_be_old && (!may_be_ids || (graph && graph->is_array())))) {
      take_ends_as_positions(/*is_certain=*/ids_are_words);
    } else if (may_be_old && sources_ascend([&](const std::string& end) { return as_position(end); }) &&
               !sources_ascend([&](const std::string& end) { return by_id[end]; })) {
      draft.notes.warn(
          "the ends of links were taken as ids, but their order suggests positions in the list of nodes, as "
          "NetworkX wrote before 2.0; if so, put the ids in quotes");
    }
  }

  void take_ends_as_positions(bool is_certain) {
    Draft& draft = builder_.draft;
    for (DraftLink& link : draft.links) {
      for (std::string* end : {&link.from, &link.to}) *end = draft.nodes[as_position(*end).value_or(0)].key;
    }
    if (is_certain) {
      draft.notes.inform("the ends of links are positions in the list of nodes");
    } else {
      draft.notes.warn(
          "the ends of links were taken as positions in the list of nodes, as NetworkX wrote before 2.0, and "
          "not as ids");
    }
  }

  // TopoHub's: {source: {destination: traffic}}.
  void add_demands(const JsonField& demands) {
    for (const std::string& source : demands.keys()) {
      const JsonField row = demands.at(source);
      for (const std::string& destination : row.keys()) {
        const JsonField traffic = row.at(destination);
        builder_.draft.demands.push_back(
            {traffic.location(), plain_id(source), plain_id(destination), traffic.number()});
      }
    }
  }

  const JsonField& root_;
  GraphBuilder builder_;
  bool has_ids_ = false;
  bool has_numeric_ids_ = false;  // These two are about JSON's types: "1" is no number.
  bool ends_are_numbers_ = true;
};

}  // namespace

Draft read_node_link(const JsonField& root) { return NodeLinkReader(root).read(); }

}  // namespace hitless::io
