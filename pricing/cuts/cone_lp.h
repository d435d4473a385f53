// An LP over the cut cone, which gains the cone's rows as they are violated:
//   minimise price . c - prize . a,  with (a, c) in the cone, and bounds on each a, each c and the sum of a.
// With the traffic fixed it is the cut bound, and the traffic is only a right-hand side. With the traffic
// free it prices linear groups. The rows hold for any traffic and any prices, so they are kept between
// solves.
#pragma once

#include <cstddef>
#include <optional>
#include <random>
#include <vector>

#include "lp/cut_simplex.h"
#include "pricing/cuts/cone.h"

namespace hitless::pricing {

class ConeLp {
 public:
  // With fixed traffic, and lengths for prices. The graph and the failures must outlive it.
  ConeLp(const DestinationGraph& graph, const Failures& failures, std::optional<int> max_signals);

  struct TrafficBound {
    double value = 0;    // A bound, even if the budget ran out.
    bool exact = false;  // Whether it is the LP's optimum.
    // A price for each vertex's traffic that no point of the cone beats: price . c >= duals . a.
    PerVertex<double> duals;
  };
  // The cut bound. `loads` may give those of a plan for the traffic, and the cheaper it is the better.
  // Traffic of over a few thousand units is scaled down, and so are the point and the objective.
  TrafficBound bound_traffic(const PerVertex<Units>& traffic, const ArcValues* loads, Budget& budget);

  // After bound_traffic(): the LP with the traffic of its sources free and summing to 1, from the same basis.
  // Unless `all_arcs`, it has only the arcs of that basis. Its points are right to about kLooseness.
  [[nodiscard]] ConeLp for_rays(bool all_arcs) const;
  static constexpr double kLooseness = 1e-3;
  // A far smaller LP, with free traffic: only the sources and the arcs that the present point uses, and the
  // rows that are tight there.
  [[nodiscard]] ConeLp on_support() const;

  [[nodiscard]] const std::vector<Vertex>& sources() const { return sources_; }  // Those that are free.
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }  // Those that may have capacity.
  // In place of the lengths. The LPs that it makes afterwards have them too.
  void set_prices(const ArcValues& prices);
  [[nodiscard]] const ArcValues& prices() const { return prices_; }
  void set_prize(Vertex source, double prize) { simplex_.set_cost(source_columns_[source], -prize); }
  void set_bounds(Vertex source, lp::Bounds bounds) { simplex_.set_bounds(source_columns_[source], bounds); }
  void set_bounds(Arc arc, lp::Bounds bounds) { simplex_.set_bounds(arc_columns_[arc], bounds); }
  void set_total(double total) { simplex_.set_bounds(kTotalRow, {total, total}); }
  [[nodiscard]] lp::Bounds bounds(Vertex source) const { return simplex_.bounds(source_columns_[source]); }
  [[nodiscard]] lp::Bounds bounds(Arc arc) const { return simplex_.bounds(arc_columns_[arc]); }

  // Solves and separates by turns. It stops early, with kLimit, once the objective reaches `cutoff`.
  lp::Status solve(Budget& budget, double cutoff = kInfinity) { return solve(budget, cutoff, nullptr); }
  // The same over the rows that it has, so the point may be outside the cone.
  lp::Status solve_known_rows(Budget& budget);

  [[nodiscard]] const ConePoint& point() const { return point_; }
  [[nodiscard]] double objective() const { return simplex_.objective(); }
  [[nodiscard]] ConeSeparator& separator() { return separator_; }

 private:
  static constexpr lp::RowId kTotalRow{0};  // The cuts follow it, in order.

  struct KeptCut {
    ConeCut cut;
    int last_tight = 0;  // The round.
  };

  ConeLp(const DestinationGraph& graph, const Failures& failures, std::optional<int> max_signals,
         std::vector<Vertex> sources, std::vector<Arc> arcs, ArcValues prices, bool is_loose);

  [[nodiscard]] bool is_tight(std::size_t cut) const;
  [[nodiscard]] lp::Bounds row_bounds(const ConeCut& cut);
  void add(ConeCut cut);
  void drop_idle_cuts();
  lp::Status solve(Budget& budget, double cutoff, ArcValues* inside);
  [[nodiscard]] std::vector<ConeCut> separate(ArcValues* inside, Budget& budget);
  [[nodiscard]] std::vector<ConeCut> violated_at(const ConePoint& point, Budget& budget);
  [[nodiscard]] PerVertex<double> traffic_duals(Budget& budget) const;

  const DestinationGraph* graph_;
  const Failures* failures_;
  std::optional<int> max_signals_;
  std::vector<Vertex> sources_;
  std::vector<Arc> arcs_;
  ArcValues prices_;
  bool is_loose_;
  IdVector<Arc, lp::ColumnId> arc_columns_;
  PerVertex<lp::ColumnId> source_columns_;
  lp::CutSimplex simplex_;
  std::vector<KeptCut> cuts_;
  std::vector<KeptCut> dropped_;  // Quicker to look through than to find again.
  ConeSeparator separator_;
  ConePoint point_;
  std::vector<lp::Term> terms_;
  int round_ = 0;
  Work work_counted_ = 0;
  std::minstd_rand random_;
};

}  // namespace hitless::pricing
