#include "io/node_names.h"

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {

NodeNames::NodeNames(const Network& network) {
  for (const NodeId id : network.nodes.ids()) add(network.name_of(id), id);
}

std::optional<NodeId> NodeNames::find(std::string_view name) const {
  const auto found = ids_.find(std::string(name));
  return found == ids_.end() ? std::nullopt : std::optional(found->second);
}

NodeId NodeNames::require(std::string_view name, std::string_view location) const {
  if (const std::optional<NodeId> id = find(name)) return *id;
  NearestName nearest(name);
  for (const auto& [known, id] : ids_) nearest.consider(known);
  throw InputError(fmt::format("{}: no node is named {}{}", location, quote(name), nearest.suggestion()));
}

}  // namespace hitless::io
