// Finds a network's spans and nodes by what another file calls them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/node_names.h"

namespace hitless::io {

// Each `require` throws InputError with the location, if what is named is unknown or ambiguous.
class LinkNames {
 public:
  // `keys` are the ids that the network's own file has for its nodes. Both must outlive this.
  LinkNames(const Network& network, const NodeNames& keys);

  // If no span has a name, their numbers stand in.
  [[nodiscard]] bool uses_numbers() const { return uses_numbers_; }
  [[nodiscard]] std::optional<NodeId> find_node(std::string_view name) const;
  // All that the text may mean: the name of either direction, or else two ends, as in "Paris-Lyon".
  [[nodiscard]] std::vector<SpanId> find(std::string_view text) const;

  [[nodiscard]] NodeId require_node(std::string_view name, const std::string& location) const;
  [[nodiscard]] SpanId require(std::string_view text, const std::string& location) const;
  // `name` may be empty. It tells parallel spans apart, and must not belong to a span elsewhere.
  [[nodiscard]] SpanId require(std::string_view a, std::string_view b, std::string_view name,
                               const std::string& location) const;

 private:
  [[nodiscard]] std::vector<SpanId> named(std::string_view name) const;
  [[nodiscard]] std::vector<SpanId> between(NodeId a, NodeId b) const;
  [[noreturn]] void refuse_ambiguous(const std::string& what, const std::vector<SpanId>& spans,
                                     const std::string& location) const;

  const Network& network_;
  const NodeNames& keys_;
  NodeNames nodes_;
  bool has_numbered_nodes_ = false;
  bool uses_numbers_ = false;
  std::unordered_map<std::string, std::vector<SpanId>> by_name_;
  std::map<std::pair<NodeId, NodeId>, std::vector<SpanId>> by_ends_;
};

}  // namespace hitless::io
