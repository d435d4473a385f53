// The least capacity x on the arcs that lets traffic out of every set W of vertices, as an LP that gains its
// rows as they are found. With q(W) the traffic that starts in W, and x(W) the capacity that leaves it:
//   x(W) - x(f) >= q(W)                      whichever edge f fails;
//   x(W)        >= q(W) + spare              with none failed, wherever q(W) > 0.
// The first kind holds for any code. The second counts what a code's parity adds, and depends on the use.
//
// Only the right-hand sides depend on the traffic. So after a change the dual simplex carries on from its
// basis, and one dual solution bounds the cost of any traffic.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/cut_simplex.h"
#include "pricing/cuts/max_flow.h"

namespace hitless::pricing {

inline constexpr Edge kNoEdge{-1};

struct Cut {
  VertexSet inside;
  Edge failed = kNoEdge;
  bool operator==(const Cut&) const = default;
};

struct CutRules {
  double spare = 0;
  double max_on_arc = 0;         // Finite, and no less than an optimum needs.
  bool both_directions = false;  // Whether capacity into W counts too. All of it is then on the inward arcs.
};

class CutLp {
 public:
  CutLp(const DestinationGraph& graph, const CutRules& rules);

  [[nodiscard]] const CutRules& rules() const { return rules_; }
  [[nodiscard]] const PerVertex<double>& traffic() const { return traffic_; }
  void set_traffic(const PerVertex<double>& traffic);
  [[nodiscard]] lp::Bounds limits(Arc arc) const { return limits_[arc]; }
  void set_limits(Arc arc, lp::Bounds limits);

  [[nodiscard]] double requirement(const Cut& cut) const;
  // By how much the capacities fall short of it.
  [[nodiscard]] double shortfall(const Cut& cut, const ArcValues& capacity) const;
  void add(Cut cut);

  // It may first drop rows that have long been slack, and may stop short once the bound is `enough`.
  lp::Status solve(Budget& budget, double enough = kInfinity);

  // Of the last solve. The bounds are summed from its duals, so they hold however accurate it was.
  [[nodiscard]] const ArcValues& capacity() const { return capacity_; }
  [[nodiscard]] double reduced_cost(Arc arc) const { return reduced_costs_[arc]; }
  [[nodiscard]] double bound() const { return bound_; }

  struct Prices {
    double base = 0;              // For the given traffic.
    PerVertex<double> first;      // For one more unit from each vertex,
    PerVertex<double> following;  // and for each after that.
  };
  // What the last duals bound: the cost of one unit from each of `units`, and of further units.
  void price(std::span<const Vertex> units, Prices& prices, Budget& budget) const;

 private:
  struct CutRow {
    Cut cut;
    boost::container::small_vector<Arc, 12> arcs;
    double requirement = 0;
    double dual = 0;
    int idle = 0;  // Solves since it last had a dual.
  };

  [[nodiscard]] double requirement_for(const Cut& cut, double traffic) const;
  template <class Visit>
  void for_each_arc(const Cut& cut, const Visit& visit) const;
  void drop_idle_rows();
  void read_solution();

  const DestinationGraph* graph_;
  CutRules rules_;
  PerVertex<double> traffic_;
  std::vector<Vertex> sources_;
  IdVector<Arc, lp::Bounds> limits_;
  std::vector<CutRow> rows_;
  lp::CutSimplex simplex_;
  std::vector<lp::Term> terms_;
  ArcValues capacity_, reduced_costs_;
  double bound_ = 0;
  double from_limits_ = 0;  // The part of the bound that the arcs' limits give.
  Work work_counted_ = 0;
};

}  // namespace hitless::pricing
