// The dual simplex. With every reduced cost of the right sign, send an infeasible basic variable to its
// bound, until none is left. Pricing is steepest edge (Forrest and Goldfarb, 1992), and the ratio test passes
// boxed variables by flipping them. A run of steps of length zero is broken by shifting costs at random.
//
// Any basis will do to start from: reduced costs of the wrong sign are shifted away. Costs play no part in
// feasibility, so this is also the primal method's first phase.
#pragma once

#include "lp/problem.h"
#include "lp/tableau.h"

namespace hitless::lp {

// kOptimal is for the working costs, which this may shift. Never kUnbounded.
Status run_dual(Tableau& tableau, const Limits& limits);

}  // namespace hitless::lp
