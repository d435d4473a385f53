#include "tests/support/brute_force_failures.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>

#include "lp/simplex.h"

namespace hitless::test {
namespace {

using SpanBits = std::uint64_t;

SpanBits bit_of(SpanId span) { return SpanBits{1} << index(span); }

std::set<SpanBits> every_failure(const Network& network, Protection protect) {
  std::set<SpanBits> failures;
  IdVector<NodeId, SpanBits> at(network.nodes.size(), 0);
  for (const SpanId span : network.spans.ids()) {
    for (const SpanId other : network.spans.ids())
      failures.insert(bit_of(span) | (protect.pairs ? bit_of(other) : 0));
    at[network.spans[span].a] |= bit_of(span);
    at[network.spans[span].b] |= bit_of(span);
  }
  if (protect.nodes) failures.insert(at.begin(), at.end());
  for (const Risk& risk : network.risks) {
    SpanBits spans = 0;
    for (const SpanId span : risk.spans) spans |= bit_of(span);
    for (const NodeId node : risk.nodes) spans |= at[node];
    if (protect.risks) failures.insert(spans);
  }
  return failures;
}

class SurvivingGroups {
 public:
  SurvivingGroups(const Network& network, Protection protect)
      : network_(network), failures_(every_failure(network, protect)), paths_(network.nodes.size()) {
    for (const Demand& demand : network.demands) list_paths(demand.source, demand.source, 0, {});
  }

  [[nodiscard]] const std::set<SpanBits>& failures() const { return failures_; }
  [[nodiscard]] bool is_connected(NodeId source, SpanBits failure) const {
    return std::ranges::any_of(paths_[source], [&](const Path& path) { return (path.spans & failure) == 0; });
  }

  GroupCosts find(int most) {
    for (const Demand& demand : network_.demands) copy_signal(demand.source, {});
    add_signal(most);
    return costs_;
  }

 private:
  struct Path {
    std::vector<Link> links;
    SpanBits spans = 0;
  };
  struct Signal {
    NodeId source{};
    const Path* primary = nullptr;
    const Path* parity = nullptr;
  };

  void list_paths(NodeId source, NodeId at, unsigned visited, const Path& path) {
    if (at == NodeId{0}) return paths_[source].push_back(path);
    for (const SpanId span : network_.spans.ids()) {
      if (!network_.spans[span].touches(at) || (visited >> index(at) & 1U) != 0) continue;
      Path longer{path.links, path.spans | bit_of(span)};
      longer.links.push_back({span, at});
      list_paths(source, network_.spans[span].far_end(at), visited | 1U << index(at), longer);
    }
  }

  [[nodiscard]] double length_of(const std::set<Link>& links) const {
    double length = 0;
    for (const Link& link : links) length += network_.spans[link.span].length;
    return length;
  }

  void record(const Multiset& sources, double cost) {
    double& best = costs_.try_emplace(sources, cost).first->second;
    best = std::min(best, cost);
  }

  void copy_signal(NodeId source, const std::set<Link>& links) {
    if (costs_.contains({source}) && length_of(links) >= costs_[{source}]) return;
    for (const SpanBits failure : failures_) {
      const auto delivers = [&](const Path& path) {
        return (path.spans & failure) == 0 &&
               std::ranges::all_of(path.links, [&](Link link) { return links.contains(link); });
      };
      if (!is_connected(source, failure) || std::ranges::any_of(paths_[source], delivers)) continue;
      for (const Path& path : paths_[source]) {
        std::set<Link> more = links;
        more.insert(path.links.begin(), path.links.end());
        if ((path.spans & failure) == 0) copy_signal(source, more);
      }
      return;
    }
    record({source}, length_of(links));
  }

  // Two ways into the parity end alike, and share nothing else.
  static bool can_join(const Path& a, const Path& b) {
    SpanBits common = 0;
    for (auto x = a.links.rbegin(), y = b.links.rbegin();
         x != a.links.rend() && y != b.links.rend() && *x == *y; ++x, ++y)
      common |= bit_of(x->span);
    return common != 0 && common == (a.spans & b.spans);
  }

