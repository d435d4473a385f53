#pragma once

#include <span>
#include <vector>

namespace hitless::lp {

struct Nonzero {
  int index = 0;
  double value = 0;
};

using SparseVector = std::vector<Nonzero>;

inline double dot(std::span<const Nonzero> sparse, const std::vector<double>& dense) {
  double sum = 0;
  for (const Nonzero& entry : sparse) sum += entry.value * dense[entry.index];
  return sum;
}

// dense += factor * sparse
inline void add_multiple(std::vector<double>& dense, double factor, std::span<const Nonzero> sparse) {
  for (const Nonzero& entry : sparse) dense[entry.index] += factor * entry.value;
}

}  // namespace hitless::lp
