#include "engine/schemes/single_block.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "engine/schemes/decomposition.h"
#include "engine/schemes/scheme_solver.h"
#include "hitless/errors.h"
#include "lp/branch_and_bound.h"
#include "model/loads.h"
#include "pricing/lp_limits.h"
#include "pricing/xor/systematic.h"
#include "pricing/xor/xor_column.h"

namespace hitless::engine {
namespace {

using lp::ColumnId;
using pricing::Arc;
using pricing::DestinationGraph;
using pricing::Vertex;

constexpr double kMaxColumns = 5e5;

struct GroupColumns {
  std::vector<std::pair<Vertex, ColumnId>> members;  // The leader first.
  IdVector<Arc, ColumnId> primary, tree, carrier;
};

void add_vertex_rows(const DestinationGraph& graph, const GroupColumns& group, Vertex v,
                     lp::Problem& problem) {
  std::vector<lp::Term> tree_out;
  for (const DestinationGraph::Exit& exit : graph.exits(v)) tree_out.push_back({group.tree[exit.arc], 1});
  const auto needs_way_out = [&](ColumnId cause) {
    tree_out.push_back({cause, -1});
    problem.add_row({0, lp::kInfinity}, tree_out);
    tree_out.pop_back();
  };
  for (const DestinationGraph::Exit& exit : graph.exits(v)) needs_way_out(group.tree[reverse(exit.arc)]);
  std::vector<lp::Term> starts;
  for (const auto& [source, joins] : group.members) {
    if (source != v) continue;
    starts.push_back({joins, -1});
    needs_way_out(joins);
  }
  for (const auto* flow : {&group.primary, &group.carrier}) {
    std::vector<lp::Term> terms = starts;
    for (const DestinationGraph::Exit& exit : graph.exits(v))
      terms.insert(terms.end(), {{(*flow)[exit.arc], 1}, {(*flow)[reverse(exit.arc)], -1}});
    problem.add_row({0, 0}, terms);
  }
}

void add_group(const DestinationGraph& graph, double max_signals, GroupColumns& group, lp::Problem& problem) {
  const ColumnId leader = group.members.front().second;
  for (const Arc arc : IdRange<Arc>(0, 2 * graph.edge_count())) {
    const double open = graph.tail(arc) == pricing::kDestination ? 0 : 1;
    group.primary.add(problem.add_column({graph.length(arc), {0, open}, true}));
    group.tree.add(problem.add_column({graph.length(arc), {0, open}, true}));
    group.carrier.add(problem.add_column({0, {0, max_signals * open}}));
    problem.add_row({-lp::kInfinity, 0},
                    std::vector<lp::Term>{{group.carrier[arc], 1}, {group.tree[arc], -max_signals}});
  }
  for (const pricing::Edge edge : graph.edges()) {
    std::vector<lp::Term> uses{{leader, -1}};
    for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))})
      uses.insert(uses.end(), {{group.primary[arc], 1}, {group.tree[arc], 1}});
    problem.add_row({-lp::kInfinity, 0}, uses);
  }
  for (const Vertex v : graph.other_vertices()) add_vertex_rows(graph, group, v, problem);
  std::vector<lp::Term> size{{leader, 1 - max_signals}};
  for (std::size_t i = 1; i < group.members.size(); ++i) size.push_back({group.members[i].second, 1});
  problem.add_row({-lp::kInfinity, 0}, size);
  std::vector<lp::Term> roots{{leader, -1}};
  for (const DestinationGraph::Exit& exit : graph.exits(pricing::kDestination))
    roots.push_back({group.tree[reverse(exit.arc)], 1});
  problem.add_row({0, 0}, roots);
}

