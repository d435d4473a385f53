// The factors of a basis B:  R L^-1 B = U.
// L comes from elimination, and R gains one row operation with each update (Forrest and Tomlin, 1972).
//
// Inside, each pivot has a slot, which numbers both its row and its column, and U is triangular in that
// order. An update takes a new last slot and retires the old one, whose entries stay but are multiplied by
// zero. L and U are kept by column and by row, so that a solve in either direction skips the lines of its
// zeros.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lp/elimination.h"
#include "lp/sparse.h"

namespace hitless::lp {

// The rows of B go by row, and its columns by position. A span that is returned lasts until the next such
// call.
class Lu {
 public:
  // Factors the columns named in `basic`, and gives them new positions. A dependent column is dropped, for
  // minus the unit vector of some row i, which is named -1 - i.
  void factor(const std::vector<SparseVector>& columns, std::vector<int>& basic);

  // x := B^-1 x.
  void solve(std::vector<double>& x);
  // y := B^-T y.
  void solve_transposed(std::vector<double>& y);

  // B^-1 column, for a column that replace() may bring in.
  std::span<const Nonzero> solve_entering(std::span<const Nonzero> column);
  // The same, and in the same pass products[k] := (B^-1 other) at the position of the result's entry k.
  std::span<const Nonzero> solve_entering(std::span<const Nonzero> column, std::span<const Nonzero> other,
                                          std::vector<double>& products);
  // A row of B^-1, for a position that replace() may fill.
  std::span<const Nonzero> solve_leaving(int position);

  // Puts the last entering column at the last leaving position, where its solve gave `pivot`.
  // False if accuracy was lost, and then factor() must come next.
  [[nodiscard]] bool replace(int position, double pivot);

  // Borders B with a last row, whose entries go by position, and a last column of minus a unit vector.
  // It counts as an update.
  void append_row(std::span<const Nonzero> row);

  [[nodiscard]] int size() const { return static_cast<int>(slot_of_row_.size()); }
  [[nodiscard]] int updates() const { return static_cast<int>(row_operations_.size()); }
  // Whether fresh factors would cost less than going on with the updates.
  [[nodiscard]] bool is_worn() const;
  // The work done since the last call.
  [[nodiscard]] std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));

  // A run of entries_.
  struct Line {
    int begin = 0;
    int end = 0;
  };
  struct GrowingLine : Line {
    int limit = 0;
  };
  struct SlotLine : Line {
    int slot = 0;
  };
  // Moves row `from` to slot `to`, and adds multiples of other rows to it.
  struct RowOperation : Line {
    int from = 0;
    int to = 0;
  };

  [[nodiscard]] std::span<const Nonzero> entries(const Line& line) const {
    return {entries_.data() + line.begin, entries_.data() + line.end};
  }
  [[nodiscard]] int entry_count() const { return static_cast<int>(entries_.size()); }
  [[nodiscard]] int slot_count() const { return static_cast<int>(reciprocal_.size()); }
  int add_slot(int position, double diagonal, Line column);
  void copy_by_row();
  void make_room();
  void append(GrowingLine& line, Nonzero entry);

  template <class Value>
  void solve_lower(Value* x);
  template <class Value>
  void keep_spike(const Value* x);
  template <class Value, class Emit>
  void solve_upper(Value* x, const Emit& emit);
  std::span<const Nonzero> solve_upper_transposed(int first);
  void solve_lower_transposed();

  Elimination elimination_;
  SparseVector entries_;  // Indexed by slot.
  std::vector<SlotLine> lower_columns_, lower_rows_;
  std::vector<RowOperation> row_operations_;
  std::vector<Line> upper_columns_;
  std::vector<GrowingLine> upper_rows_;
  std::vector<double> reciprocal_;  // Of the diagonal of U, or 0 in a retired slot.
  std::vector<int> slot_of_row_, slot_of_position_, position_of_slot_;
  int singletons_ = 0;  // So many slots come first that have only a diagonal in their column.

  std::vector<double> dense_;  // By slot, and zero between calls,
  std::vector<Pair> pairs_;    // as is this.
  // Each has room for every slot, so that it can be filled without a branch.
  SparseVector column_, row_, spike_, combination_;
  int spike_size_ = 0, combination_size_ = 0;
  std::int64_t work_ = 0, factor_work_ = 0, update_entries_ = 0;
};

}  // namespace hitless::lp
