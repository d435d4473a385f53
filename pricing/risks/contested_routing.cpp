#include "pricing/risks/contested_routing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>
#include <vector>

#include <boost/container/flat_map.hpp>

#include "model/work.h"
#include "pricing/graph/paths.h"
#include "pricing/linear/linear_group.h"
#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

// Of the subgradient method. A child starts from its parent's multipliers.
constexpr int kRootSteps = 20;
constexpr int kChildSteps = 3;
constexpr double kStepShrink = 0.7;  // After a step that gains nothing.

// A commodity is what one stream carries: a set of signals in the parity, as its bit mask, or a primary,
// which is numbered after the sets.
class ContestedSearch {
 public:
  ContestedSearch(const DestinationGraph& graph, const Failures& failures, const Rows& rows, double cutoff,
                  Budget& budget)
      : graph_(graph),
        failures_(failures),
        rows_(rows),
        sets_(1U << rows.size()),
        cutoff_(cutoff),
        budget_(budget),
        bans_(sets_ + rows.size(), PerEdge<int>(graph.edge_count(), 0)),
        paths_(bans_.size()),
        costs_(2 * graph.edge_count(), 0),
        carried_(costs_.size()) {
    list_cliques();
  }

  ContestedRouting run(bool stops_at_first) {
    stops_at_first_ = stops_at_first;
    const bool complete = visit(Multipliers(cliques_.size(), 0), kRootSteps);
    return {best_, complete};
  }

 private:
  // At most one stream of these commodities may take any of these arcs.
  struct Clique {
    boost::container::small_vector<Arc, 4> arcs;
    unsigned primaries = 0;   // A set of signals.
    bool all_parity = false;  // If not, only the stream that carries every signal.
  };
  using Multipliers = std::vector<double>;  // By clique.
  struct ArcUse {
    unsigned primaries = 0;
    int parity_streams = 0;
    bool whole_parity = false;
  };
  struct Ban {
    std::vector<unsigned> commodities;
    boost::container::small_vector<Edge, 2> edges;
  };
  using Branches = std::array<Ban, 2>;
  struct EdgeUse {
    int streams = 0;
    unsigned primaries = 0, in_parity = 0;  // Sets of signals.
    std::array<unsigned, 2> commodities{};  // Two of them.
  };

  [[nodiscard]] Vertex source(unsigned signal) const { return source_of(rows_[signal]); }
  [[nodiscard]] bool is_pruned(double bound) const {
    return bound == kInfinity || graph_.round_up(bound) >= cutoff_ * (best_ ? 1 - kSameCost : 1);
  }

  [[nodiscard]] unsigned connected_under(const EdgeFailure& failure) const {
    unsigned connected = 0;
    for (unsigned signal = 0; signal < rows_.size(); ++signal)
      connected |= failure.exposes(source(signal)) ? 0 : 1U << signal;
    return connected;
  }

  // Each edge gives one. So do a failure's arcs into one vertex, or out of it, since a path takes only one.
  void list_cliques() {
    for (const Edge edge : graph_.edges())
      cliques_.push_back({{inward_arc(edge), reverse(inward_arc(edge))}, sets_ - 1, true});
    for (const EdgeFailure& failure : failures_.larger()) {
      const unsigned connected = connected_under(failure);
      boost::container::flat_map<Vertex, Clique> leaving;
      for (const Edge edge : failure.edges) {
        for (const Arc arc : {inward_arc(edge), reverse(inward_arc(edge))})
          leaving[graph_.tail(arc)].arcs.push_back(arc);
      }
      budget_.spend(work::kCliqueEdge * std::ssize(failure.edges));
      for (auto& [vertex, clique] : leaving) {
        if (clique.arcs.size() < 2 || connected == 0) continue;
        clique.primaries = connected;
        cliques_.push_back(clique);
        for (Arc& arc : clique.arcs) arc = reverse(arc);
        cliques_.push_back(std::move(clique));
      }
    }
  }

