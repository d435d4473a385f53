#include "pricing/linear/whole_points.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

bool is_near_whole(double value) { return std::abs(value - std::rint(value)) <= ConeLp::kLooseness; }

ConePoint rounded(ConePoint point, double factor) {
  for (double& value : point.traffic) value = std::rint(factor * value);
  for (double& value : point.capacity) value = std::rint(factor * value);
  return point;
}

// The fractional one that is nearest to the whole number above it.
template <class Id>
std::optional<Id> nearest_to_ceiling(const std::vector<Id>& ids, const IdVector<Id, double>& values) {
  std::optional<Id> best;
  double largest = 0;
  for (const Id id : ids) {
    const double fraction = values[id] - std::floor(values[id]);
    if (!is_near_whole(fraction) && fraction > largest + ConeLp::kLooseness)
      std::tie(best, largest) = std::pair(id, fraction);
  }
  return best;
}

class WholeBrancher {
 public:
  WholeBrancher(ConeLp& lp, const WholeSearch& search, Budget& budget)
      : lp_(lp), search_(search), budget_(budget) {}

  WholeResult run() {
    result_.complete = true;
    visit(search_.separates);
    return std::move(result_);
  }

 private:
  // The rows that the LP has are nearly always enough, so below the root only a whole point is separated.
  void visit(bool separate) {
    const lp::Status status = separate ? lp_.solve(budget_, search_.cutoff) : lp_.solve_known_rows(budget_);
    if (status == lp::Status::kInfeasible || (!budget_.exhausted() && lp_.objective() >= search_.cutoff))
      return;
    if (status != lp::Status::kOptimal) {
      result_.complete = false;
    } else if (const std::optional<Vertex> source = nearest_to_ceiling(lp_.sources(), lp_.point().traffic)) {
      branch(*source, lp_.point().traffic[*source]);
    } else if (const std::optional<Arc> arc = nearest_to_ceiling(lp_.arcs(), lp_.point().capacity)) {
      branch(*arc, lp_.point().capacity[*arc]);
    } else if (!separate && search_.separates) {
      visit(/*separate=*/true);
    } else {
      result_.point = rounded(lp_.point(), 1);
      search_.cutoff = lp_.objective() - kTolerance * std::abs(lp_.objective());
    }
  }

  template <class Id>
  void branch(Id id, double value) {
    const lp::Bounds before = lp_.bounds(id);
    lp_.set_bounds(id, {std::ceil(value), before.upper});
    visit(/*separate=*/false);
    if (search_.max_backtracks > 0 && !budget_.exhausted()) {
      --search_.max_backtracks;
      lp_.set_bounds(id, {before.lower, std::floor(value)});
      visit(/*separate=*/false);
    } else {
      result_.complete = false;
    }
    lp_.set_bounds(id, before);
  }

  ConeLp& lp_;
  WholeSearch search_;
  Budget& budget_;
  WholeResult result_;
};

}  // namespace

std::optional<ConePoint> whole_multiple(const ConePoint& point, int max_factor) {
  for (int factor = 1; factor <= max_factor; ++factor) {
    const auto fits = [&](double value) { return is_near_whole(factor * value); };
    if (std::all_of(point.traffic.begin(), point.traffic.end(), fits) &&
        std::all_of(point.capacity.begin(), point.capacity.end(), fits))
      return rounded(point, factor);
  }
  return std::nullopt;
}

WholeResult find_whole_point(ConeLp& lp, const WholeSearch& search, Budget& budget) {
  return WholeBrancher(lp, search, budget).run();
}

void trim(const DestinationGraph& graph, ConeSeparator& separator, ConePoint& point, Budget& budget) {
  std::vector<Arc> used;
  for (const Arc arc : graph.arcs()) {
    if (point.capacity[arc] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, std::greater<>(), [&](Arc arc) { return graph.length(arc); });
  for (const Arc arc : used) {
    do {
      --point.capacity[arc];
    } while (point.capacity[arc] >= 0 && separator.contains(point, budget));
    ++point.capacity[arc];
  }
}

}  // namespace hitless::pricing
