#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "model/network.h"

namespace hitless::io {

// Finds nodes by name. The network's nodes must not change while this lives.
class NodeNames {
 public:
  explicit NodeNames(const Network& network);

  [[nodiscard]] std::optional<NodeId> find(std::string_view name) const;
  // Throws InputError with the place, and the nearest name as a suggestion.
  [[nodiscard]] NodeId require(std::string_view name, std::string_view place) const;

 private:
  const Network& network_;
  std::unordered_map<std::string_view, NodeId> ids_;
};

}  // namespace hitless::io
