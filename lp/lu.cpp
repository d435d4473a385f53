#include "lp/lu.h"

#include <algorithm>
#include <cmath>

#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kDrift = 1e-8;   // How far two computations of one pivot may differ.
constexpr int kMaxUpdates = 100;  // Each adds a little rounding error.
constexpr int kSpareEntries = 6;  // In each row of U, for the updates.

// A solve runs on numbers, or on pairs of them for two right-hand sides at once.
double first_of(double value) { return value; }
double first_of(const auto& pair) { return pair[0]; }
double magnitude(double value) { return std::abs(value); }
double magnitude(const auto& pair) { return std::abs(pair[0]) + std::abs(pair[1]); }

// Returns the work.
template <class Value>
std::int64_t subtract_multiple(Value* x, Value factor, std::span<const Nonzero> line) {
  for (const Nonzero& entry : line) x[entry.index] -= entry.value * factor;
  return work::kLuLine + std::ssize(line);
}

// Two sums, so that each addition need not wait for the last.
template <class Value>
Value product(std::span<const Nonzero> line, const Value* x) {
  Value even{};
  Value odd{};
  std::size_t k = 0;
  for (; k + 1 < line.size(); k += 2) {
    even += line[k].value * x[line[k].index];
    odd += line[k + 1].value * x[line[k + 1].index];
  }
  if (k < line.size()) even += line[k].value * x[line[k].index];
  return even + odd;
}

}  // namespace

int Lu::add_slot(int position, double diagonal, Line column) {
  position_of_slot_.push_back(position);
  reciprocal_.push_back(1 / diagonal);
  upper_columns_.push_back(column);
  return slot_count() - 1;
}

void Lu::factor(const std::vector<SparseVector>& columns, std::vector<int>& basic) {
  entries_.clear();
  lower_columns_.clear();
  row_operations_.clear();
  upper_columns_.clear();
  reciprocal_.clear();
  position_of_slot_.clear();
  slot_of_row_.assign(basic.size(), -1);
  std::vector<int> placed;
  placed.reserve(basic.size());
  const auto place = [&](int name, int row, double diagonal, Line column) {
    slot_of_row_[row] = add_slot(slot_count(), diagonal, column);
    placed.push_back(name);
  };
  for (const auto& [row, column, value] : elimination_.start(columns, basic))
    place(basic[column], row, value, {});
  singletons_ = slot_count();
  for (int begin = 0; const auto pivot = elimination_.step(entries_); begin = entry_count()) {
    const int middle = entry_count();
    if (middle > begin) lower_columns_.push_back({{begin, middle}, slot_count()});
    const SparseVector& upper = elimination_.upper(pivot->column);
    entries_.insert(entries_.end(), upper.begin(), upper.end());
    place(basic[pivot->column], pivot->row, pivot->value, {middle, entry_count()});
  }
  for (int row = 0; row < size(); ++row) {
    if (slot_of_row_[row] < 0) place(-1 - row, row, -1, {});
  }
  basic.swap(placed);
  slot_of_position_ = position_of_slot_;
  for (Nonzero& entry : entries_) entry.index = slot_of_row_[entry.index];
  factor_work_ = elimination_.work() + work::kLuFactorRow * size() + work::kLuFactorEntry * entry_count();
  work_ += factor_work_;
  update_entries_ = 0;
  copy_by_row();
  make_room();
}

void Lu::copy_by_row() {
  std::vector<Line> lower(size());
  upper_rows_.assign(size(), {});
  for (const Line& line : lower_columns_) {
    for (const Nonzero& entry : entries(line)) ++lower[entry.index].end;
  }
  for (const Line& line : upper_columns_) {
    for (const Nonzero& entry : entries(line)) ++upper_rows_[entry.index].end;
  }
  int next = entry_count();
  lower_rows_.clear();
  for (int slot = size() - 1; slot >= 0; --slot) {
    const int count = std::exchange(lower[slot].end, next);
    if (count > 0) lower_rows_.push_back({{next, next + count}, slot});
    next += count;
  }
  for (GrowingLine& line : upper_rows_) {
    line = {{next, next}, next + line.end + kSpareEntries};
    next = line.limit;
  }
  entries_.resize(next);
  for (const SlotLine& line : lower_columns_) {
    for (const auto& [row, value] : entries(line)) entries_[lower[row].end++] = {line.slot, value};
  }
  for (int slot = singletons_; slot < size(); ++slot) {
    for (const auto& [row, value] : entries(upper_columns_[slot]))
      entries_[upper_rows_[row].end++] = {slot, value};
  }
}

