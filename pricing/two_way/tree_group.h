// A group of coded path protection, as pricing routes it: two-way connections, and one tree that reaches all
// of their ends. Each edge has at most one role, so a group is a role for each edge. A row is a pair of
// vertices.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "pricing/column.h"
#include "pricing/graph/dijkstra.h"
#include "pricing/graph/pair_failures.h"

namespace hitless::pricing {

// One bridgeless part of the network, and the pairs that have traffic there.
struct TwoWayGraph {
  const DestinationGraph& graph;
  const PairFailures& failures;
  PerRow<std::array<Vertex, 2>> ends;
  PerRow<std::array<double, 2>> longest;  // The delay with which each end may receive. Empty without limits.

  [[nodiscard]] double longest_route(Row row) const {
    return longest.empty() ? kInfinity : std::min(longest[row][0], longest[row][1]);
  }
};

using Role = std::uint8_t;
inline constexpr Role kFreeEdge = 0;
inline constexpr Role kTreeEdge = 1;
inline constexpr int kMaxConnections = 250;  // In a group, so that a role fits in a byte.
constexpr Role route_role(int connection) { return static_cast<Role>(connection + 2); }
constexpr int connection_of(Role role) { return role - 2; }

struct TreeRoles {
  boost::container::small_vector<Row, 16> rows;  // By connection.
  PerEdge<Role> roles;

  [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
};

// An end waits for the slowest of: a connection's route, and then the tree from either of its ends. This is
// the slowest connection for some end that waits too long. The tree must reach every end.
[[nodiscard]] std::optional<int> find_late(const TwoWayGraph& network, const TreeRoles& group);
// Whether it is in time, and recovers each connection that a failure of several edges hits and leaves
// connected.
[[nodiscard]] bool survives(const TwoWayGraph& network, const TreeRoles& group);

class TreeColumn final : public Column {
 public:
  struct Use {
    Edge edge{};
    Role role = kFreeEdge;
  };

  // Each route must be a simple path.
  TreeColumn(const TwoWayGraph& network, const TreeRoles& group);

  [[nodiscard]] ArcList link_loads() const override;
  [[nodiscard]] std::size_t bytes() const override {
    return 2 * sizeof(TreeColumn) + sizeof(Use) * uses_.size();
  }

  void unpack(TreeRoles& group, int edge_count) const;
  [[nodiscard]] TreeGroup to_group(const TwoWayGraph& network, Units count) const;

 private:
  std::vector<Use> uses_;  // Connection i serves rows[i].
};

}  // namespace hitless::pricing
