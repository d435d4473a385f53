// Gomory's (1960) mixed-integer cuts. Measure each nonbasic variable from its bound, as z_j >= 0, and write
// the tableau row of a fractional integer variable as x + sum_j a_j z_j = b. With f = frac(b), every integer
// point satisfies sum_j g_j z_j >= 1, where
//   g_j = min(frac(a_j) / f, (1 - frac(a_j)) / (1 - f))  if z_j is integer,
//   g_j = max(a_j / f, -a_j / (1 - f))                   if not.
// They capture parity, which branching on large counts cannot.
#pragma once

#include <cstdint>
#include <vector>

#include "lp/problem.h"
#include "lp/simplex.h"

namespace hitless::lp {

// sum of terms >= lower
struct Cut {
  std::vector<Term> terms;
  double lower = 0;
};

// Up to `most` cuts that the optimum of `simplex` violates, deepest first, no two nearly parallel.
// `simplex` must hold just the rows, columns and bounds of `problem`.
[[nodiscard]] std::vector<Cut> gomory_cuts(const Problem& problem, Simplex& simplex, int most,
                                           std::int64_t& work);

}  // namespace hitless::lp
