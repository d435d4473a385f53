// The columns of one connection.
#pragma once

#include <array>
#include <optional>

#include "pricing/pricer.h"
#include "pricing/two_way/tree_group.h"

namespace hitless::pricing {

// 1+1 each way, for a pair that needs more than two routes, or for which a tree is too slow.
class CopyColumn final : public Column {
 public:
  // `arcs` are those of one way.
  CopyColumn(Row row, double both_ways, Path arcs, std::optional<std::array<Path, 2>> own_routes = {})
      : Column({row}, both_ways), routes(std::move(own_routes)), arcs_(std::move(arcs)) {}

  [[nodiscard]] ArcList link_loads() const override;
  [[nodiscard]] std::size_t bytes() const override {
    return sizeof(CopyColumn) + 2 * sizeof(Arc) * arcs_.size();
  }

  const std::optional<std::array<Path, 2>> routes;  // If it has just two.

 private:
  Path arcs_;
};

// A tree that is the second route, or where that is too slow, 1+1.
[[nodiscard]] ColumnPtr make_pair_column(const TwoWayGraph& network, Row row,
                                         const std::array<Path, 2>& routes);

// For each seed of one connection, the cheapest two routes at these prices, if they improve.
[[nodiscard]] std::vector<ColumnPtr> price_pairs(const TwoWayGraph& network, const PerEdge<double>& prices,
                                                 const Query& query, std::span<const ColumnPtr> seeds,
                                                 Budget& budget);

}  // namespace hitless::pricing
