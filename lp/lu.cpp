#include "lp/lu.h"

#include <algorithm>
#include <cmath>

namespace hitless::lp {
namespace {

constexpr double kDrop = 1e-14;  // What cancellation leaves of an exact zero.
constexpr double kDrift = 1e-8;  // How far two computations of one pivot may differ.

}  // namespace

void Lu::factor(const std::vector<SparseVector>& columns, std::vector<int>& basic) {
  entries_.clear();
  lower_.clear();
  row_operations_.clear();
  upper_.clear();
  placed_.assign(basic.size(), -1);
  elimination_.start(columns, basic);
  for (int begin = 0; const auto pivot = elimination_.step(entries_); begin = entry_count()) {
    const int middle = entry_count();
    if (middle > begin) lower_.push_back({pivot->row, begin, middle});
    for (const Nonzero& entry : elimination_.upper(pivot->column)) {
      if (std::abs(entry.value) > kDrop) entries_.push_back(entry);
    }
    upper_.push_back({pivot->row, middle, entry_count(), pivot->value});
    placed_[pivot->row] = basic[pivot->column];
  }
  basic.swap(placed_);
  for (int row = 0; row < std::ssize(basic); ++row) {
    if (basic[row] < 0) upper_.push_back({row, 0, 0, -1});
  }
}

void Lu::solve(std::vector<double>& x, bool entering) {
  for (const Line& line : lower_) {
    if (x[line.row] != 0) add_multiple(x, -x[line.row], entries(line));
  }
  for (const Line& line : row_operations_) x[line.row] += dot(entries(line), x);
  if (entering) spike_ = x;
  for (auto line = upper_.rbegin(); line != upper_.rend(); ++line) {
    double& value = x[line->row];
    if (std::abs(value) <= kDrop) {
      value = 0;
    } else {
      value /= line->diagonal;
      add_multiple(x, -value, entries(*line));
    }
  }
}

void Lu::solve_upper_transposed(std::vector<double>& y) const {
  for (const Line& line : upper_) {
    const double rest = y[line.row] - dot(entries(line), y);
    y[line.row] = std::abs(rest) <= kDrop ? 0 : rest / line.diagonal;
  }
}

// One row operation clears the new row: it subtracts w = row U^-1 times the others.
void Lu::append_row(std::vector<double>& row) {
  solve_upper_transposed(row);
  for (double& entry : row) entry = -entry;
  const int begin = entry_count();
  append_nonzeros(row, -1);
  row_operations_.push_back({size(), begin, entry_count()});
  upper_.push_back({size(), 0, 0, -1});
}

void Lu::solve_transposed(std::vector<double>& y) const {
  solve_upper_transposed(y);
  for (auto line = row_operations_.rbegin(); line != row_operations_.rend(); ++line) {
    if (y[line->row] != 0) add_multiple(y, y[line->row], entries(*line));
  }
  for (auto line = lower_.rbegin(); line != lower_.rend(); ++line) y[line->row] -= dot(entries(*line), y);
}

// The new column goes last in U. That leaves row `position` below the diagonal, so it is replaced by the
// combination of rows that vanishes in every other column.
bool Lu::replace(int position, double pivot) {
  const auto old =
      std::find_if(upper_.begin(), upper_.end(), [&](const Line& u) { return u.row == position; });
  const double expected = pivot * old->diagonal;
  combination_.assign(upper_.size(), 0);
  combination_[position] = 1;
  double diagonal = spike_[position];
  for (auto line = upper_.erase(old); line != upper_.end(); ++line) {
    const double sum = dot(entries(*line), combination_);
    const auto first = entries_.begin() + line->begin;
    const auto last = entries_.begin() + line->end;
    const auto cleared = std::find_if(first, last, [&](Nonzero entry) { return entry.index == position; });
    if (cleared != last) *cleared = entries_[--line->end];
    if (std::abs(sum) <= kDrop) continue;
    combination_[line->row] = -sum / line->diagonal;
    diagonal += combination_[line->row] * spike_[line->row];
  }
  const int begin = entry_count();
  append_nonzeros(combination_, position);
  const int middle = entry_count();
  append_nonzeros(spike_, position);
  row_operations_.push_back({position, begin, middle});
  upper_.push_back({position, middle, entry_count(), diagonal});
  return std::abs(diagonal - expected) <= kDrift * std::abs(expected);
}

void Lu::append_nonzeros(const std::vector<double>& dense, int except) {
  for (int i = 0; i < std::ssize(dense); ++i) {
    if (i != except && std::abs(dense[i]) > kDrop) entries_.push_back({i, dense[i]});
  }
}

}  // namespace hitless::lp
