// The fast heuristic: near the groups that the master uses, look for better ones by dropping a source, adding
// one, or both. It takes polynomial time at any degree, and finding nothing proves nothing.
//
// A systematic group is fixed by its crown: the parity tree without its trunk. The cheapest primaries and
// trunk around a crown are one minimum-cost flow.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/flow.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

class LocalSearch {
 public:
  // It forgets what it has tried whenever that fills `memory` bytes.
  LocalSearch(const Basin& basin, std::size_t memory) : basin_(&basin), memory_(memory), flow_(basin) {}

  // Groups not returned before, improving or nearly so. They may include the seeds less one signal.
  [[nodiscard]] std::vector<Column> propose(const Query& query, std::span<const Column* const> seeds,
                                            Budget& budget);

 private:
  // A group, and a guess at its cost with one more signal from each vertex. Neither depends on the duals.
  struct Base {
    Column column;
    PerVertex<float> guess;  // Infinite once tried.
    PerVertex<Arc> toward;   // The way to its tree.
    int round = 0;
  };

  Base& base_for(const Column& seed, int dropped, std::vector<Column>& found, Budget& budget);
  void grow(Base& base, const Query& query, std::vector<Column>& found, Budget& budget);
  [[nodiscard]] std::optional<Column> add_source(const Base& base, Vertex source, Budget& budget);
  void spread_from_tree(const Column& column, double toll, Budget& budget);
  [[nodiscard]] std::optional<Column> complete(const Sources& sources, std::vector<Edge> tree,
                                               Budget& budget);
  void offer(const Column& column, std::vector<Column>& found);

  const Basin* basin_;
  std::size_t memory_;
  std::unordered_map<Sources, Base, SourcesHash> bases_;
  std::unordered_map<Sources, double, SourcesHash> cheapest_;
  int round_ = 0;
  Flow flow_;
  PerEdge<double> weights_;
  ArcCosts costs_;
  Paths paths_;
  PerVertex<int> ties_;  // A vertex's tree edges and signals.
};

}  // namespace hitless::pricing
