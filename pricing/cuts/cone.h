// The cut cone: all traffic a >= 0 and capacity c >= 0 with which the traffic can still flow, under every
// failure F. For each set S of vertices without the destination,
//   c(the arcs that leave S, less F) >= a(the sources in S that F leaves connected).
// No code that serves one destination needs less. Where groups hold at most K signals, also
//   c(the arcs that leave S) >= (1 + 1 / K) a(S),
// since the q <= K signals of one group that start in S need q + 1 units to leave it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "pricing/cuts/max_flow.h"
#include "pricing/graph/failures.h"

namespace hitless::pricing {

struct ConePoint {
  PerVertex<double> traffic;
  ArcValues capacity;
};

// One row: the capacity of `arcs` is at least `factor` times the traffic of `sources`.
struct ConeCut {
  boost::container::small_vector<Arc, 12> arcs;
  boost::container::small_vector<Vertex, 32> sources;
  double factor = 1;

  [[nodiscard]] double shortfall(const ConePoint& point) const;
  [[nodiscard]] std::uint64_t key() const;  // The same for equal rows.
};

// Finds the rows that a point violates: one flow for all the traffic, which is then mended after each failure
// that touches it. Pairs are not listed: each mended flow shows which second edges matter.
class ConeSeparator {
 public:
  // The graph and the failures must outlive it.
  ConeSeparator(const DestinationGraph& graph, const Failures& failures, std::optional<int> max_signals,
                double tolerance);

  // Empty if the point is in the cone, or if the budget ran out.
  [[nodiscard]] std::vector<ConeCut> find(const ConePoint& point, Budget& budget);
  // It runs to the end, whatever the budget.
  [[nodiscard]] bool contains(const ConePoint& point, Budget& budget);

 private:
  struct Trial {
    MaxFlow first, second;  // After a failure, and after another edge besides.
  };

  void start(const ConePoint& point, double factor);
  [[nodiscard]] bool touches(const EdgeFailure& failure) const;
  static void apply(const EdgeFailure& failure, const MaxFlow& from, MaxFlow& flow);
  // Applies each pair that could still be violated to `trial.second`, until `visit` gives false.
  template <class Visit>
  bool all_pairs_after(const EdgeFailure& first, Trial& trial, Budget& budget, const Visit& visit) const;
  void collect(MaxFlow& flow, const EdgeFailure& failure, double factor, const ConePoint& point,
               std::vector<ConeCut>& cuts, Budget& budget) const;
  void try_failures(std::span<const std::size_t> chosen, const ConePoint& point, std::vector<ConeCut>& cuts,
                    Budget& budget);
  void offer(VertexSet inside, const MaxFlow& flow, const EdgeFailure& failure, double factor,
             const ConePoint& point, std::vector<ConeCut>& cuts) const;

  const DestinationGraph* graph_;
  const Failures* failures_;
  double factor_;
  double tolerance_;
  MaxFlow base_;
  std::size_t batch_size_;
  std::vector<Trial> trials_;                // One for each batch of failures.
  std::vector<std::int64_t> last_violated_;  // By failure: the round of find().
  std::int64_t round_ = 0;
  std::size_t suspect_ = 0;  // The failure that contains() last stopped at.
};

}  // namespace hitless::pricing
