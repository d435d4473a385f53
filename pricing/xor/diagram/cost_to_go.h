// The backward pass over a diagram: for each state, a lower bound on the reduced cost of the rest of a path.
//
// A pass waits mostly for memory, so costs are rounded down to whole numbers of 32 bits, which halves its
// bytes. Where that proves too coarse, the bounds can be made exact.
#pragma once

#include <array>
#include <cstdint>
#include <variant>
#include <vector>

#include <boost/core/noinit_adaptor.hpp>

#include "pricing/xor/diagram/diagram.h"

namespace hitless::pricing {

// The arc that a transition pays for.
[[nodiscard]] inline Arc arc_of(Edge edge, EdgeUse use) {
  return use == EdgeUse::kOutward || use == EdgeUse::kOutwardParity ? reverse(inward_arc(edge))
                                                                    : inward_arc(edge);
}

class CostToGo {
 public:
  // Both must outlive it.
  CostToGo(const DestinationGraph& graph, const Diagram& diagram);

  // The diagram must have states. False if the budget ran out. A listing mostly comes at the duals of the
  // proof, and then finds the bounds in place.
  [[nodiscard]] bool label(const XorQuery& query, Budget& budget);
  // For every later pass.
  void stop_rounding();
  [[nodiscard]] bool is_rounded() const { return std::holds_alternative<Table<std::int32_t>>(table_); }

  // The exact reduced cost of a transition of layer i.
  [[nodiscard]] double cost(std::size_t i, std::uint32_t transition) const {
    return costs_[first_cost_[i] + transition];
  }
  // Where a layer's values were not kept, it looks ahead to the next that were.
  [[nodiscard]] double at(std::size_t i, std::uint32_t shape, std::uint32_t state, Budget& budget) const;
  // The most that rounding takes off a path.
  [[nodiscard]] double error() const {
    return is_rounded() ? unit_ * static_cast<double>(diagram_.layers.size()) : 0;
  }

 private:
  template <class Value>
  struct Table {
    std::vector<Value> costs;
    // It is not filled, so its pages are first touched by the threads that label them.
    std::vector<Value, boost::noinit_adaptor<std::allocator<Value>>> values;
  };

  bool set_costs(const XorQuery& query);
  void load_costs(Table<std::int32_t>& table);
  void load_costs(Table<double>& table);
  template <class Value>
  bool pass(Table<Value>& table, Budget& budget);

  const DestinationGraph& graph_;
  const Diagram& diagram_;
  std::vector<std::size_t> first_cost_;  // By layer.
  std::vector<double> costs_;            // At the last duals.
  bool is_labelled_ = false;             // Whether the values are for those costs.
  double unit_ = 1;                      // The cost of a value of 1.
  std::variant<Table<std::int32_t>, Table<double>> table_;
};

}  // namespace hitless::pricing
