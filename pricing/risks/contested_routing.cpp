#include "pricing/risks/contested_routing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>
#include <vector>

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
        costs_(2 * graph.edge_count(), 0) {}

  ContestedRouting run() {
    const bool complete = visit(PerEdge<double>(graph_.edge_count(), 0), kRootSteps);
    return {best_, complete};
  }

 private:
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

  // Paths run backwards here, from where a stream ends to where it starts. None passes the destination.
  void spread(unsigned commodity, const PerEdge<double>& multipliers) {
    for (const Arc arc : graph_.arcs()) {
      const Edge edge = edge_of(arc);
      const bool is_closed = bans_[commodity][edge] > 0 || graph_.head(arc) == kDestination;
      costs_[arc] = is_closed ? kInfinity : graph_.length(arc) + multipliers[edge];
    }
    budget_.spend(work::kPathsArc * costs_.size());
    paths_[commodity].spread(graph_, costs_, budget_);
  }

  // Routes every commodity, and returns the Lagrangian bound.
  double relax(const PerEdge<double>& multipliers) {
    double bound = 0;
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
    for (const double multiplier : multipliers) bound -= multiplier;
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
    length_ += graph_.length(arc);
  }

  // The rivals are the other primaries in `signals`, and each parity stream with one of `in_parity`.
  [[nodiscard]] Branches primary_or_rivals(unsigned signal, unsigned signals, unsigned in_parity,
                                           const EdgeFailure& failure) const {
    Ban rivals{{}, failure.edges};
    for (unsigned set = 1; set < sets_; ++set) {
      if ((set & in_parity) != 0) rivals.commodities.push_back(set);
    }
    for (unsigned other = 0; other < rows_.size(); ++other) {
      if (other != signal && (signals >> other & 1U) != 0) rivals.commodities.push_back(sets_ + other);
    }
    return {std::move(rivals), Ban{{sets_ + signal}, failure.edges}};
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
      unsigned connected = 0;
      for (unsigned signal = 0; lost != 0 && signal < rows_.size(); ++signal)
        connected |= failure.exposes(source(signal)) ? 0 : 1U << signal;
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
  bool step(PerEdge<double>& multipliers, double shortfall) const {
    const auto slope = [&](Edge edge) {
      return uses_[edge].streams == 0 && multipliers[edge] == 0 ? 0 : uses_[edge].streams - 1;
    };
    int norm = 0;
    for (const Edge edge : graph_.edges()) norm += slope(edge) * slope(edge);
    if (norm == 0) return false;
    for (const Edge edge : graph_.edges())
      multipliers[edge] = std::max(0.0, multipliers[edge] + shortfall * slope(edge) / norm);
    return true;
  }

  void impose(const Ban& ban, int change) {
    for (const unsigned commodity : ban.commodities) {
      for (const Edge edge : ban.edges) bans_[commodity][edge] += change;
    }
  }

  // False if it was cut short.
  bool visit(PerEdge<double> multipliers, int steps) {
    if (budget_.exhausted()) return false;
    double best_bound = -kInfinity;
    std::optional<Branches> branches;
    PerEdge<double> tried = multipliers;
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
      if (!step(tried, scale * (cutoff_ - bound))) break;
    }
    // A group that was found under multipliers need not be the cheapest here. One found without is.
    if (!branches && !is_pruned(relax(PerEdge<double>(graph_.edge_count(), 0)))) branches = branch_or_keep();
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
  PerEdge<EdgeUse> uses_;  // By the routes of the last relax(),
  double length_ = 0;      // and what they cost.
  ColumnPtr best_;
};

}  // namespace

ContestedRouting route_contested(const DestinationGraph& graph, const Failures& failures, const Rows& rows,
                                 double cutoff, Budget& budget) {
  return ContestedSearch(graph, failures, rows, cutoff, budget).run();
}

}  // namespace hitless::pricing
