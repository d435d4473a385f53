#include "tests/support/brute_force.h"

#include <algorithm>
#include <bit>
#include <cstdint>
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

// The links of a path, as bits: 2s for span s from a to b, and 2s + 1 for the way back.
using Links = std::uint64_t;

Links spans_of(Links links) { return (links | links >> 1U) & 0x5555'5555'5555'5555U; }

class CodedGroups {
 public:
  CodedGroups(const Network& network, Scheme scheme, int most)
      : network_(network), scheme_(scheme), most_(most), routes_(network.nodes.size()) {
    for (const Demand& demand : network.demands) list_routes(demand.source, demand.source, 0, 0);
  }

  GroupCosts find() {
    add_signal();
    return costs_;
  }

 private:
  void list_routes(NodeId source, NodeId at, std::uint64_t visited, Links links) {
    if (at == kGoal) return routes_[source].push_back(links);
    if ((visited >> index(at) & 1U) != 0) return;
    for (const SpanId id : network_.spans.ids()) {
      const Span& span = network_.spans[id];
      if (!span.touches(at)) continue;
      list_routes(source, span.far_end(at), visited | 1U << index(at),
                  links | Links{1} << (2 * index(id) + (at == span.a ? 0 : 1)));
    }
  }

  // Every tree can be grown a leaf at a time, with its signals in some order.
  void add_signal() {
    const int leaf = static_cast<int>(code_.size()) + 1;
    for (const NodeId source : routes_.ids()) {
      for (int parent = 0; parent < leaf && leaf <= most_ && !routes_[source].empty(); ++parent) {
        code_.push_back({parent, leaf});
        sources_.push_back(source);
        route_code();
        add_signal();
        code_.pop_back();
        sources_.pop_back();
      }
    }
  }

  void route_code() {
    paths_.clear();
    for (int signal = 0; signal < std::ssize(code_); ++signal) {
      for (const int subgroup : code_[signal]) paths_.emplace_back(signal, subgroup);
    }
    clash_.assign(paths_.size(), {});
    for (std::size_t p = 0; p < paths_.size(); ++p) {
      for (std::size_t q = 0; q < p; ++q) {
        const bool apart = scheme_ == Scheme::kCdc ? !decodable(code_, {paths_[p], paths_[q]})
                                                   : paths_[p].second != paths_[q].second;
        if (apart) clash_[p].push_back(q);
      }
    }
    Multiset key = sources_;
    std::sort(key.begin(), key.end());
    best_ = costs_.contains(key) ? costs_[key] : std::numeric_limits<double>::max();
    chosen_.assign(paths_.size(), 0);
    paid_.assign(code_.size() + 1, 0);
    route_path(0, 0);
    if (best_ < std::numeric_limits<double>::max()) costs_[key] = best_;
  }

  void route_path(std::size_t p, double cost) {
    if (cost >= best_) return;
    if (p == paths_.size()) {
      best_ = cost;
      return;
    }
    Links barred = 0;
    for (const std::size_t q : clash_[p]) barred |= spans_of(chosen_[q]);
    const Links paid = paid_[paths_[p].second];
    for (const Links route : routes_[sources_[paths_[p].first]]) {
      if ((spans_of(route) & barred) != 0) continue;
      double added = 0;
      for (Links rest = route & ~paid; rest != 0; rest &= rest - 1)
        added += network_.spans[SpanId{std::countr_zero(rest) / 2}].length;
      chosen_[p] = route;
      paid_[paths_[p].second] = paid | route;
      route_path(p + 1, cost + added);
    }
    paid_[paths_[p].second] = paid;
  }

  const Network& network_;
  Scheme scheme_;
  int most_;
  IdVector<NodeId, std::vector<Links>> routes_;
  Code code_;
  std::vector<NodeId> sources_;
  std::vector<CodePath> paths_;
  std::vector<std::vector<std::size_t>> clash_;
  std::vector<Links> chosen_, paid_;
  double best_ = 0;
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

GroupCosts every_coded_group(const Network& network, Scheme scheme, int most) {
  return scheme == Scheme::kSdc ? every_systematic_group(network, most)
                                : CodedGroups(network, scheme, most).find();
}

bool decodable(const Code& code, const std::vector<CodePath>& lost) {
  std::vector<unsigned> rows(code.size() + 1);
  for (int signal = 0; signal < std::ssize(code); ++signal) {
    for (const int subgroup : code[signal]) {
      if (std::find(lost.begin(), lost.end(), CodePath(signal, subgroup)) == lost.end())
        rows[subgroup] |= 1U << signal;
    }
  }
  std::vector<unsigned> basis;
  for (unsigned row : rows) {
    for (const unsigned earlier : basis) row = std::min(row, row ^ earlier);
    if (row != 0) basis.push_back(row);
  }
  return basis.size() == code.size();
}

double cut_bound_over_all_sets(const Network& network, std::optional<int> max_cut) {
  lp::Problem problem;
  for (const Span& span : network.spans)
    problem.columns.insert(problem.columns.end(), 2, {.cost = span.length});
  for (unsigned set = 2; set < 1U << network.nodes.size(); set += 2) {
    const auto inside = [&](NodeId node) { return (set >> index(node) & 1U) != 0; };
    double traffic = 0;
    for (const Demand& demand : network.demands)
      traffic += inside(demand.source) ? static_cast<double>(demand.units) : 0;
    std::vector<lp::Term> leaving;
    for (const SpanId id : network.spans.ids()) {
      const Span& span = network.spans[id];
      if (inside(span.a) != inside(span.b))
        leaving.push_back({lp::ColumnId{2 * index(id) + (max_cut || inside(span.a) ? 0 : 1)}, 1});
    }
    for (std::ptrdiff_t failed = 0;
         failed < std::ssize(leaving) && std::ssize(leaving) <= max_cut.value_or(99); ++failed) {
      std::vector<lp::Term> rest = leaving;
      rest.erase(rest.begin() + failed);
      problem.add_row({traffic, lp::kInfinity}, rest);
    }
  }
  lp::Simplex simplex(problem);
  return simplex.solve() == lp::Status::kOptimal ? simplex.objective() : -1;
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
