// The two rules of a linear group's data plane: what a stream carries, and which frames give each signal.
// Both need only the frames' coefficients, which are one element of GF(256) for each signal.
#pragma once

#include <span>
#include <vector>

#include "frames/matrix.h"
#include "hitless/plan.h"

namespace hitless::frames {

// Adds the stream's weighted inputs to its row. The group's signals have the first columns.
void join_coefficients(const Stream& stream, int number, Matrix& coefficients);

// For each signal, the weighted sum of the `received` rows that gives it; empty if it is lost. The sparsest
// rows are taken first, so a signal that arrives uncoded is that one frame.
[[nodiscard]] std::vector<Combination> solve_coefficients(const Matrix& coefficients,
                                                          std::span<const int> received);

}  // namespace hitless::frames
