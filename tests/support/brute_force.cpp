#include "tests/support/brute_force.h"

#include <algorithm>
#include <limits>

#include "lp/simplex.h"

namespace hitless::test {
namespace {

constexpr NodeId kGoal{0};

class SystematicGroups {
 public:
  SystematicGroups(const Network& network, int most)
      : network_(network), most_(most), outflow_(network.nodes.size()), is_source_(network.nodes.size()) {
    for (const Demand& demand : network.demands) is_source_[demand.source] = true;
  }

  GroupCosts find() {
    decide(SpanId{0}, 0);
    return costs_;
  }

 private:
  void decide(SpanId id, double cost) {
    if (!network_.spans.contains(id)) return record(cost);
    const Span& span = network_.spans[id];
    const SpanId next{index(id) + 1};
    decide(next, cost);
    for (const NodeId from : {span.a, span.b}) {
      if (from == kGoal) continue;
      ++outflow_[from];
      --outflow_[span.far_end(from)];
      decide(next, cost + span.length);
      --outflow_[from];
      ++outflow_[span.far_end(from)];
    }
    parity_.push_back(span);
    decide(next, cost + span.length);
    parity_.pop_back();
  }

  void record(double cost) {
    if (outflow_[kGoal] == 0 || -outflow_[kGoal] > most_) return;
    for (const NodeId node : IdRange<NodeId>(1, outflow_.size())) {
      if (outflow_[node] < 0 || (outflow_[node] > 0 && !is_source_[node])) return;
    }
    if (std::count_if(parity_.begin(), parity_.end(), [](Span s) { return s.touches(kGoal); }) != 1) return;
    IdVector<NodeId, bool> joined(outflow_.size());
    joined[kGoal] = true;
    for (std::size_t round = 0; round < parity_.size(); ++round) {
      for (const Span& span : parity_) joined[span.a] = joined[span.b] = joined[span.a] || joined[span.b];
    }
    Multiset sources;
    for (const NodeId node : IdRange<NodeId>(1, outflow_.size())) {
      if (outflow_[node] > 0 && !joined[node]) return;
      sources.insert(sources.end(), outflow_[node], node);
    }
    double& best = costs_.try_emplace(sources, cost).first->second;
    best = std::min(best, cost);
  }

  const Network& network_;
  int most_;
  IdVector<NodeId, int> outflow_;
  IdVector<NodeId, bool> is_source_;
  std::vector<Span> parity_;
  GroupCosts costs_;
};

std::vector<Units> traffic_of(const Network& network) {
  std::vector<Units> traffic(network.nodes.size());
  for (const Demand& demand : network.demands) traffic[index(demand.source)] += demand.units;
  return traffic;
}

// Some group must serve the first source that is left.
double cover(const std::vector<Units>& left, const GroupCosts& groups,
             std::map<std::vector<Units>, double>& known) {
  const auto first = std::find_if(left.begin(), left.end(), [](Units units) { return units > 0; });
  if (first == left.end()) return 0;
  if (const auto found = known.find(left); found != known.end()) return found->second;
  double best = std::numeric_limits<double>::infinity();
  for (const auto& [sources, cost] : groups) {
    std::vector<Units> rest = left;
    for (const NodeId source : sources) rest[index(source)] = std::max<Units>(0, rest[index(source)] - 1);
    if (rest[first - left.begin()] < *first) best = std::min(best, cost + cover(rest, groups, known));
  }
  return known[left] = best;
}

}  // namespace

GroupCosts every_systematic_group(const Network& network, int most) {
  return SystematicGroups(network, most).find();
}

double integer_optimum(const Network& network, const GroupCosts& groups) {
  std::map<std::vector<Units>, double> known;
  return cover(traffic_of(network), groups, known);
}

// The simplex has tests of its own, by optimality conditions.
double lp_optimum(const Network& network, const GroupCosts& groups) {
  lp::Problem problem;
  for (const Units units : traffic_of(network)) problem.add_row({static_cast<double>(units), lp::kInfinity});
  for (const auto& [sources, cost] : groups) {
    std::map<NodeId, double> counts;
    for (const NodeId source : sources) ++counts[source];
    lp::Column column{.cost = cost};
    for (const auto& [source, count] : counts) column.entries.push_back({lp::RowId{index(source)}, count});
    problem.add_column(column);
  }
  lp::Simplex simplex(problem);
  return simplex.solve() == lp::Status::kOptimal ? simplex.objective() : -1;
}

}  // namespace hitless::test