void Lu::make_room() {
  if (std::ssize(dense_) >= slot_count()) return;
  const int room = slot_count() + kMaxUpdates;
  dense_.resize(room);
  pairs_.resize(room);
  for (SparseVector* list : {&column_, &row_, &spike_, &combination_}) list->resize(room);
}

void Lu::append(GrowingLine& line, Nonzero entry) {
  if (line.end == line.limit) {
    const int begin = entry_count();
    const int count = line.end - line.begin;
    entries_.resize(begin + 2 * (count + kSpareEntries));
    std::copy_n(entries_.begin() + line.begin, count, entries_.begin() + begin);
    line = {{begin, begin + count}, entry_count()};
  }
  entries_[line.end++] = entry;
}

// An entry costs about a step at each pivot, and the updates have grown evenly. So this is where the mean
// cost of a pivot, with its share of the factoring, stops falling.
bool Lu::is_worn() const {
  return updates() >= kMaxUpdates || updates() * update_entries_ > 2 * factor_work_;
}

template <class Value>
void Lu::solve_lower(Value* x) {
  std::int64_t done = std::ssize(lower_columns_);
  for (const SlotLine& line : lower_columns_) {
    if (magnitude(x[line.slot]) > kLuZero) done += subtract_multiple(x, x[line.slot], entries(line));
  }
  for (const RowOperation& operation : row_operations_) {
    const Value moved = std::exchange(x[operation.from], Value{});
    x[operation.to] = moved + product(entries(operation), x);
    done += work::kLuLine + operation.end - operation.begin;
  }
  work_ += done;
}

template <class Value>
void Lu::keep_spike(const Value* x) {
  int count = 0;
  for (int slot = 0, slots = slot_count(); slot < slots; ++slot) {
    const double value = first_of(x[slot]);
    spike_[count] = {slot, value};
    count += std::abs(value) > kLuZero ? 1 : 0;
  }
  spike_size_ = count;
}

// Clears x, and calls emit(position, value) for every nonzero and some zeros.
template <class Value, class Emit>
void Lu::solve_upper(Value* x, const Emit& emit) {
  std::int64_t done = work::kLuSolveSlot * slot_count();
  const int singletons = singletons_;
  for (int slot = slot_count() - 1; slot >= singletons; --slot) {
    const Value value = std::exchange(x[slot], Value{}) * reciprocal_[slot];
    if (magnitude(value) <= kLuZero) continue;
    done += subtract_multiple(x, value, entries(upper_columns_[slot]));
    emit(position_of_slot_[slot], value);
  }
  for (int slot = 0; slot < singletons; ++slot)
    emit(slot, std::exchange(x[slot], Value{}) * reciprocal_[slot]);
  work_ += done;
}

void Lu::solve(std::vector<double>& x) {
  for (int row = 0; row < size(); ++row) dense_[slot_of_row_[row]] = std::exchange(x[row], 0);
  solve_lower(dense_.data());
  solve_upper(dense_.data(),
              [&](int position, double value) { x[position] += std::abs(value) > kLuZero ? value : 0; });
}

std::span<const Nonzero> Lu::solve_entering(std::span<const Nonzero> column) {
  for (const auto& [row, value] : column) dense_[slot_of_row_[row]] = value;
  solve_lower(dense_.data());
  keep_spike(dense_.data());
  std::size_t count = 0;
  solve_upper(dense_.data(), [&](int position, double value) {
    column_[count] = {position, value};
    count += std::abs(value) > kLuZero ? 1 : 0;
  });
  return {column_.data(), count};
}

std::span<const Nonzero> Lu::solve_entering(std::span<const Nonzero> column, std::span<const Nonzero> other,
                                            std::vector<double>& products) {
  for (const auto& [row, value] : column) pairs_[slot_of_row_[row]][0] = value;
  for (const auto& [row, value] : other) pairs_[slot_of_row_[row]][1] = value;
  solve_lower(pairs_.data());
  keep_spike(pairs_.data());
  products.resize(column_.size());
  std::size_t count = 0;
  solve_upper(pairs_.data(), [&](int position, Pair value) {
    column_[count] = {position, value[0]};
    products[count] = value[1];
    count += std::abs(value[0]) > kLuZero ? 1 : 0;
  });
  return {column_.data(), count};
}

