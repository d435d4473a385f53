// Questions about the network as an undirected multigraph.
#pragma once

#include "hitless/network.h"

namespace hitless {

enum class PartId : std::int32_t {};

// The connected parts that remain without the `removed` spans (none, if it is empty), numbered from 0.
[[nodiscard]] IdVector<NodeId, PartId> connected_parts(const Network& network,
                                                       const IdVector<SpanId, bool>& removed = {});

// The spans whose loss disconnects their ends.
[[nodiscard]] IdVector<SpanId, bool> find_bridges(const Network& network);

// The nodes of a route, from its first to its last.
[[nodiscard]] std::vector<NodeId> nodes_along(const Network& network, NodeId from,
                                              const std::vector<SpanId>& spans);

// Where a route ends. None if it is empty, or its spans do not follow one another.
[[nodiscard]] std::optional<NodeId> end_of(const Network& network, NodeId from,
                                           const std::vector<SpanId>& spans);

// The cost of sending every demand on a shortest path. Each must have one.
[[nodiscard]] double working_cost(const Network& network);

}  // namespace hitless
