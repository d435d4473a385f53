// From the cone LP's fractional points to whole ones.
#pragma once

#include <optional>

#include "pricing/cuts/cone_lp.h"

namespace hitless::pricing {

// The least whole multiple of the point, if its factor is at most `max_factor`.
[[nodiscard]] std::optional<ConePoint> whole_multiple(const ConePoint& point, int max_factor);

struct WholeSearch {
  double cutoff = kInfinity;  // Only points whose objective is below it are wanted.
  int max_backtracks = 0;     // With none it is a dive: it rounds one variable up at a time.
  bool separates = true;      // If not, the point need only satisfy the rows that the LP has.
};

struct WholeResult {
  std::optional<ConePoint> point;
  bool complete = false;  // Whether there is provably none better.
};

// Depth-first branch-and-cut, within the LP's present bounds, which it leaves as they were.
[[nodiscard]] WholeResult find_whole_point(ConeLp& lp, const WholeSearch& search, Budget& budget);

// Takes away the units that a whole point of the cone can do without, longest first.
void trim(const DestinationGraph& graph, ConeSeparator& separator, ConePoint& point, Budget& budget);

}  // namespace hitless::pricing
