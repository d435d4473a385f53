#include "lp/dictionary.h"

#include <algorithm>
#include <cmath>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::lp {
namespace {

using Block = Dictionary::Block;
constexpr int kBlock = Dictionary::kBlock;
constexpr double kCancelled = 1e-11;  // What cancellation leaves of an exact zero.

[[gnu::always_inline]] inline void add_scaled(Block* __restrict to, double factor,
                                              const Block* __restrict from, int width) {
  for (int b = 0; b < width; ++b) {
#pragma GCC unroll 1
    for (int k = 0; k < kBlock; ++k) to[b][k] += factor * from[b][k];
  }
}

[[gnu::always_inline]] inline double inner_product(const Block* first, const Block* second, int width) {
  Block sums{};
  for (int b = 0; b < width; ++b) {
#pragma GCC unroll 1
    for (int k = 0; k < kBlock; ++k) sums[k] += first[b][k] * second[b][k];
  }
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

}  // namespace

Dictionary::Line Dictionary::new_line() const {
  Line line;
  line.blocks_.resize(width_);
  return line;
}

void Dictionary::resize(int rows) {
  rows_ = rows;
  blocks_.resize(static_cast<std::size_t>(rows) * width_);
}

void Dictionary::append_row(const Line& line) {
  blocks_.insert(blocks_.end(), line.blocks_.begin(), line.blocks_.end());
  ++rows_;
}

void Dictionary::erase_row(int row) {
  if (row != rows_ - 1) std::copy_n(blocks_of(rows_ - 1), width_, blocks_of(row));
  resize(rows_ - 1);
}

HITLESS_VECTOR_CODE void Dictionary::add_rows(std::span<const Nonzero> multiples, Line& line) {
  for (const auto& [row, factor] : multiples) add_scaled(line.blocks_.data(), factor, blocks_of(row), width_);
  block_steps_ += std::ssize(multiples) * width_;
}

HITLESS_VECTOR_CODE void Dictionary::multiply(const Line& line, std::vector<double>& products) {
  products.resize(rows_);
  for (int row = 0; row < rows_; ++row)
    products[row] = inner_product(blocks_of(row), line.blocks_.data(), width_);
  block_steps_ += std::ssize(blocks_);
}

HITLESS_VECTOR_CODE double Dictionary::squared_norm(int row) {
  block_steps_ += width_;
  return inner_product(blocks_of(row), blocks_of(row), width_);
}

HITLESS_VECTOR_CODE void Dictionary::squared_column_norms(Line& norms) {
  norms.clear();
  Block* __restrict sums = norms.blocks_.data();
  for (int row = 0; row < rows_; ++row) {
    const Block* __restrict own = blocks_of(row);
    for (int b = 0; b < width_; ++b) {
#pragma GCC unroll 1
      for (int k = 0; k < kBlock; ++k) sums[b][k] += own[b][k] * own[b][k];
    }
  }
  block_steps_ += std::ssize(blocks_);
}

void Dictionary::read_column(int column, SparseVector& entries) {
  entries.resize(rows_);
  int count = 0;
  for (int row = 0; row < rows_; ++row) {
    const double value = at(row, column);
    entries[count] = {row, value};
    count += std::abs(value) > kCancelled ? 1 : 0;
  }
  entries.resize(count);
  block_steps_ += rows_;
}

// With p the pivot, the row becomes r = -row / p, but 1 / p in the column. Every other row i gains f_i r,
// where f is the old column, which is cleared first. So with w the sum of f_i row_i, column j's squared norm
// gains r_j (2 w_j + r_j |f|^2), and the pivot row's own part changes from (p r_j)^2 to r_j^2.
HITLESS_VECTOR_CODE void Dictionary::pivot(int row, int column, std::span<const Nonzero> entries, Line& costs,
                                           Line* norms) {
  const int width = width_;
  const int block = column / kBlock;
  const int lane = column % kBlock;
  Block* own = blocks_of(row);
  const double pivot = std::exchange(own[block][lane], -1);
  const double scale = -1 / pivot;
  for (int b = 0; b < width; ++b) {
#pragma GCC unroll 1
    for (int k = 0; k < kBlock; ++k) own[b][k] = (std::abs(own[b][k]) > kCancelled ? own[b][k] : 0) * scale;
  }
  // Adding f_i (r - e) clears the column and fills it in one pass.
  own[block][lane] -= 1;
  if (norms != nullptr) weighted_.clear();
  double others = 0;
  for (const auto& [i, factor] : entries) {
    if (i == row) continue;
    if (norms != nullptr) add_scaled(weighted_.blocks_.data(), factor, blocks_of(i), width);
    add_scaled(blocks_of(i), factor, own, width);
    others += factor * factor;
  }
  own[block][lane] = -scale;
  add_scaled(costs.blocks_.data(), std::exchange(costs[column], 0), own, width);
  block_steps_ += (std::ssize(entries) + 2) * width;
  if (norms == nullptr) return;
  Block* __restrict sums = norms->blocks_.data();
  const Block* __restrict weighted = weighted_.blocks_.data();
  const double growth = others + 1 - pivot * pivot;
  for (int b = 0; b < width; ++b) {
#pragma GCC unroll 1
    for (int k = 0; k < kBlock; ++k) sums[b][k] += own[b][k] * (2 * weighted[b][k] + own[b][k] * growth);
  }
  (*norms)[column] = (others + 1) * scale * scale;
}

std::int64_t Dictionary::take_work() { return work::kDenseBlock * std::exchange(block_steps_, 0); }

}  // namespace hitless::lp
