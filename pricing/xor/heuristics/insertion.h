// The fast heuristic for nsdc and cdc: take a group, perhaps less a signal, and graft on a new one. A graft
// gives the new signal a primary of its own and a second path that joins an existing subgroup, and leaves the
// other routes as they are. It takes polynomial time at any degree, and finding nothing proves nothing.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/graph/path_batch.h"
#include "pricing/xor/code_tree.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// The ways to add one signal to a group.
class Grafts {
 public:
  // Under sdc, the second path may join only a subgroup that holds every signal. A graft pays the prices of
  // `paths`, which must outlive it.
  Grafts(const DestinationGraph& graph, Scheme scheme, const XorGroup& base, PathBatch& paths);
  [[nodiscard]] static bool can_take(Scheme scheme, const XorGroup& base);

  // For each vertex, what a graft from there adds. The two paths are costed apart, so it errs low.
  [[nodiscard]] PerVertex<double> estimates(Budget& budget);
  // The group with the cheapest graft that it can find, if that adds less than `cutoff` to the cost.
  [[nodiscard]] std::optional<XorGroup> add(Vertex source, double cutoff, Budget& budget);

 private:
  enum class Path : std::uint8_t { kPrimary, kJoining };

  // The two paths of one graft.
  struct Routes {
    double added = 0;
    int subgroup = 0;
    Path second = Path::kPrimary;  // The one that keeps clear of the other.
    std::vector<Hop> hops;
  };

  static Path path_in(int lane) { return lane % 2 == 0 ? Path::kPrimary : Path::kJoining; }
  void set_lane(int lane, int subgroup, Path path, std::span<const Hop> avoided);
  int spread_apart(std::size_t first, Budget& budget);
  [[nodiscard]] std::vector<Routes> route(std::size_t first, Vertex source, double cutoff, Budget& budget);
  void follow(int lane, Vertex from, int subgroup, Path path, std::vector<Hop>& hops) const;

  const DestinationGraph& graph_;
  bool coherent_;
  const XorGroup& base_;
  std::vector<int> subgroups_;
  // For each edge, the subgroups that the sides of all the base's paths on it have in common.
  PerEdge<SubgroupSet> labels_;
  std::vector<SubgroupSet> trees_;  // By subgroup: all that are in its code tree.
  PathBatch& paths_;
};

class Insertion {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes. `paths` is at the spans' lengths.
  Insertion(const DestinationGraph& graph, PathBatch& paths, std::size_t memory)
      : graph_(graph), paths_(paths), memory_(memory) {}

  // Improving groups, and the seeds' own smaller groups.
  [[nodiscard]] std::vector<XorGroup> propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                              Budget& budget);

 private:
  struct Base {
    XorGroup group;
    PerVertex<double> estimate;  // Of what a graft from each vertex adds. Infinite once tried.
  };

  void grow(Base& base, const XorQuery& query, std::vector<XorGroup>& found, Budget& budget);

  const DestinationGraph& graph_;
  PathBatch& paths_;
  std::size_t memory_;
  std::unordered_map<const XorGroup*, std::vector<Base>> bases_;  // By seed.
};

}  // namespace hitless::pricing
