// The local search of coded path protection: a short run of ruin and recreate from a group that the master
// uses. Each step disturbs the group, then adds every connection that pays and drops any that does not. A
// step that loses a little is taken too.
#pragma once

#include <cstdint>
#include <vector>

#include "pricing/two_way/route_table.h"

namespace hitless::pricing {

// It belongs to one thread.
class TreeAnnealer {
 public:
  // All must outlive it. The prices and the duals may change between calls.
  TreeAnnealer(const TwoWayGraph& network, const PerEdge<double>& prices, const PairDuals& duals);

  // The best improving groups that it meets. The result follows from the arguments alone.
  [[nodiscard]] std::vector<ColumnPtr> search(const Query& query, const Column& start, std::uint64_t seed,
                                              int steps, Budget& budget);

 private:
  [[nodiscard]] std::uint32_t draw();
  [[nodiscard]] int below(int count);
  [[nodiscard]] double chance();
  [[nodiscard]] Vertex some_end();
  [[nodiscard]] double profit(const PricedTree& group) const;
  [[nodiscard]] bool has_room(Row row) const;
  // False if no tree could serve it in time.
  [[nodiscard]] bool could_join(Row row) const;

  // These set `weights_`, with noise, and infinite where a failure could take the edge with what it protects.
  void weigh(double noise);
  void close_for_routes();
  void close_for_route(Row row);
  void close_for_tree();

  bool disturb();
  void drop_at_random(int count);
  bool insert_some_pair();
  bool insert_across_tree();
  bool insert(Row row, double tree_surcharge, double route_surcharge);
  bool redraw(double tree_discount, double route_surcharge, double noise);
  void evict(const std::vector<Edge>& edges);
  void evict_rivals();

  void recreate();
  void add_profitable(double noise);
  bool try_to_add(Vertex from, Vertex to, bool tree_first);
  void drop_unprofitable();
  void drop_late();
  void shorten_tree();

  const TwoWayGraph& network_;
  const DestinationGraph& graph_;
  const PerEdge<double>& prices_;
  const PairDuals& duals_;
  TreeEditor editor_;
  RouteTable table_;
  const Query* query_ = nullptr;
  Budget* budget_ = nullptr;
  std::uint64_t random_ = 0;
  PricedTree group_, current_;
  std::vector<Row> dropped_;  // In this step. They may not come straight back.
  PerEdge<double> weights_;
  PerVertex<std::uint8_t> is_closed_;
  std::vector<double> noise_;
  double price_of_delay_ = 0;
  std::vector<PerVertex<double>> least_delays_;  // From each vertex, under delay limits.
  std::vector<Edge> edges_;
  Path route_;
};

}  // namespace hitless::pricing
