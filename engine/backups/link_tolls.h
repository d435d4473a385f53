// The prices of a part's links under capacities and duplex costs, by the method of multipliers. A link's
// toll, or multiplier, is its centre plus a penalty times its load beyond its capacity. Under duplex costs a
// span's whole price is a toll too, which its two links share by their loads. A ceiling on a span's tolls is
// what a unit of overflow costs, so there is always a solution.
#pragma once

#include <vector>

#include "engine/schemes/network_parts.h"

namespace hitless::engine {

class LinkTolls {
 public:
  // Links are numbered as in BackupGraph. With `counts_overflow`, only overflow costs anything: 1 a unit.
  LinkTolls(const NetworkPart& part, bool is_two_way, bool counts_overflow);

  [[nodiscard]] bool can_move() const { return is_split_ || part_->has_capacities(); }
  // Whether a span's price is shared out between its links, as under duplex costs with one-way demands.
  [[nodiscard]] bool is_split() const { return is_split_; }
  // Whether every link costs at least its span's price.
  [[nodiscard]] bool covers_prices() const { return !is_split_ && scale_ > 0; }
  [[nodiscard]] double floor(int link) const {
    return is_split_ ? 0 : span_price(edge(link)) / links_per_edge_;
  }
  [[nodiscard]] double price(int link) const { return floor(link) + tolls_[link]; }
  [[nodiscard]] double penalty(int link) const { return penalties_[edge(link)]; }
  [[nodiscard]] double typical_price() const { return typical_; }
  [[nodiscard]] pricing::Edge edge(int link) const { return pricing::Edge{link / links_per_edge_}; }

  // Sets the tolls from the loads, and moves the centres towards them.
  void follow(const std::vector<double>& loads);
  void add_load(int link, double units);

  // What a unit more of capacity each way would save.
  [[nodiscard]] double worth(pricing::Edge edge) const;
  // What a Lagrangian bound at these prices must give back.
  [[nodiscard]] double worth_of_capacity() const;
  // In the LP, which has no modules.
  [[nodiscard]] double cost(const std::vector<double>& loads) const;
  [[nodiscard]] double overflow(const std::vector<double>& loads) const;
  [[nodiscard]] double ceiling() const { return ceiling_; }

 private:
  [[nodiscard]] double span_price(pricing::Edge edge) const {
    return 2 * scale_ * part_->graph.lengths()[edge];
  }
  [[nodiscard]] int first(pricing::Edge edge) const { return index(edge) * links_per_edge_; }
  [[nodiscard]] int last(pricing::Edge edge) const { return first(edge) + links_per_edge_ - 1; }
  // Sets a span's tolls to the nearest to their raw values that are within its limits.
  void project(pricing::Edge edge);

  const NetworkPart* part_;
  int links_per_edge_;
  bool is_split_;
  double scale_;
  double typical_ = 1;
  double ceiling_ = 1;
  std::vector<double> centres_, raw_, tolls_;
  pricing::PerEdge<double> penalties_;
};

}  // namespace hitless::engine