  [[nodiscard]] bool fits(const Signal& added) const {
    return (added.primary->spans & added.parity->spans) == 0 &&
           std::ranges::all_of(signals_, [&](const Signal& old) {
             return (added.primary->spans & (old.primary->spans | old.parity->spans)) == 0 &&
                    (added.parity->spans & old.primary->spans) == 0 && can_join(*added.parity, *old.parity);
           });
  }

  // The parity can stand in for one signal that it still holds.
  [[nodiscard]] bool survives(SpanBits failure) const {
    int arrived = 0;
    int connected = 0;
    bool parity_helps = false;
    for (const Signal& signal : signals_) {
      const bool is_lost = (signal.primary->spans & failure) != 0;
      arrived += is_lost ? 0 : 1;
      connected += is_connected(signal.source, failure) ? 1 : 0;
      parity_helps = parity_helps || (is_lost && (signal.parity->spans & failure) == 0);
    }
    return arrived + (parity_helps ? 1 : 0) == connected;
  }

  void add_signal(int room) {
    if (!std::ranges::all_of(failures_, [&](SpanBits failure) { return survives(failure); })) return;
    Multiset sources;
    std::set<Link> links;
    for (const Signal& signal : signals_) {
      sources.push_back(signal.source);
      for (const Path* path : {signal.primary, signal.parity})
        links.insert(path->links.begin(), path->links.end());
    }
    if (sources.size() > 1) record(sources, length_of(links));
    for (const NodeId source : paths_.ids()) {
      if (room == 0 || (!sources.empty() && source < sources.back())) continue;
      for (const Path& primary : paths_[source]) {
        for (const Path& parity : paths_[source]) {
          if (!fits({source, &primary, &parity})) continue;
          signals_.push_back({source, &primary, &parity});
          add_signal(room - 1);
          signals_.pop_back();
        }
      }
    }
  }

  const Network& network_;
  std::set<SpanBits> failures_;
  IdVector<NodeId, std::vector<Path>> paths_;
  std::vector<Signal> signals_;
  GroupCosts costs_;
};

}  // namespace

void add_random_risks(Random& random, Network& network) {
  for (int left = random.between(1, 3); left > 0; --left) {
    Risk& risk = network.risks.emplace_back(Risk{"duct " + std::to_string(left)});
    for (int spans = random.between(2, 3); spans > 0; --spans)
      risk.spans.push_back(SpanId{random.between(0, network.spans.size() - 1)});
    if (random.one_in(6)) risk.nodes.push_back(NodeId{random.between(0, network.nodes.size() - 1)});
  }
}

GroupCosts every_surviving_group(const Network& network, Protection protect, int most) {
  return SurvivingGroups(network, protect).find(most);
}

double cut_bound_over_all_failures(const Network& network, Protection protect) {
  const SurvivingGroups groups(network, protect);
  lp::Problem problem;
  for (const Span& span : network.spans)
    problem.columns.insert(problem.columns.end(), 2, {.cost = span.length});
  for (const SpanBits failure : groups.failures()) {
    for (unsigned set = 2; set < 1U << network.nodes.size(); set += 2) {
      const auto inside = [&](NodeId node) { return (set >> index(node) & 1U) != 0; };
      Units traffic = 0;
      for (const Demand& demand : network.demands)
        traffic += inside(demand.source) && groups.is_connected(demand.source, failure) ? demand.units : 0;
      std::vector<lp::Term> leaving;
      for (const SpanId id : network.spans.ids()) {
        const Span& span = network.spans[id];
        if (inside(span.a) != inside(span.b) && (failure & bit_of(id)) == 0)
          leaving.push_back({lp::ColumnId{2 * index(id) + (inside(span.a) ? 0 : 1)}, 1});
      }
      problem.add_row({static_cast<double>(traffic), lp::kInfinity}, leaving);
    }
  }
  lp::Simplex simplex(problem);
  return simplex.solve() == lp::Status::kOptimal ? simplex.objective() : -1;
}

}  // namespace hitless::test
