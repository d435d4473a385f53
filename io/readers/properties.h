// GML, GraphML and node-link JSON all hang named values on nodes and edges,
// and their writers use the same names.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

// In the file's order. A list gives one entry for each of its items.
using Properties = std::vector<std::pair<std::string, std::string>>;

class GraphBuilder {
 public:
  void add_node(std::string place, std::string_view key, const Properties& properties);
  DraftLink& add_link(std::string place, std::string_view from, std::string_view to,
                      const Properties& properties);
  [[nodiscard]] Draft finish();

  Draft draft;

 private:
  bool has_positions_ = false;  // Some node has "pos", which may be in degrees.
};

}  // namespace hitless::io
