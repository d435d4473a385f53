#include "io/link_names.h"

#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/draft.h"
#include "io/text.h"

namespace hitless::io {

LinkNames::LinkNames(const Network& network, const NodeNames& keys)
    : network_(network), keys_(keys), nodes_(network) {
  has_numbered_nodes_ = std::any_of(network.nodes.begin(), network.nodes.end(),
                                    [](const Node& node) { return is_digits(node.name); });
  for (const SpanId id : network.spans.ids()) {
    const SpanDetails& details = network.details_of(id);
    if (!details.name.empty()) by_name_[details.name].push_back(id);
    if (!details.reverse_name.empty() && details.reverse_name != details.name)
      by_name_[details.reverse_name].push_back(id);
    by_ends_[std::minmax(network.spans[id].a, network.spans[id].b)].push_back(id);
  }
  uses_numbers_ = by_name_.empty();
  if (!uses_numbers_) return;
  for (const SpanId id : network.spans.ids()) by_name_[std::to_string(index(id))].push_back(id);
}

std::optional<NodeId> LinkNames::find_node(std::string_view name) const {
  for (const std::string& spelling : {std::string(name), plain_id(name)}) {
    if (const auto node = nodes_.find(spelling)) return node;
  }
  // Among names that are numbers, a number that is no name is more likely a slip than an id.
  return has_numbered_nodes_ ? std::nullopt : keys_.find(plain_id(name));
}

std::vector<SpanId> LinkNames::named(std::string_view name) const {
  for (const std::string& spelling : {std::string(name), plain_id(name)}) {
    if (const auto found = by_name_.find(spelling); found != by_name_.end()) return found->second;
  }
  return {};
}

std::vector<SpanId> LinkNames::between(NodeId a, NodeId b) const {
  const auto found = by_ends_.find(std::minmax(a, b));
  return found == by_ends_.end() ? std::vector<SpanId>() : found->second;
}

std::vector<SpanId> LinkNames::find(std::string_view text) const {
  constexpr std::size_t kLongestPair = 500;
  std::vector<SpanId> found = named(text);
  if (!found.empty() || text.size() > kLongestPair) return found;
  for (const std::string_view sign : {"-", "--", "->", "<->", "–", "—", "→", "↔"}) {
    for (std::size_t at = text.find(sign); at != std::string_view::npos; at = text.find(sign, at + 1)) {
      const std::optional<NodeId> a = find_node(trim(text.substr(0, at)));
      const std::optional<NodeId> b = find_node(trim(text.substr(at + sign.size())));
      if (!a || !b) continue;
      const std::vector<SpanId> spans = between(*a, *b);
      found.insert(found.end(), spans.begin(), spans.end());
    }
  }
  return found;
}

NodeId LinkNames::require_node(std::string_view name, const std::string& location) const {
  const std::optional<NodeId> node = find_node(name);
  return node ? *node : nodes_.require(name, location);
}

void LinkNames::refuse_ambiguous(const std::string& what, const std::vector<SpanId>& spans,
                                 const std::string& location) const {
  throw InputError(fmt::format("{}: the link {} is ambiguous: it could be span {} or span {}; give {}",
                               location, what, index(spans[0]), index(spans[1]),
                               uses_numbers_ ? "its number" : "a name or ends that no other link has"));
}

SpanId LinkNames::require(std::string_view text, const std::string& location) const {
  const std::vector<SpanId> spans = find(text);
  if (spans.size() == 1) return spans[0];
  if (!spans.empty()) refuse_ambiguous(quote(text), spans, location);
  if (uses_numbers_) {
    throw InputError(
        fmt::format("{}: unknown link {}; the network's {} spans have no names, so give its two ends, or its "
                    "number from 0",
                    location, quote(text), network_.spans.size()));
  }
  NearestName nearest(text);
  for (const auto& entry : by_name_) nearest.consider(entry.first);
  throw InputError(fmt::format("{}: unknown link {}{}", location, quote(text), nearest.suggestion()));
}

SpanId LinkNames::require(std::string_view a, std::string_view b, std::string_view name,
                          const std::string& location) const {
  const std::string ends = fmt::format("between {} and {}", quote(a), quote(b));
  const NodeId first = require_node(a, location);
  std::vector<SpanId> spans = between(first, require_node(b, location));
  if (spans.empty()) throw InputError(fmt::format("{}: unknown link: there is none {}", location, ends));
  // Beside two ends, a number is likely to be the table's own.
  if (const std::vector<SpanId> meant = named(name); !meant.empty() && (!uses_numbers_ || spans.size() > 1)) {
    std::erase_if(spans, [&](SpanId id) { return std::find(meant.begin(), meant.end(), id) == meant.end(); });
    if (spans.empty())
      throw InputError(fmt::format("{}: the link {} is not {}", location, quote(name), ends));
  }
  if (spans.size() > 1) refuse_ambiguous(ends, spans, location);
  return spans[0];
}

}  // namespace hitless::io
