// The primal simplex. From a primal feasible basis, bring in a variable whose reduced cost has the wrong
// sign, until none has. Pricing is devex and the ratio test has two passes (both Harris, 1973).
// A run of steps of length zero could be a cycle, and is broken by widening the bounds at random.
#pragma once

#include "lp/problem.h"
#include "lp/tableau.h"

namespace hitless::lp {

// The result is for the working bounds, which this may shift. Never kInfeasible.
Status run_primal(Tableau& tableau, const Limits& limits);

}  // namespace hitless::lp
