#include "pricing/xor/search/steiner_tree_heuristic.h"

#include <utility>

#include "model/work.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

double SteinerTreeHeuristic::solve(const SteinerNetworkProblem& problem, std::vector<StreamMove>& moves,
                                   Budget& budget) {
  const Subgraph& subgraph = problem.subgraph;
  const SignalSet all = (SignalSet{1} << problem.starts.size()) - 1;
  subtrees_.assign((all + 1) * subgraph.vertex_count, {kInfinity});
  const auto at = [&](SignalSet signals, int vertex) -> Subtree& {
    return subtrees_[signals * subgraph.vertex_count + vertex];
  };
  for (std::size_t i = 0; i < problem.starts.size(); ++i) at(SignalSet{1} << i, problem.starts[i]).cost = 0;
  for (SignalSet signals = 1; signals <= all; ++signals) {
    const SignalSet others = signals & (signals - 1);
    for (SignalSet part = others; part != 0; part = (part - 1) & others) {
      for (int vertex = 0; vertex < subgraph.vertex_count; ++vertex) {
        const double cost = at(part, vertex).cost + at(signals ^ part, vertex).cost;
        if (cost < at(signals, vertex).cost) at(signals, vertex) = {cost, -1, part};
      }
    }
    for (bool changed = true; std::exchange(changed, false);
         budget.spend(work::kTreeHeuristicArc * std::ssize(subgraph.arcs))) {
      for (int arc = static_cast<int>(subgraph.arcs.size()) - 1; arc >= 0; --arc) {
        const double cost = at(signals, subgraph.arcs[arc].from).cost + problem.price(signals, arc);
        if (cost >= at(signals, subgraph.arcs[arc].to).cost) continue;
        at(signals, subgraph.arcs[arc].to) = {cost, arc};
        changed = true;
      }
    }
  }
  moves.clear();
  if (at(all, 0).cost < kInfinity) trace(subgraph, all, 0, moves);
  return at(all, 0).cost;
}

void SteinerTreeHeuristic::trace(const Subgraph& subgraph, SignalSet signals, int vertex,
                                 std::vector<StreamMove>& moves) const {
  const Subtree& last = subtrees_[signals * subgraph.vertex_count + vertex];
  if (last.arc >= 0) {
    trace(subgraph, signals, subgraph.arcs[last.arc].from, moves);
    moves.push_back({last.arc, signals});
  } else if (last.part != 0) {
    trace(subgraph, last.part, vertex, moves);
    trace(subgraph, signals ^ last.part, vertex, moves);
  }
}

}  // namespace hitless::pricing
