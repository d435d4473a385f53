#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "engine/schemes/destination_problem.h"
#include "hitless/network.h"
#include "pricing/xor/exact_pricer.h"
#include "tests/support/random.h"

namespace hitless::test {

// Nodes are numbered from 0, and named "n0" and so on.
Network make_network(int nodes, const std::vector<std::tuple<int, int, double>>& spans,
                     const std::vector<std::tuple<int, int, Units>>& demands = {});

// Bridgeless, with parallel spans, and with lengths that are by turns tied, zero, whole and real.
// All its traffic goes to node 0.
Network random_multigraph(Random& random, int nodes, int spans, int max_units);

// Two sources reach node 0, which has this degree, only across a cut of two short spans.
Network random_necked_graph(Random& random, int degree);

// The problem at the one destination that the network's traffic goes to.
struct Instance : engine::DestinationProblem {
  using DestinationProblem::DestinationProblem;

  [[nodiscard]] const pricing::XorScope& scope(Scheme scheme) const { return scopes.at(scheme); }

  std::map<Scheme, pricing::XorScope> scopes;
  std::vector<pricing::XorGroup> pair_groups;
};
Instance instance_of(const Network& network, std::optional<int> max_group = std::nullopt);

// The verifier's faults with a plan of just this column, which also checks its cost.
std::vector<std::string> faults_of(const Network& network, const pricing::DestinationGraph& graph,
                                   const pricing::XorGroup& column, Scheme scheme = Scheme::kSdc);

// Every route that visits no node twice.
std::vector<std::vector<SpanId>> simple_routes(const Network& network, NodeId from, NodeId to);

// The path of a file of the project, and its text.
std::string source_path(const std::string& relative);
std::string source_text(const std::string& relative);

}  // namespace hitless::test
