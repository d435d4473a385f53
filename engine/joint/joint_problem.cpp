#include "engine/joint/joint_problem.h"

#include <algorithm>

#include "engine/schemes/limited_pricer.h"
#include "engine/schemes/scheme_solver.h"

namespace hitless::engine {

JointDestination::JointDestination(const Network& network, const DestinationProblem& own, Scheme scheme,
                                   const Options& options, std::size_t memory)
    : problem(&own),
      pricer(make_limited_pricer(own, scheme, options, memory)),
      limits(solver_of(scheme).by_destination->limits(own, scheme)),
      links(links_of(network, own.graph)),
      pairs(own.pairs.size(), -1) {
  if (!solver_of(scheme).by_destination->adds_groups(own, scheme)) {
    limits.max_size = 1;
    for (int& most : limits.max_per_row) most = std::min(most, 1);
  }
  for (const pricing::Vertex source : own.sources) pairs[row_of(source)] = add(own.pairs[row_of(source)]);
}

int JointDestination::add(const pricing::ColumnPtr& column) {
  pricing::ArcList arcs = column->link_loads();
  std::sort(arcs.begin(), arcs.end());
  const std::uint64_t key = pricing::MultisetHash()(arcs) + 3 * pricing::MultisetHash()(column->rows);
  const auto [known, is_new] = numbers_.try_emplace(key, static_cast<int>(pool.size()));
  if (!is_new && pool[known->second].column->rows == column->rows &&
      pool[known->second].column->cost == column->cost)
    return known->second;
  lp::SparseVector loads;
  for (const pricing::Arc arc : arcs) {
    if (loads.empty() || loads.back().index != links[arc]) loads.push_back({links[arc], 0});
    ++loads.back().value;
  }
  bytes += column->bytes() + sizeof(lp::Nonzero) * loads.capacity();
  pool.push_back({column, std::move(loads)});
  return static_cast<int>(pool.size()) - 1;
}

JointSolution::JointSolution(std::span<const JointDestination> destinations, int link_count)
    : loads(link_count) {
  rest.reserve(destinations.size());
  for (const JointDestination& own : destinations)
    rest.push_back(pricing::reindexed<pricing::Row>(own.problem->traffic));
}

void JointSolution::add(std::span<const JointDestination> destinations, JointColumn column, Units copies) {
  const JointDestination::Known& known = destinations[column.destination].pool[column.number];
  if ((counts[column] += copies) == 0) counts.erase(column);
  add_multiple(loads, static_cast<double>(copies), known.loads);
  for (const pricing::Row row : known.column->rows) rest[column.destination][row] -= copies;
}

Units JointSolution::copies_that_fit(std::span<const JointDestination> destinations,
                                     JointColumn column) const {
  const pricing::Rows& rows = destinations[column.destination].pool[column.number].column->rows;
  return engine::copies_that_fit(rows, rest[column.destination]);
}

void JointSolution::complete(std::span<const JointDestination> destinations) {
  for (int d = 0; d < std::ssize(destinations); ++d) {
    for (const pricing::Row row : rest[d].ids()) {
      if (rest[d][row] > 0) add(destinations, {d, destinations[d].pairs[row]}, rest[d][row]);
    }
  }
}

}  // namespace hitless::engine
