// GML, GraphML and node-link JSON all hang named values on nodes and edges,
// and their writers use the same names.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

// In the file's order. A list gives one entry for each of its items.
using Properties = std::vector<std::pair<std::string, std::string>>;

class GraphBuilder {
 public:
  // A group is a box around other nodes. It is a node itself only if some link ends at it.
  void add_node(std::string location, std::string_view key, const Properties& properties,
                bool is_group = false);
  // The property "key" tells parallel links apart, as in NetworkX.
  DraftLink& add_link(std::string location, std::string_view from, std::string_view to,
                      const Properties& properties);
  // To be told the name of any other property that holds something, since it may list risks that go unread.
  void notice(std::string_view property);
  [[nodiscard]] Draft finish();

  Draft draft;
  std::optional<bool> multigraph;  // If the file says.

 private:
  struct LinkIdentity {
    std::string key;
    std::array<std::string, 3> names;  // Its name, label and id.
  };

  void name_links();
  void merge_repeated_links();
  void drop_unlinked_groups();

  std::vector<LinkIdentity> identities_;  // One for each link.
  std::vector<std::string> groups_;
  bool has_positions_ = false;  // Some node has "pos", which may be in degrees.
};

}  // namespace hitless::io
