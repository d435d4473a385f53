#include "tests/support/brute_force_shared.h"

#include <algorithm>
#include <functional>
#include <map>

#include "hitless/planning.h"
#include "lp/simplex.h"
#include "model/backups.h"
#include "model/graph.h"
#include "model/limits.h"
#include "model/plan.h"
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

// Tries each way to serve each unit in turn.
class LimitedSearch {
 public:
  LimitedSearch(const Network& network, const Options& options)
      : network_(network),
        check_(network, options.protect),
        plan_{.scheme = options.scheme, .network = network} {
    plan_.protect = options.protect;
    plan_.limits = options.limits;
    for (const Demand& demand : options.scheme == Scheme::kCpp ? larger_directions(network) : network.demands)
      units_.insert(units_.end(), demand.units, demand);
    for (std::size_t i = 0; i < units_.size(); ++i) list_pairs(i);
    for (unsigned tree = 1; options.scheme == Scheme::kCpp && tree < 1U << network.spans.size(); ++tree) {
      TreeGroup group{1};
      for (const SpanId id : network.spans.ids()) {
        if ((tree >> index(id) & 1U) != 0) group.tree.push_back(id);
      }
      list_groups(group, 0, 0);
    }
  }

  LimitedOptima run() {
    serve(0, {});
    return best_;
  }

 private:
  struct Piece {
    unsigned units = 0;  // A bit for each.
    SharedPlan parts;
  };

  [[nodiscard]] double length(const SpanList& route) const {
    double sum = 0;
    for (const SpanId id : route) sum += network_.spans[id].length;
    return sum;
  }

  [[nodiscard]] double longest(NodeId from, NodeId to) const {
    double ms = plan_.limits.max_delay_ms.value_or(lp::kInfinity);
    for (const DelayLimit& limit : network_.delay_limits) {
      if (plan_.limits.demand_delays && limit.source == from && limit.destination == to)
        ms = std::min(ms, limit.max_delay_ms);
    }
    return length_for(plan_.limits, ms);
  }

  [[nodiscard]] double along(const SpanList& tree, NodeId from, NodeId to) const {
    for (const SpanList& route : simple_routes(network_, from, to)) {
      if (std::ranges::all_of(route, [&](SpanId id) { return std::ranges::count(tree, id) > 0; }))
        return length(route);
    }
    return lp::kInfinity;
  }

  [[nodiscard]] bool is_in_time(const TreeGroup& group) const {
    const auto far_end = [&](const Connection& c) { return nodes_along(network_, c.from, c.spans).back(); };
    const auto can_wait = [&](NodeId sender, NodeId receiver) {
      return std::ranges::all_of(group.connections, [&](const Connection& c) {
        return length(c.spans) +
                   std::max(along(group.tree, c.from, receiver), along(group.tree, far_end(c), receiver)) <=
               longest(sender, receiver);
      });
    };
    return std::ranges::all_of(group.connections, [&](const Connection& c) {
      return can_wait(c.from, far_end(c)) && can_wait(far_end(c), c.from);
    });
  }

  // Under cpp a 1+1 has the loads of a tree of one connection, without its delay.
  void list_pairs(std::size_t unit) {
    const auto [from, to, count] = units_[unit];
    const bool is_two_way = plan_.scheme == Scheme::kCpp;
    const double limit = std::min(longest(from, to), is_two_way ? longest(to, from) : lp::kInfinity);
    for (const SpanList& route : simple_routes(network_, from, to)) {
      for (const SpanList& backup : simple_routes(network_, from, to)) {
        TreeGroup group{1};
        group.connections.push_back({from, route});
        group.tree = backup;
        std::sort(group.tree.begin(), group.tree.end());
        if (std::max(length(route), length(backup)) > limit || check_.find_fault(group)) continue;
        SharedPlan& parts = pieces_.emplace_back(Piece{1U << unit}).parts;
        is_two_way ? parts.trees.push_back(group) : parts.routes.push_back({from, route, backup, 1});
      }
    }
  }

  void list_groups(TreeGroup& group, std::size_t first, unsigned served) {
    for (std::size_t i = first; i < units_.size(); ++i) {
      for (const SpanList& route : simple_routes(network_, units_[i].source, units_[i].destination)) {
        group.connections.push_back({units_[i].source, route});
        if (!check_.find_fault(group) && is_in_time(group)) {
          if (served != 0) pieces_.emplace_back(Piece{served | 1U << i}).parts.trees.push_back(group);
          list_groups(group, i + 1, served | 1U << i);
        }
        group.connections.pop_back();
      }
    }
  }

  void serve(unsigned served, const SharedPlan& so_far) {
    if (served + 1 == 1U << units_.size()) return weigh(so_far);
    for (const auto& [units, parts] : pieces_) {
      if ((units & served) != 0 || (units & (served + 1)) == 0) continue;
      SharedPlan more = so_far;
      more.trees.insert(more.trees.end(), parts.trees.begin(), parts.trees.end());
      more.routes.insert(more.routes.end(), parts.routes.begin(), parts.routes.end());
      serve(served | units, more);
    }
  }

  void weigh(const SharedPlan& parts) {
    plan_.shared = parts;
    const LinkLoads loads = link_loads(plan_);
    double overflow = 0;
    for (const Shortfall::Addition& addition : overloads(network_, plan_.limits, loads))
      overflow += static_cast<double>(addition.units);
    best_.overflow = std::min(best_.overflow, overflow);
    if (overflow == 0) best_.cost = std::min(best_.cost, paid_cost(network_, plan_.limits, loads));
  }

  const Network& network_;
  TreeCheck check_;
  Plan plan_;
  std::vector<Demand> units_;
  std::vector<Piece> pieces_;
  LimitedOptima best_;
};

}  // namespace

LimitedOptima limited_optima(const Network& network, const Options& options) {
  return LimitedSearch(network, options).run();
}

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
