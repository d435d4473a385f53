// Spans that carry the same streams fail alike, so double cuts are tried by pairs of such classes. Adding up
// the fatal pairs is right to second order in the spans' downtime q:
//   unavailability = sum over fatal pairs of spans {a, b} of q(a) q(b)
#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <vector>

#include "analysis/exposure.h"
#include "analysis/losses.h"
#include "analysis/timing.h"
#include "hitless/frames.h"
#include "model/graph.h"

namespace hitless::analysis {
namespace {

class GroupExposure {
 public:
  GroupExposure(const Network& network, NodeId destination, const Group& group,
                const Assumptions& assumptions)
      : network_(network),
        destination_(destination),
        group_(group),
        assumptions_(assumptions),
        timing_(network, group, assumptions),
        losses_(losses_of(group)) {}

  void add_to(Exposure& exposure) {
    const auto count = static_cast<double>(group_.count);
    const std::vector<double> down = double_cuts();
    const std::vector<double> differential = differentials();
    std::vector<LegExposure*> legs;
    for (const NodeId source : group_.sources) {
      const std::size_t signal = legs.size();
      legs.emplace_back(&exposure.legs[{source, destination_}])
          ->add(count, timing_.delivers, differential[signal], down[signal]);
    }
    for (const auto& [node, streams] : streams_by_node()) {
      for (const int signal : losses_->without(streams)) {
        if (group_.sources[signal] != node) legs[signal]->lost_at[node] += count;
      }
    }
    for (std::size_t i = 0; i < group_.streams.size(); ++i) {
      const Stream& stream = group_.streams[i];
      double wait = static_cast<double>(stream.signals.size()) * timing_.streams[i].joins;
      for (const int input : stream.merges) wait += timing_.streams[i].joins - timing_.streams[input].arrives;
      exposure.waiting[stream.from] += count * wait;
    }
    for (const int stream : timing_.received)
      exposure.waiting[destination_] += count * (timing_.decodes - timing_.streams[stream].arrives);
  }

 private:
  std::vector<double> double_cuts() {
    std::map<SpanId, std::vector<int>> by_span;
    for (int i = 0; i < std::ssize(group_.streams); ++i) {
      for (const SpanId span : group_.streams[i].spans) by_span[span].push_back(i);
    }
    std::map<std::vector<int>, double> classes;  // With the share of time that any of its spans is down.
    for (const auto& [span, streams] : by_span) {
      double& down = classes[streams];
      down += (1 - down) * downtime(network_, span, assumptions_);
    }
    std::vector<double> down(group_.sources.size());
    std::vector<int> both;
    for (auto first = classes.begin(); first != classes.end(); ++first) {
      for (auto second = classes.begin(); second != first; ++second) {
        both.clear();
        std::ranges::set_union(first->first, second->first, std::back_inserter(both));
        for (const int signal : losses_->without(both)) down[signal] += first->second * second->second;
      }
    }
    return down;
  }

  [[nodiscard]] std::vector<double> differentials() const {
    const Recovery intact = recover(group_, {});
    std::vector<double> first(group_.sources.size(), std::numeric_limits<double>::infinity());
    std::vector<double> last(group_.sources.size(), 0);
    for (const int stream : timing_.received) {
      for (const int signal : intact.streams[stream]) {
        first[signal] = std::min(first[signal], timing_.streams[stream].arrives);
        last[signal] = std::max(last[signal], timing_.streams[stream].arrives);
      }
    }
    for (std::size_t i = 0; i < last.size(); ++i) last[i] -= first[i];
    return last;
  }

  [[nodiscard]] std::map<NodeId, std::vector<int>> streams_by_node() const {
    std::map<NodeId, std::vector<int>> by_node;
    for (int i = 0; i < std::ssize(group_.streams); ++i) {
      for (const NodeId node : nodes_along(network_, group_.streams[i].from, group_.streams[i].spans))
        by_node[node].push_back(i);
    }
    by_node.erase(destination_);
    return by_node;
  }

  const Network& network_;
  NodeId destination_;
  const Group& group_;
  const Assumptions& assumptions_;
  Timing timing_;
  std::unique_ptr<Losses> losses_;
};

}  // namespace

Exposure expose_groups(const Network& network, const DestinationPlan& part, const Assumptions& assumptions) {
  Exposure exposure;
  for (const Group& group : part.groups)
    GroupExposure(network, part.node, group, assumptions).add_to(exposure);
  return exposure;
}

}  // namespace hitless::analysis
