#include "io/readers/properties.h"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/risk_names.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// The value under the earliest of these names that has one.
const Properties::value_type* find(const Properties& properties,
                                   std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (const auto& property : properties) {
      if (simplified(property.first) == name && !trim(property.second).empty()) return &property;
    }
  }
  return nullptr;
}

std::optional<double> find_number(const Properties& properties, std::initializer_list<std::string_view> names,
                                  std::string_view location) {
  const auto* property = find(properties, names);
  if (property == nullptr || means_missing(property->second)) return std::nullopt;
  const std::optional<double> number = parse_number(property->second);
  if (!number)
    throw InputError(fmt::format("{}: {} is {}, which is not a number", location, property->first,
                                 quote(property->second)));
  return number;
}

std::optional<Point> point_of(std::optional<double> x, std::optional<double> y) {
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

// Two entries, or one such as "(3.5, 4)".
std::optional<Point> find_position(const Properties& properties) {
  std::string text;
  for (const auto& [name, value] : properties) {
    if (name == "pos") text.append(value).append(" ");
  }
  std::replace_if(
      text.begin(), text.end(),
      [](char c) { return std::string_view("()[],!").find(c) != std::string_view::npos; }, ' ');
  const std::vector<std::string_view> parts = words(text);
  return parts.size() < 2 ? std::nullopt : point_of(parse_number(parts[0]), parse_number(parts[1]));
}

}  // namespace

void GraphBuilder::add_node(std::string location, std::string_view key, const Properties& properties,
                            bool is_group) {
  Node node;
  if (const auto* name = find(properties, {"label", "name"})) node.name = trim(name->second);
  const auto number = [&](std::initializer_list<std::string_view> names) {
    return find_number(properties, names, location);
  };
  node.degrees = point_of(number({"longitude", "lon", "long", "lng"}), number({"latitude", "lat"}));
  node.plane = find_position(properties);
  has_positions_ = has_positions_ || node.plane;
  if (!node.plane) node.plane = point_of(number({"x"}), number({"y"}));
  node.population = number({"population"});
  draft.nodes.push_back({std::move(location), plain_id(trim(key)), std::move(node)});
  if (is_group) groups_.push_back(draft.nodes.back().key);
  for (const auto& [name, value] : properties) keep_if_risks(name, value, draft.nodes.back().risks);
}

DraftLink& GraphBuilder::add_link(std::string location, std::string_view from, std::string_view to,
                                  const Properties& properties) {
  DraftLink& link =
      draft.links.emplace_back(DraftLink{std::move(location), plain_id(trim(from)), plain_id(trim(to))});
  const auto text_named = [&](std::string_view name) {
    const auto* property = find(properties, {name});
    return property == nullptr ? std::string() : std::string(trim(property->second));
  };
  identities_.push_back(
      {plain_id(text_named("key")), {text_named("name"), text_named("label"), text_named("id")}});
  std::vector<std::pair<std::string, Attribute>> attributes;
  for (const auto& [name, value] : properties) {
    if (name == "source" || name == "target" || name == "id" || name == "key" || means_missing(value))
      continue;
    const std::optional<double> number = parse_number(value);
    attributes.emplace_back(name, Attribute{number, number ? "" : value});
    keep_if_risks(name, value, link.risks);
  }
  link.attributes.insert(attributes.begin(), attributes.end());
  return link;
}

void GraphBuilder::notice(std::string_view property) {
  if (!draft.unread_risks && mentions_risks(property)) draft.unread_risks = quote(property);
}

// A label such as "10G", or an id that only counts parallel links, recurs between other nodes, and is no
// name.
void GraphBuilder::name_links() {
  for (std::size_t kind = 0; kind < LinkIdentity().names.size(); ++kind) {
    std::unordered_map<std::string_view, const DraftLink*> owners;
    bool recurs = false;
    for (std::size_t i = 0; kind > 0 && i < draft.links.size(); ++i) {
      const std::string& name = identities_[i].names.at(kind);
      if (name.empty()) continue;
      const DraftLink& link = draft.links[i];
      const DraftLink& owner = *owners.emplace(name, &link).first->second;
      recurs = recurs || std::minmax(owner.from, owner.to) != std::minmax(link.from, link.to);
    }
    for (std::size_t i = 0; !recurs && i < draft.links.size(); ++i) {
      if (draft.links[i].name.empty()) draft.links[i].name = identities_[i].names.at(kind);
    }
  }
}

// In NetworkX a link that repeats another's ends, and in a multigraph its key too, only updates its values.
void GraphBuilder::merge_repeated_links() {
  const bool is_simple = !multigraph.value_or(true);
  std::map<std::tuple<bool, std::string, std::string, std::string>, std::size_t> seen;
  std::vector<DraftLink> kept;
  CountedWarning merged;
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    DraftLink& link = draft.links[i];
    const std::string key = is_simple ? "" : identities_[i].key;
    std::size_t first = kept.size();
    if (is_simple || !key.empty()) {
      const bool directed = link.directed.value_or(draft.listing != Listing::kUndirected);
      const bool swapped = !directed && link.to < link.from;
      first = seen.try_emplace({directed, swapped ? link.to : link.from, swapped ? link.from : link.to, key},
                               first)
                  .first->second;
    }
    if (first == kept.size()) {
      kept.push_back(std::move(link));
    } else {
      merged.add(link.location);
      for (const auto& [name, value] : link.attributes) kept[first].attributes[name] = value;
      std::vector<RiskCell>& risks = kept[first].risks;
      std::erase_if(risks, [&](const RiskCell& cell) { return link.attributes.contains(cell.attribute); });
      risks.insert(risks.end(), link.risks.begin(), link.risks.end());
    }
  }
  draft.links = std::move(kept);
  merged.warn(draft.notes, is_simple
                               ? "the file is no multigraph, so repeated links are one, with the last values"
                               : "links with the same ends and key are one, with the last values");
}

void GraphBuilder::drop_unlinked_groups() {
  if (groups_.empty()) return;
  std::unordered_set<std::string> unlinked(groups_.begin(), groups_.end());
  for (const DraftLink& link : draft.links) {
    unlinked.erase(link.from);
    unlinked.erase(link.to);
  }
  const auto dropped =
      std::erase_if(draft.nodes, [&](const DraftNode& node) { return unlinked.contains(node.key); });
  if (dropped > 0)
    draft.notes.inform(fmt::format("groups that only hold other nodes were left out: {}", dropped));
  if (dropped < groups_.size())
    draft.notes.warn("a link ends at a group, which was taken as a node apart from those inside it");
}

Draft GraphBuilder::finish() {
  name_links();
  merge_repeated_links();
  drop_unlinked_groups();
  const auto has_numeric_label = [](const DraftLink& link) {
    const auto label = link.attributes.find(std::string_view("label"));
    return label != link.attributes.end() && label->second.number;
  };
  if (!draft.links.empty() && std::all_of(draft.links.begin(), draft.links.end(), has_numeric_label))
    draft.notes.inform(
        "the labels of links are numbers, which `LoadOptions::length = \"label\"` takes as lengths");
  if (has_positions_) guess_degrees(draft);
  return std::move(draft);
}

}  // namespace hitless::io
