// Linear groups within delay limits. The cone's LP knows no delays, so its best ray is made whole and its
// code is built. While a signal is late, the LP loses that source, or the arcs that lead it astray, and is
// solved again from the same basis.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "pricing/cuts/cone_lp.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

class SteeredRays {
 public:
  // All must outlive it. `longest` is by source.
  SteeredRays(const DestinationGraph& graph, const Failures& failures, const PerVertex<double>& longest);

  // One descent. Its columns meet the limits, but need not improve.
  [[nodiscard]] std::vector<ColumnPtr> descend(const Query& query, const PerRow<Units>& demand,
                                               Budget& budget);
  // The column if it meets the limits, and otherwise what is left without its late signals. It may be null.
  [[nodiscard]] ColumnPtr timely_part(ColumnPtr column, Budget& budget);

 private:
  struct LateSignal {
    Vertex source{};
    std::vector<Arc> route;  // Its slowest.
  };

  [[nodiscard]] bool prepare(const PerRow<Units>& demand, Budget& budget);
  void restart(const Query& query);
  [[nodiscard]] std::optional<ConePoint> whole_ray(const Query& query, int size, Budget& budget);
  [[nodiscard]] ColumnPtr column_at(const ConePoint& point, Budget& budget);
  [[nodiscard]] std::optional<LateSignal> latest(const Column& column, Budget& budget) const;
  [[nodiscard]] ColumnPtr without_late(ColumnPtr column, std::optional<LateSignal> late, Budget& budget);
  void steer(const LateSignal& late);
  // Closes the arcs that are too far for this source, wherever its signal comes from.
  void close_far_arcs(Vertex source);

  const DestinationGraph& graph_;
  const Failures& failures_;
  const PerVertex<double>& longest_;
  PerVertex<double> least_delay_;
  ConeSeparator separator_;
  std::optional<ConeLp> lp_;
  PerVertex<double> prizes_;
  std::minstd_rand random_;
};

}  // namespace hitless::pricing
