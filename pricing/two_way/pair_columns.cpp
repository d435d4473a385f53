#include "pricing/two_way/pair_columns.h"

#include <algorithm>
#include <memory>

#include "pricing/backup/backup_search.h"

namespace hitless::pricing {
namespace {

constexpr Work kPairSearchNodes = 100;

}  // namespace

ArcList CopyColumn::link_loads() const {
  ArcList arcs;
  for (const Arc arc : arcs_) arcs.insert(arcs.end(), {arc, reverse(arc)});
  return arcs;
}

ColumnPtr make_pair_column(const TwoWayGraph& network, Row row, const std::array<Path, 2>& routes) {
  TreeRoles group{{row}, PerEdge<Role>(network.graph.edge_count(), kFreeEdge)};
  for (const Arc arc : routes[0]) group.roles[edge_of(arc)] = route_role(0);
  for (const Arc arc : routes[1]) group.roles[edge_of(arc)] = kTreeEdge;
  auto tree = std::make_shared<const TreeColumn>(network, group);
  if (!find_late(network, group)) return tree;
  Path arcs = routes[0];
  arcs.insert(arcs.end(), routes[1].begin(), routes[1].end());
  return std::make_shared<const CopyColumn>(row, tree->cost, std::move(arcs), routes);
}

std::vector<ColumnPtr> price_pairs(const TwoWayGraph& network, const PerEdge<double>& prices,
                                   const Query& query, std::span<const ColumnPtr> seeds, Budget& budget) {
  const BackupGraph graph{network.graph, network.failures, /*is_two_way=*/true};
  const BackupDuals duals(graph, {prices.begin(), prices.end()});
  BackupSearch search(graph, duals);
  search.dedicate_backups();
  std::vector<ColumnPtr> columns;
  for (const ColumnPtr& seed : seeds) {
    if (seed->rows.size() > 1 || budget.exhausted()) continue;
    const Row row = seed->rows.front();
    search.set_destination(network.ends[row][1], budget);
    search.set_longest(network.longest_route(row));
    const double cutoff = query.duals[row] * (1 - kTolerance);
    if (const auto pair = search.search(network.ends[row][0], cutoff, kPairSearchNodes, budget).pair)
      columns.push_back(make_pair_column(network, row, {pair->route, pair->backup}));
  }
  return columns;
}

}  // namespace hitless::pricing