std::vector<GroupColumns> build(const DestinationProblem& destination, lp::Problem& problem) {
  std::vector<GroupColumns> groups;
  for (const Vertex source : destination.traffic.ids()) {
    for (Units unit = 0; unit < destination.traffic[source]; ++unit) {
      groups.emplace_back();
      const lp::RowId assigned = problem.add_row({1, 1});
      for (GroupColumns& group : groups)
        group.members.emplace_back(source, problem.add_column({0, {0, 1}, true, {{assigned, 1}}}));
    }
  }
  for (GroupColumns& group : groups)
    add_group(destination.graph, xor_codes().max_signals(destination), group, problem);
  return groups;
}

pricing::XorGroup read_group(const DestinationGraph& graph, const GroupColumns& group,
                             const std::vector<double>& values) {
  const auto is_set = [&](ColumnId column) { return values[index(column)] > 0.5; };
  pricing::Sources sources;
  for (const auto& [source, joins] : group.members) {
    if (is_set(joins)) sources.push_back(source);
  }
  pricing::PerEdge<Arc> primaries(graph.edge_count(), pricing::kNoArc);
  std::vector<pricing::Edge> parity;
  for (const Arc arc : group.primary.ids()) {
    if (is_set(group.primary[arc])) primaries[edge_of(arc)] = arc;
    if (is_set(group.tree[arc])) parity.push_back(edge_of(arc));
  }
  return systematic_group(graph, sources, std::move(primaries), parity);
}

}  // namespace

void check_single_block(const DestinationProblem& destination, const std::string& name) {
  const auto units =
      static_cast<double>(std::accumulate(destination.traffic.begin(), destination.traffic.end(), Units{0}));
  const double columns = units * (units + 1) / 2 + 6 * units * destination.graph.edge_count();
  if (columns <= kMaxColumns) return;
  throw InputError(
      fmt::format("`Options::approach = Approach::kSingleBlock` would need {:.0f} variables for the {:.0f} "
                  "units to \"{}\", and its limit is {:.0f}; see `LoadOptions::unit`",
                  columns, units, name, kMaxColumns));
}

SolveResult solve_single_block(const DestinationProblem& destination, SolveState start,
                               const SolveLimits& limits, const Interruption& interruption) {
  lp::Problem problem;
  const std::vector<GroupColumns> groups = build(destination, problem);
  const Budget budget(limits.lp, interruption);
  const double absolute_gap = limits.gap * start.bound.value;
  const lp::MipResult found = branch_and_bound(problem, {.cutoff = start.cost,
                                                         .absolute_gap = absolute_gap,
                                                         .objective_step = destination.graph.objective_step(),
                                                         .node_memory = limits.memory / 2,
                                                         .limits = pricing::limits_of(budget)});
  SolveResult result{std::move(start), LpStatus::kStalled, found.status == lp::Status::kLimit};
  SolveState& state = result.state;
  if (found.values) {
    state.solution.clear();
    state.cost = 0;
    for (const GroupColumns& group : groups) {
      pricing::XorGroup routed = read_group(destination.graph, group, *found.values);
      state.cost += routed.cost;
      if (!routed.sources.empty()) state.solution.emplace_back(make_column(std::move(routed)), 1);
    }
  }
  // The search looks only below its cutoff, so its own bound says nothing of the solution that was held.
  const double proved =
      std::max(std::min(found.bound, state.cost), result.cut_short ? 0 : state.cost - absolute_gap);
  state.bound.raise(
      {proved, BoundSource::kIntegerStep, {Scheme::kSdc, xor_codes().max_signals(destination)}});
  return result;
}

lp::Problem single_block_model(const Network& network, std::optional<int> max_group) {
  const Decomposition decomposition(network);
  lp::Problem problem;
  problem.offset = bridge_cost(network, decomposition.legs.bridges);
  for (const std::span<const Demand> run : decomposition.runs) {
    const DestinationProblem destination(network, decomposition.incidence, run, {.max_group = max_group});
    check_single_block(destination, network.name_of(run.front().destination));
    build(destination, problem);
  }
  return problem;
}

}  // namespace hitless::engine
