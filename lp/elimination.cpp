#include "lp/elimination.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kThreshold = 0.1;   // A pivot's least share of its column's largest entry; bounds growth.
constexpr double kSingular = 1e-11;  // Entries of a scaled matrix below this are rounding noise.
constexpr int kColumnsSearched = 4;  // Looking further hardly lowers the fill (Zlatev, 1980).

double min_pivot(const SparseVector& column) {
  double largest = 0;
  for (const Nonzero& entry : column) largest = std::max(largest, std::abs(entry.value));
  return std::max(kSingular, kThreshold * largest);
}

template <class Vector, class Iterator>
void erase_unordered(Vector& vector, Iterator position) {
  *position = vector.back();
  vector.pop_back();
}

}  // namespace

std::span<const Elimination::Pivot> Elimination::start(const std::vector<SparseVector>& columns,
                                                       std::span<const int> chosen) {
  const int size = static_cast<int>(chosen.size());
  active_.resize(size);
  upper_.resize(size);
  row_pattern_.resize(size);
  for (auto& pattern : row_pattern_) pattern.clear();
  first_.assign(size + 1, -1);
  next_.resize(size);
  previous_.resize(size);
  multiplier_.resize(size);
  seen_in_.assign(size, -1);
  row_is_taken_.assign(size, 0);
  column_is_taken_.assign(size, 0);
  singletons_.clear();
  for (int j = 0; j < size; ++j) {
    const SparseVector& column = columns[chosen[j]];
    if (column.size() != 1 || row_is_taken_[column[0].index] != 0 || std::abs(column[0].value) < kSingular)
      continue;
    singletons_.push_back({column[0].index, j, column[0].value});
    row_is_taken_[column[0].index] = column_is_taken_[j] = 1;
  }
  left_ = size - static_cast<int>(singletons_.size());
  work_ = 0;
  for (int j = 0; j < size; ++j) {
    if (column_is_taken_[j] == 0) load(j, columns[chosen[j]]);
  }
  singleton_rows_.clear();
  for (int i = 0; i < size; ++i) {
    if (row_pattern_[i].size() == 1) singleton_rows_.push_back(i);
  }
  return singletons_;
}

// Entries in the rows of singletons go straight to U. They are sorted out without a branch.
void Elimination::load(int column, const SparseVector& entries) {
  split_.resize(std::max(split_.size(), 2 * entries.size()));
  const auto middle = split_.begin() + std::ssize(entries);
  auto upper = split_.begin();
  auto active = middle;
  for (const Nonzero& entry : entries) {
    *upper = *active = entry;
    upper += row_is_taken_[entry.index];
    active += 1 - row_is_taken_[entry.index];
  }
  upper_[column].assign(split_.begin(), upper);
  active_[column].assign(middle, active);
  for (const Nonzero& entry : active_[column]) row_pattern_[entry.index].push_back(column);
  link(column);
  work_ += work::kLuLoadColumn + work::kLuLoadEntry * std::ssize(active_[column]);
}

std::optional<Elimination::Pivot> Elimination::step(SparseVector& multipliers) {
  if (left_ == 0) return std::nullopt;
  std::optional<Pivot> pivot = first_[1] < 0 ? row_singleton() : std::nullopt;
  if (!pivot) pivot = sparsest_pivot();
  if (!pivot) return std::nullopt;

  --left_;
  unlink(pivot->column);
  const std::size_t begin = multipliers.size();
  for (const Nonzero& entry : active_[pivot->column]) {
    std::vector<int>& pattern = row_pattern_[entry.index];
    erase_unordered(pattern, std::find(pattern.begin(), pattern.end(), pivot->column));
    if (entry.index == pivot->row) continue;
    if (std::abs(entry.value) > kLuZero) multipliers.push_back({entry.index, entry.value / pivot->value});
    if (pattern.size() == 1) singleton_rows_.push_back(entry.index);
  }
  const std::span<const Nonzero> lower = std::span(multipliers).subspan(begin);
  for (const auto& [row, value] : lower) multiplier_[row] = value;
  for (const int j : row_pattern_[pivot->row]) {
    unlink(j);
    eliminate(j, pivot->row, lower);
    link(j);
  }
  for (const Nonzero& entry : lower) multiplier_[entry.index] = 0;
  row_pattern_[pivot->row].clear();
  return pivot;
}

std::optional<Elimination::Pivot> Elimination::row_singleton() {
  while (!singleton_rows_.empty()) {
    const int row = singleton_rows_.back();
    singleton_rows_.pop_back();
    if (row_pattern_[row].size() != 1) continue;
    const int column = row_pattern_[row].front();
    const double least = min_pivot(active_[column]);
    for (const Nonzero& entry : active_[column]) {
      if (entry.index == row && std::abs(entry.value) >= least) return Pivot{row, column, entry.value};
    }
  }
  return std::nullopt;
}

std::optional<Elimination::Pivot> Elimination::sparsest_pivot() const {
  std::optional<Pivot> best;
  std::int64_t min_fill = std::numeric_limits<std::int64_t>::max();
  int searched = 0;
  for (int count = 1; count <= left_; ++count) {
    for (int j = first_[count]; j >= 0; j = next_[j]) {
      const double least = min_pivot(active_[j]);
      for (const Nonzero& entry : active_[j]) {
        if (std::abs(entry.value) < least) continue;
        const std::int64_t fill = (std::ssize(row_pattern_[entry.index]) - 1) * (count - 1);
        if (fill < min_fill || (fill == min_fill && std::abs(entry.value) > std::abs(best->value))) {
          min_fill = fill;
          best = Pivot{entry.index, j, entry.value};
        }
      }
      if (best && (min_fill == 0 || ++searched == kColumnsSearched)) return best;
    }
  }
  return best;
}

// Moves the column's entry in the pivot row to U, and subtracts that multiple of the multipliers.
void Elimination::eliminate(int column, int row, std::span<const Nonzero> multipliers) {
  SparseVector& entries = active_[column];
  const auto top = std::find_if(entries.begin(), entries.end(), [&](Nonzero e) { return e.index == row; });
  const double factor = top->value;
  erase_unordered(entries, top);
  work_ += work::kLuUpdateColumn;
  if (std::abs(factor) <= kLuZero) return;
  upper_[column].push_back({row, factor});
  if (multipliers.empty()) return;
  for (Nonzero& entry : entries) {
    entry.value -= factor * multiplier_[entry.index];
    seen_in_[entry.index] = column;
  }
  for (const Nonzero& multiplier : multipliers) {
    if (seen_in_[multiplier.index] == column) continue;
    entries.push_back({multiplier.index, -factor * multiplier.value});
    row_pattern_[multiplier.index].push_back(column);
  }
  work_ += work::kLuUpdateEntry * std::ssize(entries);
}

void Elimination::link(int column) {
  int& first = first_[active_[column].size()];
  previous_[column] = -1;
  next_[column] = first;
  if (first >= 0) previous_[first] = column;
  first = column;
}

void Elimination::unlink(int column) {
  (previous_[column] >= 0 ? next_[previous_[column]] : first_[active_[column].size()]) = next_[column];
  if (next_[column] >= 0) previous_[next_[column]] = previous_[column];
}

}  // namespace hitless::lp
