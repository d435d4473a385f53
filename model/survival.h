// Whether a group survives the failures that a plan claims besides single spans. It does if the rank of what
// arrives is the number of its signals that are still connected to the destination.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "hitless/failures.h"
#include "model/graph.h"

namespace hitless {

class SurvivalCheck {
 public:
  // Of what arrives when these streams, which are in order, carry nothing.
  using Rank = std::function<std::size_t(std::span<const int>)>;

  // The network must outlive it.
  SurvivalCheck(const Network& network, Protection protect);

  [[nodiscard]] const std::vector<Failure>& listed() const { return listed_; }
  // The group must be well formed, and survive each span alone.
  [[nodiscard]] std::optional<Failure> first_fatal(NodeId destination, const Group& group, const Rank& rank);

 private:
  [[nodiscard]] std::size_t connected_signals(const Failure& failure, NodeId destination, const Group& group);

  const Network& network_;
  std::vector<Failure> listed_;
  IdVector<SpanId, std::vector<std::size_t>> taking_;  // The listed failures that take each span, if any are.
  bool pairs_;
  std::map<std::vector<SpanId>, IdVector<NodeId, PartId>> parts_;  // After the failures that were asked of.
};

}  // namespace hitless
