#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_set>

#include "io/readers/properties.h"
#include "io/readers/readers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

Properties properties_of(const JsonField& object) {
  Properties properties;
  for (const std::string& key : object.keys()) {
    const JsonField value = object.at(key);
    if (value.is_array() && key == "pos") {
      for (const JsonField& item : value.items()) properties.emplace_back(key, item.as_written());
    } else if (!value.is_object()) {
      properties.emplace_back(key, value.as_written());
    }
  }
  return properties;
}

// D3 and the first NetworkX releases give an edge's ends as positions in the list of nodes, or by name.
void resolve_ends(Draft& draft, bool has_ids) {
  std::unordered_set<std::string_view> keys;
  for (const DraftNode& node : draft.nodes) keys.insert(node.key);
  const auto all_ends = [&](const auto& test) {
    return std::all_of(draft.links.begin(), draft.links.end(),
                       [&](const DraftLink& link) { return test(link.from) && test(link.to); });
  };
  if (all_ends([&](const std::string& end) { return keys.contains(end); })) return;
  const auto is_position = [&](const std::string& end) {
    const double position = parse_number(end).value_or(-1);
    return position >= 0 && position < static_cast<double>(draft.nodes.size()) &&
           position == std::floor(position);
  };
  const bool ids_are_words = std::none_of(keys.begin(), keys.end(),
                                          [](std::string_view key) { return parse_number(key).has_value(); });
  if (!has_ids && !all_ends(is_position)) {
    for (DraftNode& node : draft.nodes) node.key = node.node.name;
  } else if (ids_are_words && all_ends(is_position)) {
    for (DraftLink& link : draft.links) {
      for (std::string* end : {&link.from, &link.to})
        *end = draft.nodes[static_cast<std::size_t>(*parse_number(*end))].key;
    }
    draft.notes.inform("the ends of links are positions in the list of nodes");
  }
}

// TopoHub's: {source: {destination: traffic}}.
void read_demands(const JsonField& demands, Draft& draft) {
  for (const std::string& source : demands.keys()) {
    const JsonField row = demands.at(source);
    for (const std::string& destination : row.keys()) {
      const JsonField traffic = row.at(destination);
      draft.demands.push_back({traffic.place(), plain_id(source), plain_id(destination), traffic.number()});
    }
  }
}

}  // namespace

Draft read_node_link(const JsonField& root) {
  GraphBuilder builder;
  Draft& draft = builder.draft;
  if (const auto directed = root.find("directed"); directed && directed->boolean())
    draft.listing = Listing::kDirected;
  bool has_ids = false;
  for (const JsonField& node : root.at("nodes").items()) {
    const auto id = node.find("id");
    has_ids = has_ids || id;
    builder.add_node(node.place(), id ? id->as_written() : std::to_string(draft.nodes.size()),
                     properties_of(node));
  }
  if (root.find("links") && root.find("edges")) root.fail(R"(it has both "links" and "edges")");
  for (const JsonField& link : root.at(root.find("links") ? "links" : "edges").items()) {
    builder.add_link(link.place(), link.at("source").as_written(), link.at("target").as_written(),
                     properties_of(link));
  }
  resolve_ends(draft, has_ids);
  if (const auto graph = root.find("graph"); graph && graph->is_object()) {
    if (const auto name = graph->find("name")) draft.name = name->as_written();
    if (const auto demands = graph->find("demands")) read_demands(*demands, draft);
  }
  if (root.find("demands"))
    draft.notes.warn(R"(a top-level "demands" is not part of this format, and was not read)");
  return builder.finish();
}

}  // namespace hitless::io
