#include "io/node_names.h"

#include <limits>

#include <fmt/core.h>

#include "io/text.h"
#include "model/errors.h"

namespace hitless::io {

NodeNames::NodeNames(const Network& network) : network_(network) {
  for (const NodeId id : network.nodes.ids()) ids_.emplace(network.name_of(id), id);
}

std::optional<NodeId> NodeNames::find(std::string_view name) const {
  const auto found = ids_.find(name);
  return found == ids_.end() ? std::nullopt : std::optional(found->second);
}

NodeId NodeNames::require(std::string_view name, std::string_view place) const {
  if (const std::optional<NodeId> id = find(name)) return *id;
  std::string suggestion;
  std::size_t nearest = std::numeric_limits<std::size_t>::max();
  for (const Node& node : network_.nodes) {
    if (const std::size_t distance = edit_distance(name, node.name); distance < nearest) {
      nearest = distance;
      suggestion = fmt::format("; the nearest is {}", quote(node.name));
    }
  }
  throw InputError(fmt::format("{}: no node is named {}{}", place, quote(name), suggestion));
}

}  // namespace hitless::io
