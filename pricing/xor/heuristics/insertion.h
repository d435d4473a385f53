// The fast heuristic for nsdc and cdc: take a group, perhaps less a signal, and graft on a new one. A graft
// gives the new signal a primary of its own and a second path that joins an existing subgroup, and leaves the
// other routes as they are. It takes polynomial time at any degree, and finding nothing proves nothing.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/graph/paths.h"
#include "pricing/xor/code_tree.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// The ways to add one signal to a group.
class Grafts {
 public:
  // Under sdc, the second path may join only a subgroup that holds every signal.
  Grafts(const DestinationGraph& graph, Scheme scheme, const XorGroup& base);
  [[nodiscard]] static bool can_take(Scheme scheme, const XorGroup& base);

  // What a graft pays for each arc, in place of its length. They must outlive it.
  void charge(const ArcValues* charges) { charges_ = charges; }

  // For each vertex, a lower bound on what a graft from there adds. The two paths are costed apart.
  [[nodiscard]] PerVertex<double> lower_bounds(Budget& budget);
  // The group with the cheapest graft that it can find, if that adds less than `cutoff` to the cost.
  [[nodiscard]] std::optional<XorGroup> add(Vertex source, double cutoff, Budget& budget);

 private:
  enum class Path : std::uint8_t { kPrimary, kJoining };

  void spread(int subgroup, Path path, std::span<const Hop> avoided, Budget& budget);
  void follow(Vertex from, int subgroup, Path path, std::vector<Hop>& hops) const;

  const DestinationGraph& graph_;
  bool coherent_;
  const XorGroup& base_;
  std::vector<int> subgroups_;
  PerEdge<SubgroupSet> labels_;     // For each edge, the labels (coherent_relaxation.h) that the base allows.
  std::vector<SubgroupSet> trees_;  // By subgroup: all that are in its code tree.
  const ArcValues* charges_ = nullptr;
  ArcValues costs_;
  Paths paths_;
};

class Insertion {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes.
  Insertion(const DestinationGraph& graph, std::size_t memory) : graph_(graph), memory_(memory) {}

  // Improving groups, and the seeds' own smaller groups.
  [[nodiscard]] std::vector<XorGroup> propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                              Budget& budget);

 private:
  struct Base {
    XorGroup group;
    PerVertex<double> estimate;  // Of what a graft from each vertex adds. Infinite once tried.
  };

  void grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget) const;

  const DestinationGraph& graph_;
  std::size_t memory_;
  std::unordered_map<const XorGroup*, std::vector<Base>> bases_;  // By seed.
};

}  // namespace hitless::pricing
