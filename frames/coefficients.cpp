#include "frames/coefficients.h"

#include <algorithm>
#include <numeric>

namespace hitless::frames {

void join_coefficients(const Stream& stream, int number, Matrix& coefficients) {
  auto weight = stream.weights.begin();
  for (const int signal : stream.signals) coefficients[number][signal] ^= *weight++;
  for (const int input : stream.merges) add_multiple(coefficients[number], *weight++, coefficients[input]);
}

// Reducing [A | I] leaves, beside each row of the result, the sum of A's rows that made it.
std::vector<Combination> solve_coefficients(const Matrix& coefficients, std::span<const int> received) {
  const int signals = coefficients.columns();
  Matrix augmented;
  augmented.reset(received.size(), signals + received.size());
  std::vector<int> nonzeros(received.size());
  for (int i = 0; i < augmented.rows(); ++i) {
    std::ranges::copy(coefficients[received[i]], augmented[i].begin());
    augmented[i][signals + i] = 1;
    nonzeros[i] = count_nonzeros(coefficients[received[i]]);
  }
  std::vector<int> order(received.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return std::pair(nonzeros[i], i); });
  const std::vector<int> pivots = reduce(augmented, order, signals);
  std::vector<Combination> recipes(signals);
  for (int signal = 0; signal < signals; ++signal) {
    if (pivots[signal] < 0 || count_nonzeros(augmented[pivots[signal]].first(signals)) > 1) continue;
    recipes[signal].assign(augmented[pivots[signal]].subspan(signals));
    for (int& term : recipes[signal].terms) term = received[term];
  }
  return recipes;
}

}  // namespace hitless::frames
