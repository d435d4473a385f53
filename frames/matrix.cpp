#include "frames/matrix.h"

#include <algorithm>

namespace hitless::frames {

void Combination::assign(ConstRow row) {
  terms.clear();
  weights.clear();
  for (int i = 0; i < std::ssize(row); ++i) {
    if (row[i] == 0) continue;
    terms.push_back(i);
    weights.push_back(row[i]);
  }
}

void add_multiple(Row to, Element weight, ConstRow from) {
  if (weight == 1) {
    for (std::size_t i = 0; i < from.size(); ++i) to[i] ^= from[i];
  } else if (weight != 0) {
    for (std::size_t i = 0; i < from.size(); ++i) to[i] ^= gf256::product(weight, from[i]);
  }
}

int count_nonzeros(ConstRow row) { return static_cast<int>(std::ssize(row) - std::ranges::count(row, 0)); }

int first_nonzero(ConstRow row) {
  return static_cast<int>(std::ranges::find_if(row, [](Element entry) { return entry != 0; }) - row.begin());
}

std::vector<int> reduce(Matrix& matrix, std::span<const int> order, int unknowns) {
  std::vector<int> pivots(unknowns, -1);
  for (const int number : order) {
    const Row row = matrix[number];
    const int pivot = first_nonzero(row.first(unknowns));
    if (pivot == unknowns) continue;
    pivots[pivot] = number;
    if (const Element scale = gf256::inverse(row[pivot]); scale != 1) {
      for (Element& entry : row) entry = gf256::product(scale, entry);
    }
    for (const int other : order) {
      if (other != number && matrix[other][pivot] != 0)
        add_multiple(matrix[other], matrix[other][pivot], row);
    }
  }
  return pivots;
}

}  // namespace hitless::frames
