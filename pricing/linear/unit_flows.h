// A linear group's flows, one unit of capacity at a time. A carrier is a signal at its source, or one unit on
// an arc, and a turn passes from a carrier to a unit that leaves where it ends. A flow gives each signal its
// own path of turns to the destination.
//
// Every turn that any flow takes may become an input of the code, so each failure's flow starts from the
// intact one, and mends it with the fewest new turns. A new turn into a unit of the intact flow would mix
// another signal into one that could arrive uncoded, and costs more.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "pricing/linear/linear_group.h"

namespace hitless::pricing {

class UnitFlows {
 public:
  static constexpr int kUnused = -1;
  // For each carrier, the one before it on its path. The signals come first, and then the units, in order.
  using Flow = std::vector<int>;

  // The first `ordered` of the group's arcs take only earlier ones as inputs, and the rest take any.
  UnitFlows(const DestinationGraph& graph, const LinearGroup& group, int ordered);

  [[nodiscard]] int signal_count() const { return signals_; }
  [[nodiscard]] int carrier_count() const { return static_cast<int>(carriers_.size()); }
  [[nodiscard]] Arc arc(int unit) const { return carriers_[unit].arc; }
  [[nodiscard]] bool is_cut(int unit, const EdgeFailure& failure) const;
  // Those that take some of its arcs, each way of doing so once.
  [[nodiscard]] std::vector<EdgeFailure> failures_that_touch(const Failures& failures) const;

  // These are false if there is no such flow. The intact one must be routed first.
  bool route_intact(Budget& budget);
  bool route(const EdgeFailure& failure, Flow& flow, Budget& budget);
  bool survives(const Failures& failures, Budget& budget);
  [[nodiscard]] const Flow& intact() const { return intact_; }

 private:
  struct Carrier {
    Arc arc = kNoArc;
    Vertex end{};
    int rank = -1;  // Its arc's, in the order.
  };
  struct Label {
    double cost = kInfinity;
    int parent = kUnused;
    int turned_to = kUnused;  // The unit that the parent now feeds, or none if the parent is given up.
  };

  [[nodiscard]] double turn_cost(int from, int to) const;
  void expand(int from, const Flow& flow);
  void reach(int carrier, const Label& label);
  bool augment(int signal, Flow& flow, Budget& budget);

  const DestinationGraph& graph_;
  int signals_;
  int ordered_;
  std::vector<Carrier> carriers_;
  PerVertex<std::vector<int>> leaving_;                         // The units.
  Flow intact_;                                                 // Empty until it is routed.
  std::vector<int> intact_signal_;                              // By carrier: whose path it is on.
  std::vector<boost::container::small_vector<int, 4>> inputs_;  // By unit: the turns that some flow takes.
  std::vector<std::uint8_t> is_down_;
  std::vector<Label> labels_;
  std::vector<std::pair<double, int>> heap_;
};

}  // namespace hitless::pricing
