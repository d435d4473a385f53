// What column generation asks of a scheme. A pricer is given the master's duals, and returns columns and what
// it has proved. It never sees a basis.
//
// At duals y >= 0 a column earns the sum of y over its rows, and its reduced cost is its cost less that. The
// master's LP is optimal when no column's reduced cost is negative.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/bound.h"
#include "model/budget.h"
#include "pricing/column.h"

namespace hitless::pricing {

// A column must earn this share more than it costs to count as improving. So a proof shows that
// y / (1 + kTolerance) is dual feasible, and the LP value is right to that share.
inline constexpr double kTolerance = 1e-9;
// Costs this near, as a share, are the same cost summed in another order.
inline constexpr double kSameCost = 1e-12;

// Which columns are allowed.
struct ColumnLimits {
  int max_size = 0;         // Of its multiset of rows.
  PerRow<int> max_per_row;  // 0 for a row that the master does not have.
  // Whether a column less one of its rows is a column too, and no dearer. Some best solution then covers the
  // demand exactly, which the integer step relies on for its proofs.
  bool can_drop_rows = true;

  [[nodiscard]] bool allows(const Rows& rows) const {
    int repeats = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      repeats = i > 0 && rows[i] == rows[i - 1] ? repeats + 1 : 1;
      if (repeats > max_per_row[rows[i]]) return false;
    }
    return std::ssize(rows) <= max_size;
  }
};

struct Query {
  ColumnLimits limits;  // Within those that the pricer was made for.
  PerRow<double> duals;
  const ArcValues* link_prices = nullptr;  // For each direction of each span. Null for their lengths.

  [[nodiscard]] double cost(const Column& column) const {
    if (link_prices == nullptr) return column.cost;
    double sum = 0;
    for (const Arc arc : column.link_loads()) sum += (*link_prices)[arc];
    return sum;
  }
  [[nodiscard]] double earnings(const Rows& rows) const {
    double sum = 0;
    for (const Row row : rows) sum += duals[row];
    return sum;
  }
  [[nodiscard]] double reduced_cost(const Column& column) const {
    return cost(column) - earnings(column.rows);
  }
  [[nodiscard]] bool improves(const Column& column) const {
    return cost(column) < earnings(column.rows) * (1 - kTolerance);
  }
};

struct HeuristicRequest {
  int heuristic = 0;                      // From 0, the quickest.
  std::span<const ColumnPtr> seeds;       // The columns that the master uses.
  bool proof_in_reach = true;             // If not, the heuristics are all that will run.
  const PerRow<Units>* demand = nullptr;  // The master's, which while rounding is what is left of it,
  double value = 0;                       // and its LP value.
  // Beside Query::link_prices, which swing from round to round: the best guess at those of the optimum.
  const ArcValues* stable_prices = nullptr;
};

// A request for every column whose reduced cost is below a threshold.
struct Listing {
  double threshold = 0;
  std::size_t max_columns = 0;  // With more than this it gives up, out of memory.
  // The cost of the caller's cheapest column for some rows, or infinity. Any thread may call it.
  std::function<double(const Rows&)> known_cost;
};

enum class Outcome : std::uint8_t {
  kComplete,    // Proved: see each question for what.
  kIncomplete,  // Stopped by the budget or by having found enough, or beyond the method's reach.
  kOutOfMemory  // The method cannot answer this within its memory.
};

struct Answer {
  Outcome outcome = Outcome::kIncomplete;
  std::vector<ColumnPtr> columns;
};

// A bound on the master's LP over all columns, from a looser problem that is solved without pricing.
struct Relaxation {
  LowerBound bound;
  Work work = 0;  // What it was given, or kUnlimited once it is solved, so that more could do no better.
  PerRow<double>
      duals;  // If not empty, the bound is what the demand earns at these, and that holds for any demand.
};

class Pricer {
 public:
  Pricer() = default;
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;
  virtual ~Pricer() = default;

  // Heuristics. The columns need not all improve, and finding none proves nothing.
  [[nodiscard]] virtual int heuristic_count() const { return 0; }
  virtual std::vector<ColumnPtr> propose(const Query& /*query*/, const HeuristicRequest& /*request*/,
                                         Budget& /*budget*/) {
    return {};
  }

  // Exact pricing: some improving columns. kComplete comes with none, and proves that there are none.
  virtual Answer price(const Query& query, Budget& budget) = 0;
  // The forecast for all the calls of price() that a proof takes: 0 if unknown, and kUnlimited if it cannot.
  [[nodiscard]] virtual Work proof_work() const { return 0; }

  // Whether enumerate() can be asked, once price() has given a proof.
  [[nodiscard]] virtual bool can_enumerate() const { return false; }
  // For each multiset of rows that has a column below the threshold, its cheapest, unless the caller has one
  // as cheap. kComplete proves that none is missing.
  virtual Answer enumerate(const Query& /*query*/, const Listing& /*listing*/, Budget& /*budget*/) {
    return {};
  }

  // How much of `lp_work` the relaxation should get: before pricing, or once pricing has failed to prove.
  [[nodiscard]] virtual Work relaxation_work(Work /*lp_work*/, bool /*proof_failed*/) const { return 0; }
  // `solution` covers the demand. It may stop once the bound reaches `enough`.
  virtual Relaxation relax(const PerRow<Units>& /*demand*/, const ColumnCounts& /*solution*/,
                           double /*enough*/, Budget& /*budget*/) {
    return {};
  }

  // For a pricer whose own rounds are slow: a quicker one that proves nothing, and the forecast for doing
  // without it.
  struct StandIn {
    Pricer* pricer = nullptr;
    Work work_without = 0;
  };
  [[nodiscard]] virtual StandIn stand_in() { return {}; }

  // Whether the first heuristic is quick enough to run to its end for each remainder that rounding leaves.
  [[nodiscard]] virtual bool prices_remainders() const { return false; }
  // One column that covers exactly this demand, if it can find one.
  virtual ColumnPtr cover(const PerRow<Units>& /*demand*/, Budget& /*budget*/) { return nullptr; }

  // The column with one cover of this row less, if that can be built. It must have other rows too.
  [[nodiscard]] virtual ColumnPtr without(const Column& /*column*/, Row /*row*/) { return nullptr; }
};

}  // namespace hitless::pricing
