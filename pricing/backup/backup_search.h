// Pricing for shared backup path protection. The master has a row for each failure f and link a, with a dual
// u_fa >= 0, and each link's duals sum to at most its price. A unit on route W with backup B then costs
//   price(W) + the sum of u_fa over the failures f that move it and the links a of B.
// So the best backup for a route is a shortest path, and the least that each demand can cost is a bound.
//
// The exact search extends routes depth first. A route costs at least its price so far, the best backup for
// the failures so far, and for each edge still to come, its price and the best backup for that edge alone.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pricing/graph/dijkstra.h"
#include "pricing/graph/pair_failures.h"

namespace hitless::pricing {

// One bridgeless part. Its failures are numbered: each edge, and then those of several.
struct BackupGraph {
  const DestinationGraph& graph;
  const PairFailures& failures;
  bool is_two_way = false;  // Whether each unit goes both ways alike, so that a link is a whole edge.

  [[nodiscard]] int link_count() const { return graph.edge_count() * (is_two_way ? 1 : 2); }
  [[nodiscard]] int link_of(Arc arc) const { return is_two_way ? index(edge_of(arc)) : index(arc); }
  [[nodiscard]] int failure_count() const {
    return graph.edge_count() + static_cast<int>(failures.all().size());
  }
  // Those that hit a route and leave its ends connected, in order.
  [[nodiscard]] std::vector<int> failures_moving(const Path& route) const;
};

struct BackupPair {
  Path route;
  Path backup;
  bool operator==(const BackupPair&) const = default;
};

class BackupDuals {
 public:
  // All are 0 at first, but for the links that a failure takes, where they are infinite.
  BackupDuals(const BackupGraph& network, std::vector<double> link_prices);

  void set(int failure, int link, double dual) {
    if (double& own = duals_[failure * prices_.size() + link]; own < kInfinity)
      own = by_link_[link * failure_count_ + failure] = dual;
  }
  [[nodiscard]] const double* at(int link) const { return &by_link_[link * failure_count_]; }
  [[nodiscard]] const double* of(int failure) const { return &duals_[failure * prices_.size()]; }
  [[nodiscard]] double price(int link) const { return prices_[link]; }

 private:
  std::size_t failure_count_;
  std::vector<double> prices_, duals_, by_link_;
};

struct BackupAnswer {
  std::optional<BackupPair> pair;  // The cheapest that was found under the cutoff.
  double bound = 0;                // No pair costs less. It is at most the cutoff.
  bool is_complete = true;
};

// It belongs to one thread.
class BackupSearch {
 public:
  // Both must outlive it.
  BackupSearch(const BackupGraph& network, const BackupDuals& duals);

  // From now on no route or backup has more delay than this.
  void set_longest(double longest) { longest_ = longest; }
  // From now on a backup pays its links' prices too, as under 1+1.
  void dedicate_backups() { is_dedicated_ = true; }

  // A quick guess: the best backup for this route, and for the best route beside this backup.
  [[nodiscard]] std::optional<BackupPair> improve(const BackupPair& known, double cutoff, Budget& budget);

  // Must come before search(), and serves all sources.
  void set_destination(Vertex destination, Budget& budget);
  // Past `max_nodes` it only bounds what is left.
  [[nodiscard]] BackupAnswer search(Vertex source, double cutoff, Work max_nodes, Budget& budget);

 private:
  void start(Vertex source, Vertex destination, double cutoff);
  void add_failures(Edge edge, std::span<const double> before, std::vector<double>& after);
  [[nodiscard]] bool find_backup(const std::vector<double>& weights, double limit);
  [[nodiscard]] bool find_quick_backup(const std::vector<double>& weights, double limit);
  [[nodiscard]] double delay_of(const Path& path) const;
  [[nodiscard]] Path backup() const {
    return quick_backup_.empty() ? paths_.path_to(destination_) : quick_backup_;
  }
  void try_route(const Path& route);
  [[nodiscard]] double least_added(Arc arc) const;
  void extend(Vertex at, double price, double backup_cost, Budget& budget);

  const BackupGraph& network_;
  const DestinationGraph& graph_;
  const BackupDuals& duals_;
  Dijkstra paths_;
  Vertex source_{}, destination_{};
  double longest_ = kInfinity;
  bool is_dedicated_ = false;
  Vertex timed_{-1};  // Where the delays lead.
  PerVertex<double> delay_to_go_;
  double backup_cost_ = 0;  // Of the last that was found,
  Path quick_backup_;       // which is this if the cheapest was too slow.
  Work label_work_ = 0;
  double cutoff_ = 0;
  BackupAnswer answer_;
  Work nodes_left_ = 0;
  std::vector<double> alone_;  // By vertex and edge: the best backup from there for that edge alone.
  PerVertex<double> to_go_;
  std::vector<std::vector<double>> weights_;  // Of the links, for each length of the route.
  Path route_;
  PerVertex<int> is_visited_;
  std::vector<int> hits_;  // By failure of several edges: how many of them the route has.
};

// The least weight of two paths that share no edge, by Suurballe's method. No 1+1 costs less.
[[nodiscard]] double least_disjoint_weight(const BackupGraph& network,
                                           const std::vector<double>& link_weights, Vertex from, Vertex to,
                                           Budget& budget);

}  // namespace hitless::pricing
