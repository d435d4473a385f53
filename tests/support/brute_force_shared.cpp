#include "tests/support/brute_force_shared.h"

#include <algorithm>
#include <functional>
#include <map>

#include "hitless/planning.h"
#include "lp/simplex.h"
#include "model/backups.h"
#include "model/loads.h"
#include "model/tree_verifier.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

using SpanList = std::vector<SpanId>;
using PairCounts = std::vector<Units>;

double one_plus_one_cost(Network network, Protection protect, const Demand& demand) {
  network.demands = {{demand.source, demand.destination, 1}};
  return plan_network(network, {.scheme = Scheme::kAps, .exact = true, .threads = 1, .protect = protect})
      .plan.cost;
}

double optimum_of(const lp::Problem& problem) {
  lp::Simplex simplex(problem);
  return simplex.solve() == lp::Status::kOptimal ? simplex.objective() : -1;
}

std::vector<Demand> larger_directions(const Network& network) {
  std::map<std::pair<NodeId, NodeId>, Units> larger;
  for (const auto& [source, destination, units] : network.demands) {
    Units& most = larger[std::minmax(source, destination)];
    most = std::max(most, units);
  }
  std::vector<Demand> pairs;
  pairs.reserve(larger.size());
  for (const auto& [ends, units] : larger) pairs.push_back({ends.first, ends.second, units});
  return pairs;
}

std::map<PairCounts, double> every_tree_group(const Network& network, Protection protect,
                                              const std::vector<Demand>& pairs, int max_connections) {
  std::map<PairCounts, double> costs;
  std::vector<std::pair<std::size_t, Connection>> choices;
  PairCounts counts(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    for (const SpanList& route : simple_routes(network, pairs[i].source, pairs[i].destination))
      choices.emplace_back(i, Connection{pairs[i].source, route});
    ++counts[i];
    costs[counts] = 2 * one_plus_one_cost(network, protect, pairs[i]);
    --counts[i];
  }
  const TreeCheck check(network, protect);
  TreeGroup group{1};
  const std::function<void(std::size_t)> add_from = [&](std::size_t first) {
    for (std::size_t k = first; k < choices.size() && std::ssize(group.connections) < max_connections; ++k) {
      group.connections.push_back(choices[k].second);
      ++counts[choices[k].first];
      if (!check.find_fault(group)) {
        double& least = costs.try_emplace(counts, lp::kInfinity).first->second;
        least = std::min(least, cost_of(network, links_of(network, group)));
        add_from(k + 1);
      }
      --counts[choices[k].first];
      group.connections.pop_back();
    }
  };
  for (unsigned tree = 1; tree < 1U << network.spans.size(); ++tree) {
    group.tree.clear();
    for (const SpanId id : network.spans.ids()) {
      if ((tree >> index(id) & 1U) != 0) group.tree.push_back(id);
    }
    if (std::ssize(group.tree) < network.nodes.size()) add_from(0);
  }
  return costs;
}

double least_cover(const PairCounts& wanted, const std::map<PairCounts, double>& groups,
                   std::map<PairCounts, double>& known) {
  if (std::ranges::max(wanted) == 0) return 0;
  if (const auto found = known.find(wanted); found != known.end()) return found->second;
  double least = lp::kInfinity;
  for (const auto& [counts, cost] : groups) {
    PairCounts rest = wanted;
    for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= std::min(rest[i], counts[i]);
    if (rest != wanted) least = std::min(least, cost + least_cover(rest, groups, known));
  }
  return known[wanted] = least;
}

}  // namespace

TreeOptima tree_optima(const Network& network, Protection protect, int max_connections) {
  const std::vector<Demand> pairs = larger_directions(network);
  const std::map<PairCounts, double> groups = every_tree_group(network, protect, pairs, max_connections);
  lp::Problem problem;
  PairCounts wanted;
  wanted.reserve(pairs.size());
  for (const Demand& pair : pairs) problem.add_row({static_cast<double>(wanted.emplace_back(pair.units))});
  for (const auto& [counts, cost] : groups) {
    lp::Column column{cost};
    for (int i = 0; i < std::ssize(counts); ++i)
      column.entries.push_back({lp::RowId{i}, static_cast<double>(counts[i])});
    problem.add_column(column);
  }
  std::map<PairCounts, double> known;
  return {optimum_of(problem), least_cover(wanted, groups, known)};
}

double backup_lp_optimum(const Network& network, Protection protect) {
  lp::Problem problem;
  std::map<Link, lp::ColumnId> spare;
  std::map<std::pair<SpanList, Link>, lp::RowId> rows;
  const auto row_of = [&](const Failure& failure, Link link) {
    if (!spare.contains(link)) spare[link] = problem.add_column({network.spans[link.span].length});
    const std::array terms{lp::Term{spare[link], 1}};
    if (!rows.contains({failure.spans, link})) rows[{failure.spans, link}] = problem.add_row({}, terms);
    return rows[{failure.spans, link}];
  };
  const auto add_option = [&](lp::RowId demand, const BackupRoute& option) {
    lp::Column column{0, {}, false, {{demand, 1}}};
    for (const SpanId id : option.spans) column.cost += network.spans[id].length;
    std::map<SpanList, Failure> moving;
    for_each_move(network, protect, {&option, 1}, [&](const Failure& failure, std::span<const int> moved) {
      if (!moved.empty()) moving[failure.spans] = failure;
    });
    for (const auto& [spans, failure] : moving) {
      if (std::ranges::find_first_of(spans, option.backup) != spans.end()) return;
      NodeId at = option.from;
      for (const SpanId id : option.backup)
        column.entries.push_back(
            {row_of(failure, {id, std::exchange(at, network.spans[id].far_end(at))}), -1});
    }
    problem.add_column(column);
  };
  for (const Demand& demand : network.demands) {
    const lp::RowId row = problem.add_row({static_cast<double>(demand.units)});
    problem.add_column({one_plus_one_cost(network, protect, demand), {}, false, {{row, 1}}});
    const std::vector<SpanList> routes = simple_routes(network, demand.source, demand.destination);
    for (const SpanList& route : routes) {
      for (const SpanList& backup : routes) add_option(row, {demand.source, route, backup, 1});
    }
  }
  return optimum_of(problem);
}

}  // namespace hitless::test
