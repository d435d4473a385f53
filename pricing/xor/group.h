// A coding group under an XOR code, as pricing routes it. Each signal takes two paths to the destination, in
// two different subgroups. A subgroup is the paths that are XORed together, and it pays once for each arc
// that any of them uses.
#pragma once

#include <cstddef>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "pricing/column.h"

namespace hitless::pricing {

// A multiset, in increasing order. Signal i starts at the i-th.
using Sources = boost::container::small_vector<Vertex, 8>;

[[nodiscard]] Sources with(Sources sources, Vertex added);

// One arc of one path.
struct Hop {
  Arc arc{};
  int signal = 0;
  int subgroup = 0;
};

struct XorGroup {
  Sources sources;
  double cost = 0;
  std::vector<Hop> hops;    // Path after path, each from its source to the destination.
  bool systematic = false;  // If so, its subgroups are numbered as in systematic.h.
};

// The arcs that the group pays for: each once for every subgroup that uses it.
[[nodiscard]] ArcList paid_arcs(const std::vector<Hop>& hops);
[[nodiscard]] double cost_of(const DestinationGraph& graph, const std::vector<Hop>& hops);

// The same routes and one more signal, whose two paths are `hops`.
[[nodiscard]] XorGroup with_signal(const DestinationGraph& graph, const XorGroup& group, Vertex source,
                                   const std::vector<Hop>& hops);

// The same routes less one signal, which is still a group if is_realisable().
[[nodiscard]] XorGroup without_signal(const DestinationGraph& graph, const XorGroup& group, int signal);

}  // namespace hitless::pricing
