// The relaxation that a branch-and-bound starts from: solved, then tightened by rounds of cuts.
#pragma once

#include <cstdint>

#include "lp/problem.h"
#include "lp/simplex.h"

namespace hitless::lp {

struct Root {
  Status status = Status::kLimit;
  double bound = -kInfinity;  // On every integer point, whatever the status.
  Simplex simplex;            // The problem's own rows, then the cuts that bind.
  std::int64_t other_work = 0;

  [[nodiscard]] std::int64_t work() const { return simplex.work() + other_work; }
  // Solves within what `limits` leaves after all the work so far.
  Status solve(const Limits& limits);
};

// Stops cutting once the bound reaches `enough`, or after `patience` rounds in a row with little gain.
// Integer columns must have whole bounds.
[[nodiscard]] Root solve_root(Problem problem, double enough, int patience, const Limits& limits);

}  // namespace hitless::lp
