// One destination. Group g costs c_g and carries a_vg signals from source v, which has t_v units:
//   minimise sum_g c_g n_g,  with sum_g a_vg n_g >= t_v for each v, and n >= 0 whole.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "engine/pool.h"
#include "lp/problem.h"
#include "pricing/pricer.h"

namespace hitless::engine {

using Traffic = pricing::PerVertex<Units>;  // t

struct Placement {
  std::map<GroupId, Units> counts;  // n, where it is above 0.

  [[nodiscard]] double cost(const Pool& pool) const;
};

// The rows: one for each source in a scope.
class Rows {
 public:
  explicit Rows(const pricing::Scope& scope);

  [[nodiscard]] const std::vector<pricing::Vertex>& sources() const { return sources_; }
  [[nodiscard]] lp::RowId of(pricing::Vertex source) const { return rows_[source]; }
  // A group's coefficients. All its sources must have rows.
  [[nodiscard]] std::vector<lp::Entry> entries(const pricing::Sources& sources) const;

 private:
  std::vector<pricing::Vertex> sources_;
  pricing::PerVertex<lp::RowId> rows_;
};

// The groups that carry no more from any source than it has. Dropping a signal never costs more, so some best
// placement uses only these, and carries exactly the traffic.
[[nodiscard]] pricing::Scope scope_within(pricing::Scope scope, const Traffic& traffic);

struct Ranked {
  double reduced_cost = 0;
  GroupId group{};
  bool operator<(const Ranked& other) const {
    return std::tie(reduced_cost, group) < std::tie(other.reduced_cost, other.group);
  }
};

// The pool's groups within the query's scope, least reduced cost first, as far as it is below `most`.
[[nodiscard]] std::vector<Ranked> rank_groups(const Pool& pool, const pricing::Query& query,
                                              double most = pricing::kInfinity);

// Drops the signals that no traffic needs.
void shed_surplus(Placement& placement, const Traffic& traffic, const pricing::Basin& basin, Pool& pool);

}  // namespace hitless::engine
