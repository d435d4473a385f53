// The covering LP by the method of multipliers, for masters whose basis would be too dense to factor. With a
// centre u and a penalty r_i for each row, the duals are
//   y_i = max(0, u_i + r_i (t_i - sum_j a_ij n_j)),
// and coordinate descent moves each count n_j until its reduced cost is 0. The centre then moves towards y
// (Rockafellar, 1976). Its answers are only near the optimum, and prove nothing. But its duals change little
// from round to round, which column generation needs far more than exactness.
#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "engine/master/covering.h"
#include "engine/master/span_rows.h"

namespace hitless::engine {

class ProximalLp {
 public:
  struct Entry {
    pricing::ColumnPtr column;
    double count = 0;
    std::vector<pricing::Edge> edges;  // Those of its edges that have rows.
  };

  // It starts from the fallback columns. The problem must outlive it.
  explicit ProximalLp(const CoveringProblem& problem, SpanRows spans = {});

  // Adds to the count of a column that it has. False if it had it.
  bool add(pricing::ColumnPtr column, double count = 0);
  void solve(int sweeps, Budget& budget);
  // Of the columns that are not in use, it keeps so many, with the least reduced costs.
  void drop_idle_columns(std::size_t kept, Budget& budget);

  // Takes whole copies of an entry away, with the demand that they cover.
  void take(std::size_t entry, Units copies);
  // Sets a new demand. A column that no longer fits it passes its count to the part of it that does.
  void set_demand(const RowDemand& demand, pricing::Pricer& pricer);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const RowDemand& demand() const { return demand_; }
  [[nodiscard]] const pricing::Query& query() const { return query_; }
  [[nodiscard]] const pricing::PerEdge<double>& tolls() const { return tolls_; }
  [[nodiscard]] bool has_room_for(std::size_t entry) const;
  // The Lagrangian, whose error is the product of those in the counts and in the duals.
  [[nodiscard]] double estimate() const;
  // The cost of the counts, with fallback columns for what they leave uncovered.
  [[nodiscard]] double feasible_value() const;

 private:
  // The columns in use, and those near to it, laid out for the sweeps.
  struct Active {
    std::size_t entry = 0;
    std::size_t size = 0;
    double cost = 0;
    double step = 0;
    double count = 0;
  };

  [[nodiscard]] pricing::PerRow<double> shortfalls() const;
  void rebuild(std::vector<Entry> entries);
  void choose_active();
  template <bool HasSpans>
  void sweep();
  void start_tolls(double scale);
  void publish_tolls();

  const CoveringProblem* problem_;
  RowDemand demand_;
  pricing::Query query_;  // Its duals are the centre.
  std::vector<Entry> entries_;
  std::unordered_map<std::uint64_t, std::size_t> places_;
  pricing::PerRow<double> penalties_, duals_;  // The latter may be below 0.
  SpanRows spans_;
  pricing::PerEdge<double> tolls_, span_penalties_, span_duals_;  // As for the rows: the first is the centre.
  std::shared_ptr<const pricing::ArcValues> link_prices_;         // The query's, which copies may share.
  std::vector<Active> active_;
  std::vector<pricing::Row> active_rows_;
};

}  // namespace hitless::engine
