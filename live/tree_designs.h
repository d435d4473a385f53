// Designs under coded path protection, as values with no id yet. Each connection starts at its end with the
// lower number, and the connections and the tree's spans are in order, so equal groups are equal values. A
// design with no tree is 1+1 one way, for a pair that has no two safe routes.
#pragma once

#include <algorithm>
#include <vector>

#include "hitless/planner.h"

namespace hitless::live {

// Every signal carries traffic.
[[nodiscard]] Design tree_design(const Network& network, TreeGroup group);
[[nodiscard]] Design one_way_design(const Network& network, NodeId destination, Group group);

[[nodiscard]] inline int signal_count(const Design& design) {
  return static_cast<int>(design.group.sources.size());
}
[[nodiscard]] inline bool is_free_slot(const Design& design, int signal) {
  return std::ranges::binary_search(design.idle, signal);
}
[[nodiscard]] inline NodeId signal_end(const Design& design, int signal) {
  return design.tree ? design.group.sources[signal ^ 1] : design.destination;
}
[[nodiscard]] inline bool serves_leg(const Design& design, int signal, const Demand& leg) {
  return design.group.sources[signal] == leg.source && signal_end(design, signal) == leg.destination;
}
// Whether no traffic the other way needs this signal's routes.
[[nodiscard]] inline bool rides_alone(const Design& design, int signal) {
  return !design.tree || is_free_slot(design, signal ^ 1);
}

// What a step does to one copy. `after` has no signals if the copy is closed.
struct TreeEdit {
  Step::Kind kind = Step::Kind::kOpen;
  Design after;
  int signal = -1;
  std::vector<int> origins;
};

[[nodiscard]] TreeEdit opening_of(Design design, int signal = -1);
// Fills a free slot, or makes one.
[[nodiscard]] TreeEdit toggling_of(const Design& design, int signal);
// `grown` is the design's group with one more connection, at the end, which takes a unit from its `from`.
// With no design it is a new group.
[[nodiscard]] TreeEdit grafting_of(const Network& network, const Design* design, const TreeGroup& grown);
// Takes out the signal's connection, and the branches that only it needed. That cannot harm the others.
[[nodiscard]] TreeEdit pruning_of(const Network& network, const Design& design, int signal);

// Equal for designs that differ only in their free slots.
[[nodiscard]] std::vector<int> shape_key(const Design& design);

}  // namespace hitless::live
