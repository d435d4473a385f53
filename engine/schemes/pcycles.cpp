// p-cycles: shortest working routes, and then spare capacity for them. Each bridgeless part is one covering
// problem, with a row for each loaded link. Its bounds and proofs are for those routes.
#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "engine/master/memory.h"
#include "engine/master/work_shares.h"
#include "engine/schemes/scheme_solver.h"
#include "hitless/errors.h"
#include "model/cycle_verifier.h"
#include "model/graph.h"
#include "pricing/cycles/cycle_pricer.h"

namespace hitless::engine {
namespace {

using pricing::Arc;
using pricing::DestinationGraph;
using pricing::Vertex;
using LinkUnits = std::map<Link, Units>;

constexpr Work kDefaultCycleWork = 10 * kSecond;
constexpr Work kCycleBranching = kSecond;  // Cycles are few and large, so more seldom helps.

// Vertices are in order of distance, so one sweep inwards carries every unit down the shortest-path tree.
void add_working_loads(const DestinationProblem& destination, LinkUnits& loads) {
  const DestinationGraph& graph = destination.graph;
  Traffic passing = destination.traffic;
  for (int i = graph.vertex_count() - 1; i > 0; --i) {
    const Vertex v{i};
    if (passing[v] == 0) continue;
    const Arc arc = graph.shortest_path_arc(v);
    loads[graph.link(arc)] += passing[v];
    passing[graph.head(arc)] += passing[v];
  }
}

CoveringProblem spare_problem(const DestinationGraph& graph, const LinkUnits& loads) {
  CoveringProblem problem{.limits = {.max_size = 2 * graph.edge_count(), .can_drop_rows = false},
                          .objective_step = graph.objective_step(),
                          .plans = {Scheme::kPcycle}};
  for (const Arc arc : graph.arcs()) {
    const auto load = loads.find(graph.link(arc));
    problem.demand.add(load != loads.end() ? load->second : 0);
    problem.limits.max_per_row.add(load != loads.end() ? 1 : 0);
  }
  for (const Arc arc : graph.arcs()) {
    problem.fallback.add(problem.demand[row_of(arc)] == 0
                             ? nullptr
                             : std::make_shared<const pricing::CycleColumn>(graph, problem.limits,
                                                                            shortest_protection(graph, arc)));
  }
  return problem;
}

void require_protected(const Network& network, const LinkUnits& loads, CyclePlan cycles) {
  for (const auto& [link, units] : loads) cycles.routes.push_back({link.from, {link.span}, units});
  Coverage covered;
  std::vector<std::string> faults;
  check_cycle_plan(network, cycles, covered, faults);
  if (!faults.empty()) throw InternalError("the cycles failed verification: " + faults.front());
}

class PCycles final : public NetworkScheme {
 public:
  [[nodiscard]] Plan solve(const NetworkProblem& problem, const Options& options,
                           const Interruption& interruption) const override {
    const IdVector<NodeId, PartId> part_of =
        connected_parts(problem.network, problem.decomposition.legs.is_bridge);
    std::map<PartId, const DestinationGraph*> parts;
    LinkUnits loads;
    for (const DestinationProblem* destination : problem.destinations) {
      parts.emplace(part_of[destination->node()], &destination->graph);
      add_working_loads(*destination, loads);
    }
    double total_edges = 0;
    for (const auto& [part, graph] : parts) total_edges += graph->edge_count();

    Plan plan{.scheme = Scheme::kPcycle, .cost = problem.working_cost, .lower_bound = problem.working_cost};
    CyclePlan& cycles = plan.cycles.emplace(CyclePlan{.lp_proven = true});
    for (const auto& [part, graph] : parts) {
      const Work work = work_limit(options, kDefaultCycleWork, graph->edge_count() / total_edges);
      CoveringSolver solver(spare_problem(*graph, loads), make_cycle_pricer(*graph), {},
                            pool_share(options.memory_limit));
      const SolveState state = solver
                                   .solve({.bound = {.holds_for = {Scheme::kPcycle}}},
                                          {.lp = work,
                                           .integer = kCycleBranching,
                                           .memory = options.memory_limit,
                                           .gap = options.gap},
                                          interruption)
                                   .state;
      for (const auto& [column, count] : state.solution) {
        const pricing::Cycle& cycle = static_cast<const pricing::CycleColumn&>(*column).cycle;
        Route& route = cycles.cycles.emplace_back(Route{graph->link(cycle.front()).from, {}, count});
        for (const Arc arc : cycle) route.spans.push_back(graph->link(arc).span);
      }
      plan.cost += state.cost;
      plan.lower_bound += state.bound.reported_for(state.cost);
      cycles.spare_lp_value += std::min(state.lp_value, state.cost);
      cycles.lp_proven = cycles.lp_proven && state.lp_proven;
    }
    require_protected(problem.network, loads, cycles);
    return plan;
  }

  void complete(const NetworkProblem& problem, Plan& plan) const override {
    for (const DestinationProblem* destination : problem.destinations) {
      const DestinationGraph& graph = destination->graph;
      for (const Vertex source : destination->sources) {
        Route& route = plan.cycles.value().routes.emplace_back(
            Route{graph.node(source), {}, destination->traffic[source]});
        for (Vertex v = source; v != pricing::kDestination; v = graph.head(graph.shortest_path_arc(v)))
          route.spans.push_back(graph.link(graph.shortest_path_arc(v)).span);
      }
    }
  }
};

}  // namespace

const NetworkScheme& p_cycles() {
  static const PCycles solver;
  return solver;
}

}  // namespace hitless::engine
