// The fractions of B^-1 a, for a basis B and whole vectors a. They form a finite group, mostly of a few dozen
// elements. An element is held as 16 random whole combinations of its fractions. That map keeps sums whatever
// the rounding in B^-1, so where it confuses two elements it only relaxes the problem.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/master/master_lp.h"

namespace hitless::engine {

using Residue = std::array<std::int16_t, 16>;  // In units of 1 / denominator.

class Residues {
 public:
  // Empty if the denominator is too large.
  [[nodiscard]] static std::optional<Residues> of(const MasterLp::Inverse& inverse);

  void add(Residue& sum, const Residue& term) const {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      const auto lane = static_cast<std::int16_t>(sum[i] + term[i]);
      sum[i] = static_cast<std::int16_t>(lane >= denominator_ ? lane - denominator_ : lane);
    }
  }
  [[nodiscard]] Residue operator()(const pricing::Rows& rows) const {
    Residue sum{};
    for (const pricing::Row row : rows) add(sum, units_[row]);
    return sum;
  }
  [[nodiscard]] Residue operator()(const RowDemand& demand) const;

 private:
  std::int16_t denominator_ = 1;
  pricing::PerRow<Residue> units_;
};

// Numbers residues as they are met. The zero is 0.
class ResidueNumbers {
 public:
  ResidueNumbers() { number(Residue{}); }

  int number(const Residue& residue);
  [[nodiscard]] const Residue& operator[](int number) const { return residues_[number]; }
  [[nodiscard]] std::size_t size() const { return residues_.size(); }

 private:
  std::vector<int> table_;  // Open addressing.
  std::vector<Residue> residues_;
};

}  // namespace hitless::engine
