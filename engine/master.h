// The LP of covering.h over some of the pool's groups. Its duals y >= 0 are what pricing is asked about.
#pragma once

#include <span>
#include <vector>

#include "engine/covering.h"
#include "lp/simplex.h"

namespace hitless::engine {

class Master {
 public:
  struct Share {
    GroupId group{};
    double count = 0;
  };

  using Inverse = pricing::PerVertex<std::vector<double>>;

  // Starts from 1+1, which the pool must hold for every source.
  Master(const Pool& pool, const Traffic& traffic, pricing::Scope scope);

  // Brings in the pool's groups that improve it, until none does. False if the budget ran out first.
  bool solve(Budget& budget);
  // The next solve starts from the basis that it has.
  void set_traffic(const Traffic& traffic);
  // Lowers the traffic, and bars the groups that no longer fit it.
  void leave(const Traffic& rest);

  // Of the last solve that finished; until one does for this traffic, of 1+1.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const pricing::Query& query() const { return query_; }
  [[nodiscard]] const std::vector<Share>& basis() const { return basis_; }
  [[nodiscard]] std::vector<const pricing::Column*> basic_columns() const;
  // For each source, how one more unit would change the counts of the basis.
  // Empty unless the last solve finished.
  [[nodiscard]] Inverse inverse(Budget& budget);

 private:
  [[nodiscard]] lp::Column column_for(GroupId group) const;
  [[nodiscard]] lp::Bounds row_bounds(pricing::Vertex source) const;
  void start_from_pairs();
  void set_sides(const Traffic& traffic);
  void rebuild(std::vector<GroupId> groups, std::span<const lp::RowId> slack_rows);
  void list_new_groups();
  void bar_misfits();
  void read_solution();
  void trim_duals();
  void drop_idle_columns();
  bool add_improving_columns(Budget& budget);

  const Pool* pool_;
  Traffic traffic_;
  Rows rows_;
  double unit_ = 1;  // The LP counts in this many units.
  lp::Simplex simplex_;
  std::vector<GroupId> groups_;  // By LP column.
  IdVector<GroupId, bool> in_lp_;
  std::vector<GroupId> candidates_;  // Those in scope, of as many as in_lp_ covers.
  pricing::Query query_;
  std::vector<Share> basis_;
  double value_ = 0;
  bool solved_ = false;
};

}  // namespace hitless::engine
