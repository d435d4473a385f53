#include "engine/master/residues.h"

#include <bit>
#include <cmath>
#include <random>

namespace hitless::engine {
namespace {

constexpr int kLargestDenominator = 1 << 14;  // Two residues then add within 16 bits.
constexpr int kLargestFactor = 128;           // By which one entry may raise the denominator.
constexpr double kFractionError = 1e-6;       // Rounding in the basis's inverse.

bool is_whole(double value) { return std::abs(value - std::rint(value)) <= kFractionError; }

std::optional<int> denominator_of(const MasterLp::Inverse& inverse) {
  int denominator = 1;
  for (const std::vector<double>& column : inverse) {
    for (const double entry : column) {
      int factor = 1;
      while (entry != 0 && !is_whole(entry * denominator * factor)) {
        if (++factor > kLargestFactor) return std::nullopt;
      }
      if ((denominator *= factor) > kLargestDenominator) return std::nullopt;
    }
  }
  return denominator;
}

}  // namespace

std::optional<Residues> Residues::of(const MasterLp::Inverse& inverse) {
  const std::optional<int> denominator = denominator_of(inverse);
  if (!denominator) return std::nullopt;
  Residues result;
  result.denominator_ = static_cast<std::int16_t>(*denominator);
  std::minstd_rand random;
  std::vector<Residue> weights;  // By basic column.
  for (const std::vector<double>& column : inverse) {
    while (weights.size() < column.size()) {
      for (std::int16_t& weight : weights.emplace_back())
        weight = static_cast<std::int16_t>(random() % *denominator);
    }
    std::array<std::int64_t, Residue().size()> sums{};
    for (std::size_t i = 0; i < column.size(); ++i) {
      if (is_whole(column[i])) continue;
      const std::int64_t part = std::llround((column[i] - std::floor(column[i])) * *denominator);
      for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += part * weights[i][lane];
    }
    Residue unit{};
    std::ranges::transform(sums, unit.begin(), [&](std::int64_t sum) { return sum % *denominator; });
    result.units_.add(unit);
  }
  return result;
}

Residue Residues::operator()(const RowDemand& demand) const {
  Residue sum{};
  for (const pricing::Row v : demand.ids()) {
    Residue term = units_[v];
    const auto times = static_cast<int>(demand[v] % denominator_);
    for (std::int16_t& lane : term) lane = static_cast<std::int16_t>(lane * times % denominator_);
    add(sum, term);
  }
  return sum;
}

int ResidueNumbers::number(const Residue& residue) {
  constexpr int kFree = -1;
  if (2 * residues_.size() >= table_.size()) {
    table_.assign(std::max<std::size_t>(128, 4 * table_.size()), kFree);
    for (const Residue& known : std::exchange(residues_, {})) number(known);
  }
  std::uint64_t hash = 0;
  for (const auto word : std::bit_cast<std::array<std::uint64_t, 4>>(residue))
    hash = std::rotl(hash, 7) + word;
  std::size_t at = (hash * 0x9E3779B97F4A7C15U) >> std::countl_zero(table_.size() - 1);
  for (; table_[at] != kFree; at = (at + 1) & (table_.size() - 1)) {
    if (residues_[table_[at]] == residue) return table_[at];
  }
  residues_.push_back(residue);
  return table_[at] = static_cast<int>(residues_.size()) - 1;
}

}  // namespace hitless::engine
