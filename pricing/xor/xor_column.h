// An XOR group, as the master sees it.
#pragma once

#include <utility>

#include "pricing/column.h"
#include "pricing/xor/group.h"
#include "pricing/xor/streams.h"

namespace hitless::pricing {

[[nodiscard]] inline Rows rows_of(const Sources& sources) {
  Rows rows;
  for (const Vertex source : sources) rows.push_back(row_of(source));
  return rows;
}

class XorColumn final : public GroupColumn {
 public:
  explicit XorColumn(XorGroup routed)
      : GroupColumn(rows_of(routed.sources), routed.cost), group(std::move(routed)) {}

  [[nodiscard]] ArcList link_loads() const override { return paid_arcs(group.hops); }
  [[nodiscard]] std::size_t bytes() const override {
    return 2 * sizeof(XorGroup) + sizeof(Hop) * group.hops.size();
  }
  [[nodiscard]] Group to_group(const DestinationGraph& graph, Units count) const override {
    return pricing::to_group(graph, group, count);
  }

  const XorGroup group;
};

[[nodiscard]] inline ColumnPtr make_column(XorGroup group) {
  return std::make_shared<const XorColumn>(std::move(group));
}

// Null for a column of another kind.
[[nodiscard]] inline const XorGroup* xor_group_of(const Column& column) {
  const auto* own = dynamic_cast<const XorColumn*>(&column);
  return own != nullptr ? &own->group : nullptr;
}

}  // namespace hitless::pricing
