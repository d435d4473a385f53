// Linear groups without an LP, under single edge failures: by local search from the groups in use, and by
// rounding an LP's point. A group found so is a few percent dearer than the best, and takes a hundredth of
// the time in a wide network.
#pragma once

#include <random>
#include <span>
#include <utility>
#include <vector>

#include "pricing/graph/failures.h"
#include "pricing/linear/linear_editor.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

class LinearSearch final : public Pricer {
 public:
  // The graph and the failures must outlive it, and its columns.
  LinearSearch(const DestinationGraph& graph, const Failures& failures);

  // How far it goes from each seed.
  struct Depth {
    int added = 0;  // Signals, one after another.
    int tried = 0;  // Sources, for each of those.
  };
  // Drops a few signals from each seed, and adds a few. Returns the groups that improve the master.
  std::vector<ColumnPtr> search(const Query& query, std::span<const ColumnPtr> seeds, Depth depth,
                                Budget& budget);

  [[nodiscard]] int heuristic_count() const override { return 1; }
  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override;
  Answer price(const Query& /*query*/, Budget& /*budget*/) override { return {}; }
  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override;

  // These give null for a group that has too many edges, or no order.
  // As without(), but it reroutes the whole group.
  [[nodiscard]] ColumnPtr best_without(const Column& column, Row row);
  // From a whole point that need not be in the cone.
  [[nodiscard]] ColumnPtr repaired(const ConePoint& point, Budget& budget);
  // From this multiple of a fractional point.
  [[nodiscard]] ColumnPtr rounded(const ConePoint& ray, int multiple, const ColumnLimits& limits,
                                  Budget& budget);

 private:
  [[nodiscard]] double chance();
  [[nodiscard]] double reduced_cost(const Query& query) const;
  [[nodiscard]] bool shrink();
  [[nodiscard]] bool grow(const Query& query, int sources_tried, Budget& budget);
  [[nodiscard]] ColumnPtr explore(const Query& query, const Column& seed, Depth depth, Budget& budget);
  [[nodiscard]] ConePoint whole_near(const ConePoint& ray, int multiple, const ColumnLimits& limits);
  [[nodiscard]] ColumnPtr improved_column(Budget& budget);

  const DestinationGraph& graph_;
  const Failures& failures_;
  LinearEditor editor_;
  RoutedGroup best_, before_, grown_;
  std::vector<std::pair<double, Vertex>> ranked_;
  std::minstd_rand random_;
};

}  // namespace hitless::pricing
