// The figures of coded path protection. As for groups, unavailability is summed over the pairs of events that
// are fatal only together. An event is a cut of one route, a cut of one span of the tree, or a risk.
#include <algorithm>
#include <iterator>
#include <map>
#include <vector>

#include "analysis/figures.h"
#include "analysis/timing.h"
#include "model/loads.h"
#include "model/tree_verifier.h"

namespace hitless::analysis {
namespace {

class TreeFigures {
 public:
  TreeFigures(const Network& network, const TreeGroup& group, const Risks& risks,
              const Assumptions& assumptions)
      : network_(network), group_(group), assumptions_(assumptions), down_(group.connections.size()) {
    std::vector<SpanId> used = spans_of(group);
    std::sort(used.begin(), used.end());
    std::map<int, std::vector<SpanId>> by_risk;
    for (const SpanId id : used) {
      for (const int risk : risks.on[id]) by_risk[risk].push_back(id);
      for (const NodeId node : {network.spans[id].a, network.spans[id].b}) spans_at_[node].push_back(id);
    }
    for (const Connection& connection : group.connections) {
      Event& event = events_.emplace_back(Event{{connection.spans.front()}});
      for (const SpanId id : connection.spans) add_chance(event.downtime, downtime(network, id, assumptions));
    }
    for (const SpanId id : group.tree) events_.push_back({{id}, downtime(network, id, assumptions)});
    for (const auto& [risk, spans] : by_risk)
      events_.push_back({spans, risks.downtime, risk, lost_connections(network, group, spans)});
  }

  void add_to(Figures& figures) {
    add_pairs_of_cuts();
    add_pairs_with_risks();
    std::vector<double> downtimes(events_.size());
    std::ranges::transform(events_, downtimes.begin(), &Event::downtime);
    const double neglected = chance_of_three(downtimes);
    const auto count = static_cast<double>(group_.count);
    const TreeDelays delays(network_, group_, pace_of(assumptions_));
    std::vector<LegFigures*> legs;  // By the end that receives.
    legs.reserve(delays.ends.size());
    for (std::size_t i = 0; i < delays.ends.size(); ++i) {
      const TreeDelays::End& end = delays.ends[i];
      LegFigures& leg = *legs.emplace_back(&figures.legs[{delays.ends[i ^ 1U].node, end.node}]);
      leg.add(count, end.waits + pace_of(assumptions_).per_sum, end.waits - end.route, down_[i / 2]);
      leg.neglected += count * neglected;
      // It keeps what it sent, as well as what it received, since it may have to take that out of the sum.
      figures.waiting[end.node] += count * (end.waits + end.waits - end.route);
    }
    const std::vector<double> held = holding_times(delays);
    for (std::size_t i = 0; i < held.size(); ++i) {
      const TreeDelays::Sum& sum = delays.sums[i];
      figures.waiting[sum.span ? network_.spans[*sum.span].far_end(sum.node) : sum.node] += count * held[i];
    }
    for (const Event& event : events_) {
      for (const int lost : event.lost) {
        for (const int end : {2 * lost, 2 * lost + 1}) legs[end]->lost_to[event.risk] += count;
      }
    }
    for (const auto& [node, spans] : spans_at_) {
      for (const int lost : lost_connections(network_, group_, spans)) {
        if (delays.ends[2 * lost].node == node || delays.ends[2 * lost + 1].node == node) continue;
        for (const int end : {2 * lost, 2 * lost + 1}) legs[end]->lost_at[node] += count;
      }
    }
  }

 private:
  struct Event {
    std::vector<SpanId> spans;  // In order. One of a route's stands for them all.
    double downtime = 0;
    int risk = -1;
    std::vector<int> lost;  // The connections that it loses alone.

    [[nodiscard]] bool loses(int connection) const { return std::ranges::binary_search(lost, connection); }
  };

  [[nodiscard]] std::vector<int> lost_to_both(const Event& first, const Event& second) const {
    std::vector<SpanId> both;
    std::ranges::set_union(first.spans, second.spans, std::back_inserter(both));
    return lost_connections(network_, group_, both);
  }

  // A cut route is lost with any other. A cut in the tree that parts the ends of some connection leaves a
  // term on both sides, so it is fatal with every route or with none.
  void add_pairs_of_cuts() {
    const std::size_t routes = down_.size();
    double fatal = 0;
    for (std::size_t i = 0; i < routes + group_.tree.size(); ++i) {
      if (i < routes || !lost_to_both(events_[0], events_[i]).empty()) fatal += events_[i].downtime;
    }
    for (std::size_t i = 0; i < routes; ++i) down_[i] = events_[i].downtime * (fatal - events_[i].downtime);
  }

  void add_pairs_with_risks() {
    for (std::size_t i = down_.size() + group_.tree.size(); i < events_.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        for (const int lost : lost_to_both(events_[i], events_[k])) {
          if (!events_[i].loses(lost) && !events_[k].loses(lost))
            down_[lost] += events_[i].downtime * events_[k].downtime;
        }
      }
    }
  }

  const Network& network_;
  const TreeGroup& group_;
  const Assumptions& assumptions_;
  std::vector<Event> events_;  // The routes, the tree's spans, and then the risks.
  std::vector<double> down_;   // By connection.
  std::map<NodeId, std::vector<SpanId>> spans_at_;
};

}  // namespace

Figures assess_tree(const Network& network, const TreeGroup& group, const Risks& risks,
                    const Assumptions& assumptions) {
  Figures figures;
  TreeFigures(network, group, risks, assumptions).add_to(figures);
  return figures;
}

}  // namespace hitless::analysis
