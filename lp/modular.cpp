#include "lp/modular.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

namespace hitless::lp {
namespace {

constexpr int kMostRows = 300;          // The elimination is dense.
constexpr double kLargestWhole = 1e15;  // A double holds every whole number up to here.
constexpr double kHeadroom = 1e6;       // For sums of multiples of a coefficient to stay whole.

struct Variable {
  double price = 0;  // -1 if basic.
  std::span<const Entry> entries;
};

int residue(double whole, int prime) {
  const auto rest = static_cast<int>(static_cast<std::int64_t>(whole) % prime);
  return rest < 0 ? rest + prime : rest;
}

// The multiplier vectors under which all the columns so far vanish.
class NullSpace {
 public:
  NullSpace(int prime, const std::vector<bool>& usable, const std::vector<double>& sides) : prime_(prime) {
    for (std::size_t i = 0; i < usable.size(); ++i) {
      if (!usable[i]) continue;
      vectors_.push_back({std::vector<std::uint8_t>(usable.size()), residue(sides[i], prime)});
      vectors_.back().multipliers[i] = 1;
    }
  }

  // One under which the right-hand side does not vanish.
  [[nodiscard]] std::optional<Combination> witness() const {
    const auto found =
        std::find_if(vectors_.begin(), vectors_.end(), [](const Vector& u) { return u.side != 0; });
    if (found == vectors_.end()) return std::nullopt;
    Combination combination{{}, static_cast<double>(found->side) / prime_};
    for (const std::uint8_t u : found->multipliers)
      combination.multipliers.push_back(static_cast<double>(u) / prime_);
    return combination;
  }

  // False, with nothing changed, if that would leave no witness.
  bool make_vanish(std::span<const Entry> column, std::int64_t& work) {
    Vector* pivot = nullptr;
    for (Vector& u : vectors_) {
      double sum = 0;
      for (const Entry& entry : column) sum += u.multipliers[index(entry.row)] * entry.value;
      u.product = sum == 0 ? 0 : residue(sum, prime_);
      if (u.product != 0) pivot = &u;
    }
    work += std::ssize(vectors_) * (2 + std::ssize(column));
    if (pivot == nullptr) return true;
    const auto combined = [&](const Vector& u, int own, int pivots) {
      return (pivot->product * own + (prime_ - u.product) * pivots) % prime_;
    };
    if (std::all_of(vectors_.begin(), vectors_.end(),
                    [&](const Vector& u) { return combined(u, u.side, pivot->side) == 0; })) {
      return false;
    }
    for (Vector& u : vectors_) {
      if (u.product == 0 || &u == pivot) continue;
      for (std::size_t i = 0; i < u.multipliers.size(); ++i) {
        if ((u.multipliers[i] | pivot->multipliers[i]) == 0) continue;
        u.multipliers[i] = static_cast<std::uint8_t>(combined(u, u.multipliers[i], pivot->multipliers[i]));
      }
      u.side = combined(u, u.side, pivot->side);
      work += std::ssize(u.multipliers);
    }
    std::swap(*pivot, vectors_.back());
    vectors_.pop_back();
    return true;
  }

 private:
  struct Vector {
    std::vector<std::uint8_t> multipliers;
    int side = 0;
    int product = 0;  // With the column in hand.
  };

  int prime_;
  std::vector<Vector> vectors_;
};

}  // namespace

std::vector<Combination> modular_combinations(const Problem& problem, const Simplex& simplex,
                                              const std::vector<bool>& whole_rows, std::int64_t& work) {
  if (problem.row_count() > kMostRows) return {};
  // With the nonbasic variables at their bounds, the basic ones sum to `sides`.
  std::vector<bool> usable = whole_rows;
  std::vector<double> sides(usable.size());
  std::vector<Variable> variables;
  const auto add = [&](std::span<const Entry> entries, Place place, double value, double price,
                       Bounds bounds) {
    if (place == Place::kBasic || bounds.lower < bounds.upper) {
      variables.push_back({place == Place::kBasic ? -1 : std::abs(price), entries});
    }
    for (const auto& [row, coefficient] : entries) {
      double& side = sides[index(row)];
      side -= place == Place::kBasic ? 0 : coefficient * value;
      if (side != std::floor(side) || std::abs(side) + kHeadroom * std::abs(coefficient) > kLargestWhole)
        usable[index(row)] = false;
    }
  };
  std::vector<Entry> logicals(usable.size());
  for (int i = 0; i < problem.row_count(); ++i) {
    const RowId row{i};
    logicals[i] = {row, -1};
    add({&logicals[i], 1}, simplex.place(row), simplex.activity(row), simplex.dual(row), problem.rows[i]);
  }
  for (int j = 0; j < problem.column_count(); ++j) {
    const ColumnId id{j};
    add(problem.columns[j].entries, simplex.place(id), simplex.value(id), simplex.reduced_cost(id),
        problem.columns[j].bounds);
  }
  std::stable_sort(variables.begin(), variables.end(),
                   [](const Variable& a, const Variable& b) { return a.price < b.price; });

  std::vector<Combination> combinations;
  for (const int prime : {2, 3, 5}) {
    NullSpace space(prime, usable, sides);
    const auto stuck = std::find_if(variables.begin(), variables.end(), [&](const Variable& variable) {
      return !space.make_vanish(variable.entries, work);
    });
    if (stuck != variables.end() && stuck->price < 0) continue;
    if (std::optional<Combination> combination = space.witness())
      combinations.push_back(std::move(*combination));
  }
  return combinations;
}

}  // namespace hitless::lp
