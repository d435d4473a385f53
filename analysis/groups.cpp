// Cuts and risks that take down the same streams are alike, so they are tried by classes. The risks that are
// fatal alone are listed, since one may hit several legs of a demand. Adding up the other fatal pairs is
// right to second order in the classes' downtime q:
//   unavailability = sum over fatal pairs {a, b} of q(a) q(b)
// What that neglects is at most the chance that three or more classes are down.
#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <vector>

#include "analysis/figures.h"
#include "analysis/losses.h"
#include "analysis/span_classes.h"
#include "analysis/timing.h"
#include "hitless/frames.h"
#include "model/graph.h"

namespace hitless::analysis {
namespace {

struct FailureClass {
  std::vector<int> streams;
  double downtime = 0;  // The share of time that any of its spans or risks is down.
  std::vector<int> risks;
  std::vector<int> lost;  // The signals that it loses alone.

  [[nodiscard]] bool loses(int signal) const { return std::ranges::binary_search(lost, signal); }
};

class GroupFigures {
 public:
  GroupFigures(const Network& network, NodeId destination, const Group& group, const Risks& risks,
               const Assumptions& assumptions)
      : network_(network),
        destination_(destination),
        group_(group),
        risks_(risks),
        assumptions_(assumptions),
        timing_(network, group, assumptions),
        losses_(losses_of(group)) {}

  void add_to(Figures& figures) {
    const auto count = static_cast<double>(group_.count);
    const std::vector<FailureClass> classes = failure_classes();
    const std::vector<double> down = double_failures(classes);
    std::vector<double> downtimes(classes.size());
    std::ranges::transform(classes, downtimes.begin(), &FailureClass::downtime);
    const double neglected = chance_of_three(downtimes);
    const std::vector<double> differential = differentials();
    std::vector<LegFigures*> legs;
    for (const NodeId source : group_.sources) {
      const std::size_t signal = legs.size();
      legs.emplace_back(&figures.legs[{source, destination_}])
          ->add(count, timing_.delivers, differential[signal], down[signal]);
      legs.back()->neglected += count * neglected;
    }
    for (const FailureClass& one : classes) {
      for (const int signal : one.lost) {
        for (const int risk : one.risks) legs[signal]->lost_to[risk] += count;
      }
    }
    std::map<std::vector<int>, std::vector<int>> lost_with;  // Most nodes carry what another does.
    for_each_place(node_uses(), [&](NodeId node, const std::vector<int>& streams) {
      const auto [lost, is_new] = lost_with.try_emplace(streams);
      if (is_new) lost->second = losses_->without(streams);
      for (const int signal : lost->second) {
        if (group_.sources[signal] != node) legs[signal]->lost_at[node] += count;
      }
    });
    for (std::size_t i = 0; i < group_.streams.size(); ++i) {
      const Stream& stream = group_.streams[i];
      double wait = static_cast<double>(stream.signals.size()) * timing_.streams[i].joins;
      for (const int input : stream.merges) wait += timing_.streams[i].joins - timing_.streams[input].arrives;
      figures.waiting[stream.from] += count * wait;
    }
    for (const int stream : timing_.received)
      figures.waiting[destination_] += count * (timing_.decodes - timing_.streams[stream].arrives);
  }

 private:
  std::vector<FailureClass> failure_classes() {
    std::map<std::vector<int>, FailureClass> by_streams;
    std::map<int, std::vector<int>> by_risk;
    for (const auto& [streams, spans] : span_classes(group_)) {
      FailureClass& one = by_streams[streams];
      for (const SpanId span : spans) {
        add_chance(one.downtime, downtime(network_, span, assumptions_));
        for (const int risk : risks_.on[span]) std::ranges::copy(streams, std::back_inserter(by_risk[risk]));
      }
    }
    for (auto& [risk, streams] : by_risk) {
      std::sort(streams.begin(), streams.end());
      streams.erase(std::unique(streams.begin(), streams.end()), streams.end());
      FailureClass& one = by_streams[streams];
      add_chance(one.downtime, risks_.downtime);
      one.risks.push_back(risk);
    }
    std::vector<FailureClass> classes;
    classes.reserve(by_streams.size());
    for (auto& [streams, one] : by_streams) {
      one.streams = streams;
      if (!one.risks.empty()) one.lost = losses_->without(streams);
      classes.push_back(std::move(one));
    }
    return classes;
  }

  std::vector<double> double_failures(const std::vector<FailureClass>& classes) {
    std::vector<double> down(group_.sources.size());
    std::vector<int> both;
    for (auto first = classes.begin(); first != classes.end(); ++first) {
      for (auto second = classes.begin(); second != first; ++second) {
        if (std::max(first->lost.size(), second->lost.size()) == down.size()) continue;
        both.clear();
        std::ranges::set_union(first->streams, second->streams, std::back_inserter(both));
        for (const int signal : losses_->without(both)) {
          if (!first->loses(signal) && !second->loses(signal))
            down[signal] += first->downtime * second->downtime;
        }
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

  [[nodiscard]] std::vector<std::pair<NodeId, int>> node_uses() const {
    std::vector<std::pair<NodeId, int>> uses;
    for (int i = 0; i < std::ssize(group_.streams); ++i) {
      for (const NodeId node : nodes_along(network_, group_.streams[i].from, group_.streams[i].spans)) {
        if (node != destination_) uses.emplace_back(node, i);
      }
    }
    return uses;
  }

  const Network& network_;
  NodeId destination_;
  const Group& group_;
  const Risks& risks_;
  const Assumptions& assumptions_;
  Timing timing_;
  std::unique_ptr<Losses> losses_;
};

}  // namespace

Figures assess_groups(const Network& network, const DestinationPlan& part, const Risks& risks,
                      const Assumptions& assumptions) {
  Figures figures;
  for (const Group& group : part.groups)
    GroupFigures(network, part.node, group, risks, assumptions).add_to(figures);
  return figures;
}

}  // namespace hitless::analysis
