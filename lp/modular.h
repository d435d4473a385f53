// Row multipliers for cuts that ties cannot slip past (after Caprara, Fischetti and Letchford, 2000).
//
// A cut from one tableau row often leaves the bound where it was, because another basis ties with this one.
// Instead look for whole multipliers u, modulo a small prime p, under which every basic column vanishes, and
// so do as many as possible of the nonbasic ones, cheapest first, while the right-hand side does not. The cut
// from u / p then holds only columns with a positive reduced cost, so it raises the bound.
#pragma once

#include <cstdint>
#include <vector>

#include "lp/problem.h"
#include "lp/simplex.h"

namespace hitless::lp {

// The basic variables, with whole coefficients, and the nonbasic ones sum to a number with this fraction.
struct Combination {
  std::vector<double> multipliers;
  double fraction = 0;
};

// At most one for each prime. Only `whole_rows`, whose activity is whole at every integer point, take part.
[[nodiscard]] std::vector<Combination> modular_combinations(const Problem& problem, const Simplex& simplex,
                                                            const std::vector<bool>& whole_rows,
                                                            std::int64_t& work);

}  // namespace hitless::lp
