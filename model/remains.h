// The connected parts that remain of a network, found again for one failure after another.
#pragma once

#include <span>

#include "hitless/network.h"

namespace hitless {

// A part is named by one of its nodes. Each cut() takes nearly linear time, and allocates nothing.
class Remains {
 public:
  // The network must outlive it. Nothing is cut at first.
  explicit Remains(const Network& network);

  // Those of the call before are mended.
  void cut(std::span<const SpanId> spans);

  [[nodiscard]] NodeId part_of(NodeId node) const { return parent_[node]; }
  [[nodiscard]] int size_of(NodeId part) const { return size_[part]; }
  [[nodiscard]] bool connects(const Demand& demand) const {
    return parent_[demand.source] == parent_[demand.destination];
  }

 private:
  NodeId find_root(NodeId node);

  const Network& network_;
  IdVector<SpanId, bool> is_cut_;
  IdVector<NodeId, NodeId> parent_;
  IdVector<NodeId, int> size_;
};

}  // namespace hitless