// dense_ := dense_ U^-1, given that it is zero before slot `first`. Its nonzeros are also listed.
std::span<const Nonzero> Lu::solve_upper_transposed(int first) {
  double* const y = dense_.data();
  std::int64_t done = work::kLuSolveSlot * slot_count();
  int count = 0;
  for (int slot = first, slots = slot_count(); slot < slots; ++slot) {
    const double value = std::exchange(y[slot], 0) * reciprocal_[slot];
    if (std::abs(value) <= kLuZero) continue;
    y[slot] = value;
    combination_[count++] = {slot, value};
    done += subtract_multiple(y, value, entries(upper_rows_[slot]));
  }
  work_ += done;
  combination_size_ = count;
  return std::span(combination_).first(count);
}

void Lu::solve_lower_transposed() {
  double* const y = dense_.data();
  std::int64_t done = std::ssize(lower_rows_);
  for (auto operation = row_operations_.rbegin(); operation != row_operations_.rend(); ++operation) {
    const double value = std::exchange(y[operation->to], 0);
    y[operation->from] = value;
    if (std::abs(value) > kLuZero) done += subtract_multiple(y, -value, entries(*operation));
  }
  for (const SlotLine& line : lower_rows_) {
    if (std::abs(y[line.slot]) > kLuZero) done += subtract_multiple(y, y[line.slot], entries(line));
  }
  work_ += done;
}

void Lu::solve_transposed(std::vector<double>& y) {
  for (int position = 0; position < size(); ++position) dense_[slot_of_position_[position]] = y[position];
  solve_upper_transposed(0);
  solve_lower_transposed();
  for (int row = 0; row < size(); ++row) y[row] = std::exchange(dense_[slot_of_row_[row]], 0);
}

std::span<const Nonzero> Lu::solve_leaving(int position) {
  dense_[slot_of_position_[position]] = 1;
  solve_upper_transposed(slot_of_position_[position]);
  solve_lower_transposed();
  std::size_t count = 0;
  for (int row = 0, rows = size(); row < rows; ++row) {
    const double value = std::exchange(dense_[slot_of_row_[row]], 0);
    row_[count] = {row, value};
    count += std::abs(value) > kLuZero ? 1 : 0;
  }
  return {row_.data(), count};
}

// One row operation clears the new row: it subtracts w = row U^-1 times the others.
void Lu::append_row(std::span<const Nonzero> row) {
  for (const auto& [position, value] : row) dense_[slot_of_position_[position]] = value;
  const int begin = entry_count();
  for (const auto& [slot, value] : solve_upper_transposed(0)) {
    entries_.push_back({slot, -value});
    dense_[slot] = 0;
  }
  const int slot = add_slot(size(), -1, {});
  row_operations_.push_back({{begin, entry_count()}, slot, slot});
  update_entries_ += entry_count() - begin;
  upper_rows_.emplace_back();
  slot_of_row_.push_back(slot);
  slot_of_position_.push_back(slot);
  make_room();
}

// The new column goes last in U. That leaves the old slot's row below the diagonal, so it is replaced by the
// combination of rows that vanishes in every other column: the row of U^-1 that solve_leaving() found.
bool Lu::replace(int position, double pivot) {
  const int old = slot_of_position_[position];
  const int slot = slot_count();
  const double old_diagonal = 1 / std::exchange(reciprocal_[old], 0);
  const std::span<const Nonzero> spike = std::span(spike_).first(spike_size_);
  const int begin = entry_count();
  for (const auto& [row, value] : std::span(combination_).first(combination_size_)) {
    if (row != old) entries_.push_back({row, value * old_diagonal});
  }
  const RowOperation& operation =
      row_operations_.emplace_back(RowOperation{{begin, entry_count()}, old, slot});
  for (const auto& [row, value] : spike) dense_[row] = value;
  const double diagonal = dense_[old] + product(entries(operation), dense_.data());
  entries_.insert(entries_.end(), spike.begin(), spike.end());
  slot_of_position_[position] = add_slot(position, diagonal, {operation.end, entry_count()});
  upper_rows_.emplace_back();
  for (const auto& [row, value] : spike) {
    dense_[row] = 0;
    append(upper_rows_[row], {slot, value});
  }
  update_entries_ += spike_size_ + combination_size_;
  work_ += work::kLuReplaceEntry * (spike_size_ + combination_size_);
  make_room();
  return std::abs(diagonal - pivot * old_diagonal) <= kDrift * std::abs(pivot * old_diagonal);
}

}  // namespace hitless::lp
