#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "hitless/network.h"

namespace hitless::io {

// Finds nodes by what they are called.
class NodeNames {
 public:
  NodeNames() = default;
  explicit NodeNames(const Network& network);

  // False if the name is taken.
  bool add(const std::string& name, NodeId node) { return ids_.try_emplace(name, node).second; }

  [[nodiscard]] std::optional<NodeId> find(std::string_view name) const;
  // Throws InputError with the location, and the nearest name as a suggestion.
  [[nodiscard]] NodeId require(std::string_view name, std::string_view location) const;

 private:
  std::unordered_map<std::string, NodeId> ids_;
};

}  // namespace hitless::io