  [[nodiscard]] bool is_member(const Clique& clique, unsigned commodity) const {
    return commodity >= sets_ ? (clique.primaries >> (commodity - sets_) & 1U) != 0
                              : clique.all_parity || commodity == sets_ - 1;
  }

  // Paths run backwards here, from where a stream ends to where it starts. None passes the destination.
  void spread(unsigned commodity, const Multipliers& multipliers) {
    for (const Arc arc : graph_.arcs()) {
      const bool is_closed = bans_[commodity][edge_of(arc)] > 0 || graph_.head(arc) == kDestination;
      costs_[arc] = is_closed ? kInfinity : graph_.length(arc);
    }
    for (const std::size_t i : charged_) {
      if (!is_member(cliques_[i], commodity)) continue;
      for (const Arc arc : cliques_[i].arcs) costs_[arc] += multipliers[i];
    }
    budget_.spend(work::kContestedArc * costs_.size());
    paths_[commodity].spread(graph_, costs_, budget_);
  }

  // Routes every commodity, and returns the Lagrangian bound.
  double relax(const Multipliers& multipliers) {
    double bound = 0;
    charged_.clear();
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      if (multipliers[i] > 0) charged_.push_back(i);
      bound -= multipliers[i];
    }
    for (unsigned commodity = 1; commodity < paths_.size(); ++commodity) {
      PerVertex<double>& distance = paths_[commodity].distance;
      paths_[commodity].clear(graph_);
      if (const std::optional<unsigned> signal = lone_signal(commodity)) distance[source(*signal)] = 0;
      for (unsigned part = commodity < sets_ ? (commodity - 1) & commodity : 0;
           part > (commodity ^ part) && part > 0; part = (part - 1) & commodity) {
        for (const Vertex v : graph_.other_vertices())
          distance[v] = std::min(distance[v], joined_cost(commodity, part, v));
        budget_.spend(graph_.vertex_count());
      }
      spread(commodity, multipliers);
      if (commodity + 1 >= sets_) bound += distance[kDestination];
    }
    if (bound < kInfinity) read_streams();
    return bound;
  }

  [[nodiscard]] std::optional<unsigned> lone_signal(unsigned commodity) const {
    if (commodity >= sets_) return commodity - sets_;
    return std::has_single_bit(commodity) ? std::optional<unsigned>(std::countr_zero(commodity))
                                          : std::nullopt;
  }
  [[nodiscard]] double joined_cost(unsigned set, unsigned part, Vertex v) const {
    return paths_[part].distance[v] + paths_[set ^ part].distance[v];
  }

  void read_streams() {
    uses_.assign(graph_.edge_count(), {});
    carried_.assign(costs_.size(), {});
    length_ = 0;
    for (unsigned commodity = sets_ - 1; commodity < paths_.size(); ++commodity)
      trace(commodity, kDestination, nullptr, nullptr);
  }

  // Follows a commodity back from `end`, and notes its edges. With a group, it adds the streams, and gives
  // what arrives at `end` to `reader`.
  void trace(unsigned commodity, Vertex end, Group* group, Stream* reader) {
    Stream own;
    Vertex at = end;
    for (Arc arc = kNoArc; (arc = paths_[commodity].next[at]) != kNoArc; at = graph_.head(arc))
      group != nullptr ? own.spans.push_back(graph_.link(arc).span) : note_use(commodity, arc);
    Stream* inputs = at == end ? reader : &own;
    if (const std::optional<unsigned> signal = lone_signal(commodity)) {
      if (group != nullptr) inputs->signals.push_back(static_cast<int>(*signal));
    } else {
      unsigned part = (commodity - 1) & commodity;
      while (joined_cost(commodity, part, at) != paths_[commodity].distance[at])
        part = (part - 1) & commodity;
      trace(part, at, group, inputs);
      trace(commodity ^ part, at, group, inputs);
    }
    if (group == nullptr || at == end) return;
    own.from = graph_.node(at);
    std::reverse(own.spans.begin(), own.spans.end());
    if (reader != nullptr) reader->merges.push_back(static_cast<int>(group->streams.size()));
    group->streams.push_back(std::move(own));
  }

  void note_use(unsigned commodity, Arc arc) {
    EdgeUse& use = uses_[edge_of(arc)];
    use.commodities[use.streams++ % 2] = commodity;
    commodity < sets_ ? use.in_parity |= commodity : use.primaries |= 1U << (commodity - sets_);
    ArcUse& own = carried_[arc];
    own.primaries |= commodity < sets_ ? 0 : 1U << (commodity - sets_);
    own.parity_streams += commodity < sets_ ? 1 : 0;
    own.whole_parity = own.whole_parity || commodity == sets_ - 1;
    length_ += graph_.length(arc);
  }

  // Whether two signals can be exchanged without changing any ban.
  [[nodiscard]] bool are_twins(unsigned a, unsigned b) const {
    const auto bans_agree = [&](unsigned x, unsigned y) {
      return std::equal(bans_[x].begin(), bans_[x].end(), bans_[y].begin(),
                        [](int m, int n) { return (m > 0) == (n > 0); });
    };
    if (rows_[a] != rows_[b] || !bans_agree(sets_ + a, sets_ + b)) return false;
    const unsigned both = 1U << a | 1U << b;
    for (unsigned set = 1; set < sets_; ++set) {
      if ((set & both) == 1U << a && !bans_agree(set, set ^ both)) return false;
    }
    return true;
  }

  // If a twin of the signal took the edges, an exchange would put that group in the first branch.
  // The rivals are the other primaries in `signals`, and each parity stream with one of `in_parity`.
  [[nodiscard]] Branches primary_or_rivals(unsigned signal, unsigned signals, unsigned in_parity,
                                           const EdgeFailure& failure) const {
    Ban rivals{{}, failure.edges};
    Ban own{{sets_ + signal}, failure.edges};
    for (unsigned set = 1; set < sets_; ++set) {
      if ((set & in_parity) != 0) rivals.commodities.push_back(set);
    }
    for (unsigned other = 0; other < rows_.size(); ++other) {
      if (other == signal || (signals >> other & 1U) == 0) continue;
      rivals.commodities.push_back(sets_ + other);
      if (are_twins(signal, other)) own.commodities.push_back(sets_ + other);
    }
    return {std::move(rivals), std::move(own)};
  }

  [[nodiscard]] std::optional<Branches> contested_failure() const {
    for (const EdgeFailure& failure : failures_.larger()) {
      unsigned lost = 0;
      unsigned out_of_parity = 0;
      for (const Edge edge : failure.edges) {
        lost |= uses_[edge].primaries;
        out_of_parity |= uses_[edge].in_parity;
      }
      budget_.spend(work::kFailureEdge * std::ssize(failure.edges));
      const unsigned connected = lost != 0 ? connected_under(failure) : 0;
      lost &= connected;
      if (lost == 0 || (std::has_single_bit(lost) && (lost & out_of_parity) == 0)) continue;
      const auto signal = static_cast<unsigned>(std::countr_zero(lost));
      return primary_or_rivals(signal, connected, 1U << signal, failure);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Branches> contested_edge() const {
    for (const Edge edge : graph_.edges()) {
      const EdgeUse& use = uses_[edge];
      if (use.streams < 2) continue;
      if (use.primaries == 0)
        return Branches{Ban{{use.commodities[0]}, {edge}}, Ban{{use.commodities[1]}, {edge}}};
      return primary_or_rivals(std::countr_zero(use.primaries), sets_ - 1, sets_ - 1, {{edge}});
    }
    return std::nullopt;
  }

  // With nothing contested, the routes are a group.
  std::optional<Branches> branch_or_keep() {
    if (std::optional<Branches> branches = contested_failure()) return branches;
    if (std::optional<Branches> branches = contested_edge()) return branches;
    if (length_ >= cutoff_) return std::nullopt;
    Group group{1};
    for (const Row row : rows_) group.sources.push_back(graph_.node(source_of(row)));
    for (unsigned commodity = sets_ - 1; commodity < paths_.size(); ++commodity)
      trace(commodity, kDestination, &group, nullptr);
    best_ = make_column(graph_, group);
    cutoff_ = length_;
    return std::nullopt;
  }

  // Polyak's step. False if the multipliers are already the best.
  bool step(Multipliers& multipliers, double shortfall) {
    std::vector<int> slopes(cliques_.size(), -1);
    int norm = 0;
    for (std::size_t i = 0; i < cliques_.size(); ++i) {
      for (const Arc arc : cliques_[i].arcs) {
        const ArcUse& use = carried_[arc];
        slopes[i] += std::popcount(use.primaries & cliques_[i].primaries) +
                     (cliques_[i].all_parity ? use.parity_streams : static_cast<int>(use.whole_parity));
      }
      if (slopes[i] > 0 || multipliers[i] > 0) norm += slopes[i] * slopes[i];
    }
    budget_.spend(work::kCliqueStep * std::ssize(cliques_));
    if (norm == 0) return false;
    for (std::size_t i = 0; i < cliques_.size(); ++i)
      multipliers[i] = std::max(0.0, multipliers[i] + shortfall * slopes[i] / norm);
    return true;
  }

  void impose(const Ban& ban, int change) {
    for (const unsigned commodity : ban.commodities) {
      for (const Edge edge : ban.edges) bans_[commodity][edge] += change;
    }
  }

  // False if it was cut short.
  bool visit(Multipliers multipliers, int steps) {
    if (budget_.exhausted() || (stops_at_first_ && best_)) return false;
    double best_bound = -kInfinity;
    std::optional<Branches> branches;
    Multipliers tried = multipliers;
    for (double scale = 1; steps > 0; --steps) {
      const double bound = relax(tried);
      if (is_pruned(bound)) return true;
      std::optional<Branches> contested = branch_or_keep();
      if (bound > best_bound) {
        std::tie(best_bound, multipliers) = std::tie(bound, tried);
        if (contested) branches = std::move(contested);
      } else {
        scale *= kStepShrink;
      }
      if (is_pruned(best_bound)) return true;
      if (cutoff_ == kInfinity || !step(tried, scale * (cutoff_ - bound))) break;
    }
    // A group that was found under multipliers need not be the cheapest here. One found without is.
    if (!branches && !is_pruned(relax(Multipliers(cliques_.size(), 0)))) branches = branch_or_keep();
    if (!branches) return true;
    bool is_complete = true;
    for (const Ban& ban : *branches) {
      impose(ban, 1);
      is_complete = visit(multipliers, kChildSteps) && is_complete;
      impose(ban, -1);
    }
    return is_complete;
  }

  const DestinationGraph& graph_;
  const Failures& failures_;
  const Rows& rows_;
  unsigned sets_;  // Of signals, the empty one included.
  double cutoff_;
  Budget& budget_;
  std::vector<PerEdge<int>> bans_;  // By commodity.
  std::vector<Paths> paths_;
  ArcValues costs_;
  std::vector<Clique> cliques_;
  std::vector<std::size_t> charged_;  // The cliques that have a multiplier.
  IdVector<Arc, ArcUse> carried_;
  PerEdge<EdgeUse> uses_;  // By the routes of the last relax(),
  double length_ = 0;      // and what they cost.
  ColumnPtr best_;
  bool stops_at_first_ = false;
};

}  // namespace

ContestedRouting route_contested(const DestinationGraph& graph, const Failures& failures, const Rows& rows,
                                 double cutoff, Budget& budget) {
  return ContestedSearch(graph, failures, rows, cutoff, budget).run(/*stops_at_first=*/false);
}

bool proves_no_group(const DestinationGraph& graph, const Failures& failures, const Rows& rows,
                     Budget& budget) {
  const ContestedRouting found =
      ContestedSearch(graph, failures, rows, kInfinity, budget).run(/*stops_at_first=*/true);
  return found.complete && !found.column;
}

}  // namespace hitless::pricing
