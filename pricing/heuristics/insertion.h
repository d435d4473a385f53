// The fast heuristic for the richer schemes: take a group, perhaps less a signal, and graft on a new one,
// with a primary of its own and a second path that joins any subgroup. The routes already there stay as they
// are. It takes polynomial time at any degree, and finding nothing proves nothing.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/code_tree.h"
#include "pricing/paths.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

// The ways to add one signal to a group.
class Grafts {
 public:
  // Under sdc, the second path may join only a subgroup that holds every signal.
  Grafts(const Basin& basin, Scheme scheme, const Column& base);
  [[nodiscard]] static bool can_take(Scheme scheme, const Column& base);

  // For each vertex, a cost that no graft from there is below. The two paths are costed apart.
  [[nodiscard]] PerVertex<double> least_costs(Budget& budget);
  // The cheapest that it can find, if that adds less than `most` to the cost.
  [[nodiscard]] std::optional<Column> add(Vertex source, double most, Budget& budget);

 private:
  enum class Path : std::uint8_t { kPrimary, kJoining };

  void spread(int subgroup, Path path, std::span<const Hop> avoided, Budget& budget);
  void follow(Vertex from, int subgroup, Path path, std::vector<Hop>& hops) const;

  const Basin& basin_;
  bool coherent_;
  const Column& base_;
  std::vector<int> subgroups_;
  PerEdge<SubgroupSet> labels_;     // Those that the base's paths leave each edge.
  std::vector<SubgroupSet> trees_;  // By subgroup: all that are in its code tree.
  ArcCosts costs_;
  Paths paths_;
};

class Insertion {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes.
  Insertion(const Basin& basin, std::size_t memory) : basin_(basin), memory_(memory) {}

  // Improving groups, and the seeds' own smaller groups.
  [[nodiscard]] std::vector<Column> propose(const Query& query, std::span<const Column* const> seeds,
                                            Budget& budget);

 private:
  struct Base {
    Column column;
    PerVertex<double> guess;  // At what a graft adds. Infinite once tried.
  };

  void grow(Base& base, const Query& query, std::vector<Column>& found, Budget& budget) const;

  const Basin& basin_;
  std::size_t memory_;
  std::unordered_map<const Column*, std::vector<Base>> bases_;  // By seed.
};

}  // namespace hitless::pricing
