#include "engine/single_block.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "engine/partition.h"
#include "hitless/errors.h"
#include "lp/branch_and_bound.h"
#include "pricing/lp_limits.h"
#include "pricing/systematic.h"

namespace hitless::engine {
namespace {

using lp::ColumnId;
using pricing::Arc;
using pricing::Basin;
using pricing::Vertex;

constexpr double kMostColumns = 5e5;

struct GroupColumns {
  std::vector<std::pair<Vertex, ColumnId>> members;  // The leader first.
  IdVector<Arc, ColumnId> primary, tree, carrier;
};

void add_vertex_rows(const Basin& basin, const GroupColumns& group, Vertex v, lp::Problem& problem) {
  std::vector<lp::Term> tree_out;
  for (const Basin::Exit& exit : basin.exits(v)) tree_out.push_back({group.tree[exit.arc], 1});
  const auto needs_way_out = [&](ColumnId cause) {
    tree_out.push_back({cause, -1});
    problem.add_row({0, lp::kInfinity}, tree_out);
    tree_out.pop_back();
  };
  for (const Basin::Exit& exit : basin.exits(v)) needs_way_out(group.tree[reverse(exit.arc)]);
  std::vector<lp::Term> starts;
  for (const auto& [source, joins] : group.members) {
    if (source != v) continue;
    starts.push_back({joins, -1});
    needs_way_out(joins);
  }
  for (const auto* flow : {&group.primary, &group.carrier}) {
    std::vector<lp::Term> terms = starts;
    for (const Basin::Exit& exit : basin.exits(v))
      terms.insert(terms.end(), {{(*flow)[exit.arc], 1}, {(*flow)[reverse(exit.arc)], -1}});
    problem.add_row({0, 0}, terms);
  }
}

void add_group(const Basin& basin, double most_signals, GroupColumns& group, lp::Problem& problem) {
  const ColumnId leader = group.members.front().second;
  for (const Arc arc : IdRange<Arc>(0, 2 * basin.edge_count())) {
    const double open = basin.tail(arc) == pricing::kDestination ? 0 : 1;
    group.primary.add(problem.add_column({basin.length(arc), {0, open}, true}));
    group.tree.add(problem.add_column({basin.length(arc), {0, open}, true}));
    group.carrier.add(problem.add_column({0, {0, most_signals * open}}));
    problem.add_row({-lp::kInfinity, 0},
                    std::vector<lp::Term>{{group.carrier[arc], 1}, {group.tree[arc], -most_signals}});
  }
  for (const pricing::Edge edge : basin.edges()) {
    std::vector<lp::Term> uses{{leader, -1}};
    for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))})
      uses.insert(uses.end(), {{group.primary[arc], 1}, {group.tree[arc], 1}});
    problem.add_row({-lp::kInfinity, 0}, uses);
  }
  for (const Vertex v : basin.other_vertices()) add_vertex_rows(basin, group, v, problem);
  std::vector<lp::Term> size{{leader, 1 - most_signals}};
  for (std::size_t i = 1; i < group.members.size(); ++i) size.push_back({group.members[i].second, 1});
  problem.add_row({-lp::kInfinity, 0}, size);
  std::vector<lp::Term> roots{{leader, -1}};
  for (const Basin::Exit& exit : basin.exits(pricing::kDestination))
    roots.push_back({group.tree[reverse(exit.arc)], 1});
  problem.add_row({0, 0}, roots);
}

std::vector<GroupColumns> build(const Instance& instance, lp::Problem& problem) {
  std::vector<GroupColumns> groups;
  for (const Vertex source : instance.traffic.ids()) {
    for (Units unit = 0; unit < instance.traffic[source]; ++unit) {
      groups.emplace_back();
      const lp::RowId assigned = problem.add_row({1, 1});
      for (GroupColumns& group : groups)
        group.members.emplace_back(source, problem.add_column({0, {0, 1}, true, {{assigned, 1}}}));
    }
  }
  for (GroupColumns& group : groups)
    add_group(instance.basin, instance.scope(Scheme::kSdc).most_signals, group, problem);
  return groups;
}

pricing::Column read_group(const Basin& basin, const GroupColumns& group, const std::vector<double>& values) {
  const auto is_set = [&](ColumnId column) { return values[index(column)] > 0.5; };
  pricing::Sources sources;
  for (const auto& [source, joins] : group.members) {
    if (is_set(joins)) sources.push_back(source);
  }
  pricing::PerEdge<Arc> primaries(basin.edge_count(), pricing::kNoArc);
  std::vector<pricing::Edge> parity;
  for (const Arc arc : group.primary.ids()) {
    if (is_set(group.primary[arc])) primaries[edge_of(arc)] = arc;
    if (is_set(group.tree[arc])) parity.push_back(edge_of(arc));
  }
  return systematic_column(basin, sources, std::move(primaries), parity);
}

}  // namespace

void check_single_block(const Instance& instance, const std::string& name) {
  const auto units =
      static_cast<double>(std::accumulate(instance.traffic.begin(), instance.traffic.end(), Units{0}));
  const double columns = units * (units + 1) / 2 + 6 * units * instance.basin.edge_count();
  if (columns <= kMostColumns) return;
  throw InputError(fmt::format(
      "--method single-block would need {:.0f} variables for the {:.0f} units to \"{}\", and its limit is "
      "{:.0f}; see --unit",
      columns, units, name, kMostColumns));
}

bool solve_single_block(const Instance& instance, Standing& standing, double gap, std::size_t memory,
                        Budget& budget) {
  lp::Problem problem;
  const std::vector<GroupColumns> groups = build(instance, problem);
  const lp::MipResult result = branch_and_bound(problem, {.cutoff = standing.cost,
                                                          .absolute_gap = gap * standing.bound.value,
                                                          .objective_step = instance.basin.grain(),
                                                          .node_memory = memory / 2,
                                                          .limits = pricing::limits_of(budget)});
  if (result.values) {
    standing.placed.clear();
    standing.cost = 0;
    for (const GroupColumns& group : groups) {
      pricing::Column column = read_group(instance.basin, group, *result.values);
      standing.cost += column.cost;
      if (!column.sources.empty()) standing.placed.emplace_back(std::move(column), 1);
    }
  }
  const bool finished = result.status != lp::Status::kLimit;
  // The search looks only below its cutoff, so its own bound says nothing of the placement that was held.
  const double proved = std::max(std::min(result.bound, standing.cost),
                                 finished ? standing.cost - gap * standing.bound.value : 0);
  standing.bound.raise({proved, BoundSource::kIntegerStep, instance.plans_of(Scheme::kSdc)});
  return !finished;
}

lp::Problem single_block_model(const Network& network, std::optional<int> max_group) {
  const Partition partition(network);
  lp::Problem problem;
  problem.offset = bridge_cost(network, partition.legs.bridges);
  for (const std::span<const Demand> run : partition.runs) {
    const Instance instance(network, partition.incidence, run, Scheme::kSdc, max_group);
    check_single_block(instance, network.name_of(run.front().destination));
    build(instance, problem);
  }
  return problem;
}

}  // namespace hitless::engine
