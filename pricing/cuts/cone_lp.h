// An LP over the cut cone, which gains the cone's rows as they are violated:
//   minimise price . c - prize . a,  with (a, c) in the cone, and bounds on each a, each c and the sum of a.
// With the traffic fixed it is the cut bound. With it free it prices linear groups. The rows hold for any
// traffic and any prices, so they are kept from one solve to the next.
#pragma once

#include <cstddef>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "lp/simplex.h"
#include "pricing/cuts/cone.h"

namespace hitless::pricing {

class ConeLp {
 public:
  // It starts with no traffic, no prizes, and lengths for prices. The graph and the failures must outlive it.
  ConeLp(const DestinationGraph& graph, const Failures& failures, std::span<const Vertex> sources,
         std::optional<int> max_signals);

  void set_prize(Vertex source, double prize);
  void set_price(Arc arc, double price);
  void set_bounds(Vertex source, lp::Bounds bounds) { simplex_.set_bounds(source_columns_[source], bounds); }
  void set_bounds(Arc arc, lp::Bounds bounds) { simplex_.set_bounds(arc_columns_[arc], bounds); }
  void set_total(lp::Bounds bounds) { simplex_.set_bounds(kTotalRow, bounds); }
  [[nodiscard]] lp::Bounds bounds(Vertex source) const { return simplex_.bounds(source_columns_[source]); }
  [[nodiscard]] lp::Bounds bounds(Arc arc) const { return simplex_.bounds(arc_columns_[arc]); }
  [[nodiscard]] const std::vector<Vertex>& sources() const { return sources_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }  // Those that may have capacity.

  // A small group leaves most rows at 0 >= 0, where the primal simplex would stall. This loosens each row,
  // present or to come, by its own tiny amount, so that points are then only right to about kLooseness.
  void loosen_rows();
  static constexpr double kLooseness = 1e-3;

  // Solves and separates by turns. It stops early, with kLimit, once the objective reaches `cutoff`.
  // `inside` may give capacities that suffice for a fixed traffic, and the cheaper they are the better.
  lp::Status solve(Budget& budget, double cutoff = kInfinity, ArcValues* inside = nullptr);

  // The same over the rows that it has, so the point may be outside the cone.
  lp::Status solve_known_rows(Budget& budget);

  struct TrafficBound {
    double value = 0;    // A bound, even if the budget ran out.
    bool exact = false;  // Whether it is the LP's optimum.
    // A price for each vertex's traffic that no point of the cone beats: price . c >= duals . a.
    PerVertex<double> duals;
  };
  // The cut bound, for which it fixes the traffic. There must be no prizes. `loads` may give those of a plan
  // for it. Traffic of over a few thousand units is scaled down, and so are the point and the objective.
  TrafficBound bound_traffic(const PerVertex<Units>& traffic, const ArcValues* loads, Budget& budget);

  [[nodiscard]] const ConePoint& point() const { return point_; }
  [[nodiscard]] double objective() const { return simplex_.objective(); }
  [[nodiscard]] ConeSeparator& separator() { return separator_; }

 private:
  static constexpr lp::RowId kTotalRow{0};  // The cuts follow it, in order.

  struct KeptCut {
    ConeCut cut;
    int last_tight = 0;  // The round.
  };

  [[nodiscard]] double row_floor();
  void add(ConeCut cut);
  void drop_idle_cuts();
  void read_point();
  [[nodiscard]] PerVertex<double> traffic_duals(Budget& budget) const;
  [[nodiscard]] std::vector<ConeCut> separate(ArcValues* inside, Budget& budget);

  const DestinationGraph* graph_;
  std::vector<Vertex> sources_;
  std::vector<Arc> arcs_;
  IdVector<Arc, lp::ColumnId> arc_columns_;
  PerVertex<lp::ColumnId> source_columns_;
  ArcValues prices_;
  lp::Simplex simplex_;
  std::vector<KeptCut> cuts_;
  ConeSeparator separator_;
  ConePoint point_;
  std::vector<lp::Term> terms_;
  bool is_loose_ = false;
  int round_ = 0;
  Work work_counted_ = 0;
  std::minstd_rand random_;
  std::optional<int> max_signals_;
  const Failures* failures_;
};

}  // namespace hitless::pricing
